"""Whose answer a file is, and to which problem, as far as its path tells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from posixpath import splitext

_MOODLE = re.compile(
    r"(?:^|/)(?P<student>[^/]+?)_(?P<number>\d+)_assignsubmission_(?:file|(?P<typed>onlinetext))[_/]*(?P<name>.*)",
    re.DOTALL,
)
_CANVAS = re.compile(
    r"(?:^|/)(?P<student>[^/_]+)(?P<late>_(?i:late))?_(?P<number>\d+)_(?:\d+_(?P<name>.+)|(?P<typed>text\.html)$)",
    re.DOTALL,
)
_NOT_A_PROBLEM = re.compile(
    r"(?<= )(hw|homework|assignment|pset|sheet|lab|week|tarea|pr[aá]ctica|gu[ií]a|hoja|semana"
    r"|v|versi[oó]n|variante?) \d+"
)
"""Numbers that count something else, in a name that `_words` has spaced."""


@dataclass(frozen=True)
class Origin:
    student: str
    name: str
    """The part of the path that the student chose."""
    number: str | None = None
    """The LMS's, which tells apart two students of one name."""
    late: bool = False
    typed: bool = False
    """It is a web page that the LMS made of what the student typed."""


def origins(paths: Sequence[str]) -> list[Origin]:
    """Where the LMS does not name the student, the first folder that differs between paths does, or else the file."""
    folders = [path.split("/")[:-1] for path in paths]
    shared = 0
    while all(len(each) > shared for each in folders) and len({each[shared] for each in folders}) == 1:
        shared += 1
    return [_from_an_lms(path) or _plain(path.split("/", shared)[-1]) for path in paths]


def problem_named(name: str, slugs: Sequence[str]) -> str | None:
    """The slug that the name holds, or else the one at the position that the file name's one number gives.

    None if it is in doubt: grading an answer as another problem's would give a wrong verdict.
    """
    if len(slugs) == 1:
        return slugs[0]
    stem = splitext(name)[0]
    held = [slug for slug in slugs if _words(slug) in _words(stem)]
    longest = [slug for slug in held if not any(other != slug and _words(slug) in _words(other) for other in held)]
    if held:
        return longest[0] if len(longest) == 1 else None
    numbers = re.findall("[0-9]+", _NOT_A_PROBLEM.sub(" ", _words(stem.rpartition("/")[2])))
    return slugs[int(numbers[0]) - 1] if len(numbers) == 1 and 1 <= int(numbers[0]) <= len(slugs) else None


def _from_an_lms(path: str) -> Origin | None:
    if found := _MOODLE.search(path):
        typed = bool(found["typed"]) and path.endswith(".html")
        return Origin(found["student"].replace("_", " "), found["name"], found["number"], typed=typed)
    if found := _CANVAS.search(path):
        # Canvas adds -1, -2 and so on to a file that is handed in again under the same name.
        name = re.sub(r"(?<=\d)-\d+(?=\.\w+$)", "", found["name"] or "")
        return Origin(found["student"], name, found["number"], bool(found["late"]), bool(found["typed"]))
    return None


def _plain(path: str) -> Origin:
    first, _, rest = path.partition("/")
    is_file = not rest or first.lower().endswith(".zip")
    return Origin(splitext(first)[0] if is_file else first, rest or first)


def _words(text: str) -> str:
    return " " + " ".join(re.findall(r"[^\W\d_]+|\d+", text.casefold())) + " "
