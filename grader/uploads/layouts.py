"""Whose answer each file of an archive is, as far as its path tells."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from posixpath import splitext
from typing import Literal

from grader.uploads.matching import COUNTING_WORD, PROBLEM_WORD

_MOODLE = re.compile(
    r"(?:^|/)(?P<student>[^/]+?)_(?P<number>\d+)_assignsubmission_(?:file|(?P<typed>onlinetext))[_/]*(?P<name>.*)",
    re.DOTALL,
)
_BLACKBOARD = re.compile(
    # The word before the time is “attempt”, in the course's language.
    r"(?:^|/)(?P<heading>[^/]+_[^/_]+)_[^\W\d_]+_\d{4}(?:-\d\d){5}(?:_(?P<name>.+)|\.txt)$",
    re.DOTALL,
)
_BRIGHTSPACE = re.compile(
    r"(?:^|/)(?P<number>\d+)-\d+ - (?P<student>[^/]+?) ?- [^/-]*\d{4}[^/-]*?(?:/| - )(?P<name>.+)", re.DOTALL
)
_CANVAS = re.compile(
    r"(?:^|/)(?P<student>[^/_]+|[^/]+?(?=(?:_(?i:late))?_\d{3,}_(?:\d{3,}_|text)))(?P<late>_(?i:late))?"
    r"_(?P<number>\d+)_(?:\d+_(?P<name>.+)|(?P<typed>text\.html)$)",
    re.DOTALL,
)
_SECTION = re.compile(r"(section|secci[oó]n|paralelo|turno)[\W_]*\w{1,3}", re.IGNORECASE)
_NOT_A_NAME = re.compile(rf"(?<![^\W\d_])({COUNTING_WORD})[\W_]*\d+|\(\d+\)", re.IGNORECASE)
_THE_WORK = re.compile(
    rf"(({COUNTING_WORD}|{PROBLEM_WORD}|dfa|nfa|pda|cfg|tm|afd|afnd?|glc|mt|regex|grammar|gram[aá]tica|aut[oó]mat(a|on)"
    r"|jflap|final|examen)([\W_]+|$))+",
    re.IGNORECASE,
)
_PUNCTUATION = " _-.,#"


@dataclass(frozen=True)
class Origin:
    student: str
    name: str
    """The part of the path that may tell the problem."""
    layout: Literal["moodle", "canvas", "blackboard", "brightspace", "folder", "file"]
    number: str | None = None
    """The LMS's, which tells apart two students of one name."""
    late: bool = False
    typed: bool = False
    """The LMS made this file, of what the student typed."""

    @property
    def common_name(self) -> str:
        """The name as other students' files may share it: ana_ex1.jff and ben_ex1.jff are both …_ex1.jff."""
        if self.layout == "file" and self.student != splitext(self.name)[0]:
            return self.name.replace(self.student, "…", 1)
        return self.name


def origins(paths: Sequence[str], slugs: Sequence[str] = ()) -> list[Origin]:
    """The origin of each path. `slugs` are those of the problems that the paths may name.

    Where no LMS names the student, the first folder that differs between the paths does, or else the file.
    """
    folders = [path.split("/")[:-1] for path in paths]
    shared = 0
    while all(len(each) > shared for each in folders) and len({each[shared] for each in folders}) == 1:
        shared += 1
    known = _from_canvas(paths, shared) | _from_blackboard(paths)
    known |= {path: origin for path in paths if (origin := _from_moodle(path) or _from_brightspace(path))}
    plain = {path: path.split("/")[shared:] for path in paths if path not in known}
    known |= zip(plain, _plain(list(plain.values()), folders[0][shared - 1] if shared else None, slugs), strict=True)
    return [known[path] for path in paths]


def _from_moodle(path: str) -> Origin | None:
    if not (found := _MOODLE.search(path)):
        return None
    typed = bool(found["typed"]) and path.endswith(".html")
    return Origin(found["student"].replace("_", " "), found["name"], "moodle", found["number"], typed=typed)


def _from_brightspace(path: str) -> Origin | None:
    found = _BRIGHTSPACE.search(path)
    return found and Origin(found["student"], found["name"], "brightspace", found["number"])


def _from_canvas(paths: Sequence[str], shared: int) -> dict[str, Origin]:
    """A name such as hw_1_2_a.jff in one student's folder only looks like Canvas's, whose folders hold many."""
    by_folder = defaultdict(list)
    for found in filter(None, map(_CANVAS.search, paths)):
        by_folder[found.string[: found.start("student")]].append(found)
    return {
        found.string: Origin(
            found["student"],
            found["name"] or found["typed"],
            "canvas",
            found["number"],
            late=bool(found["late"]),
            typed=bool(found["typed"]),
        )
        for folder, files in by_folder.items()
        if folder.count("/") <= shared or len({each["student"] for each in files}) > 1
        for found in files
    }


def _from_blackboard(paths: Sequence[str]) -> dict[str, Origin]:
    """A name begins TITLE_LOGIN, and both may hold underscores. The title is the beginning that most names share."""
    files = list(filter(None, map(_BLACKBOARD.search, paths)))
    title = _common_title({found["heading"] for found in files})

    def login(heading: str) -> str:
        return heading.removeprefix(title) if title and heading.startswith(title) else heading.rpartition("_")[2]

    return {
        found.string: Origin(login(found["heading"]), found["name"] or "….txt", "blackboard", typed=not found["name"])
        for found in files
    }


def _common_title(headings: Iterable[str]) -> str:
    title, rests = "", list(headings)
    majority = max(1, len(rests) // 2)
    while counts := Counter(rest.partition("_")[0] + "_" for rest in rests if "_" in rest):
        [(word, count)] = counts.most_common(1)
        if count <= majority:
            break
        title, rests = title + word, [rest.removeprefix(word) for rest in rests if rest.startswith(word)]
    return title


def _plain(paths: Sequence[list[str]], outer: str | None, slugs: Sequence[str]) -> list[Origin]:
    """`paths` are split at their slashes, and begin below the folder `outer`, which they all share."""
    label = _label_pattern(slugs)
    if all(len(path) > 1 and _SECTION.fullmatch(path[0]) for path in paths):
        paths = [path[1:] if _student_in(_stem(path[1]), label) else path for path in paths]
    are_labels = [not _student_in(_stem(path[0]), label) for path in paths]
    if all(are_labels) and all(len(path) > 1 and _student_in(_stem(path[1]), label) for path in paths):
        inner = [(path[0], _by_first_part(path[1:], label)) for path in paths]  # a folder for each problem
        return [replace(each, name=f"{folder}/{each.name}") for folder, each in inner]
    if outer and sum(are_labels) * 2 > len(paths) and all(len(path) == 1 for path in paths):
        return [Origin(_stem(outer), path[0], "folder") for path in paths]  # the files of a single student
    return [_by_first_part(path, label) for path in paths]


def _by_first_part(path: Sequence[str], label: re.Pattern[str] | None) -> Origin:
    first, rest = path[0], "/".join(path[1:])
    if rest and not first.lower().endswith(".zip"):
        return Origin(first, rest, "folder")
    stem = splitext(first)[0]
    student = _student_in(stem, label) or stem
    return Origin(student, rest, "folder") if rest and student == stem else Origin(student, "/".join(path), "file")


def _label_pattern(slugs: Sequence[str]) -> re.Pattern[str] | None:
    """What names a problem within a student's file, as in ana_ex2. With one problem, nothing needs to."""
    if len(slugs) < 2:
        return None
    spelt = [re.sub(r"[\W_]+", r"[\\W_]*", slug) for slug in sorted(slugs, key=len, reverse=True) if not slug.isdigit()]
    numbered = rf"((?:{PROBLEM_WORD})[\W_]*|^(?=\d+[a-z]?$))0*\d\d?(?!\d)[a-z]?"
    return re.compile(rf"(?<![^\W_])({'|'.join([numbered, *spelt])})(?![^\W_])", re.IGNORECASE)


def _student_in(stem: str, label: re.Pattern[str] | None) -> str:
    """What stands before the problem's label, or else after it. All of the stem if it has no label.

    Words for the work itself, as in Tarea_ej1_Ana, are taken only if there are no others.
    """
    if not (label and (found := label.search(stem))):
        return stem
    pieces = (
        *_NOT_A_NAME.sub("/", stem[: found.start()]).split("/"),
        *_NOT_A_NAME.sub("/", stem[found.end() :]).split("/"),
    )
    names = [name for piece in pieces if len(name := piece.strip(_PUNCTUATION)) > 1]
    names.sort(key=lambda name: bool(_THE_WORK.fullmatch(name)))
    group = re.search(r"(group|grupo|team|equipo)[\W_]*\d+", stem, re.IGNORECASE)
    return names[0] if names else group[0] if group else ""


def _stem(part: str) -> str:
    return re.sub(r"\.[^\W\d_]{2,4}$", "", part)
