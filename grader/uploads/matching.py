"""Which problem of an assignment a file answers, as far as the names of the files tell.

A file that is graded as another problem's answer gets a wrong verdict. So a name is matched only if it has a single
reading, and otherwise the match says what is in doubt, for the teacher to settle.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from grader.service.folding import folded

Reason = Literal[
    "only-problem", "slug", "position", "chosen-for-name", "chosen-for-file", "earlier-release",
    "unnamed", "other-number", "part", "conflict", "numbering", "twins", "receipt", "not-kept",
]  # fmt: skip

_ANSWER_WORD = r"answer|respuesta|solution|solucion|sol"
PROBLEM_WORD = (
    r"exercises?|exercicio|exer|exo|ex|e|ejercicios?|ejerc?|eje|ej|problema?|prob|pb|pr|p|question|ques|qn|q"
    rf"|pregunta|preg|cuestion|task|item|punto|{_ANSWER_WORD}"
)
"""What is written before a problem's number."""
COUNTING_WORD = (
    r"hw|hwk|homework|assignment|pset|ps|sheet|lab|week|exam|quiz|tarea|tp|t|pr[aá]ctic[ao]|gu[ií]a|hoja|semana|taller"
    r"|control|parcial|group|grupo|team|equipo|section|secci[oó]n|v|ver|versi[oó]n|rev|variante?|attempt|try|intento"
    r"|copy|copia"
)
"""What is written before a number that counts something else."""

_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])")
_EXTENSION = re.compile(r"(\.(jff|jflap|txt|xml|zip))*(\.[^\W\d_]\w{1,4})?(?=/|$)", re.IGNORECASE)
_COPY_OR_DATE = re.compile(r"\(\d+\)|\d{4}([-_.])\d\d\1\d\d|\d\d([-_.])\d\d\2\d{4}")
_NOISE = re.compile(rf"(?<= )(({COUNTING_WORD}) \d+|\d{{3,}}|copy( of)?|copia( de)?|final|fixed|corregido) ")
_NUMBERED = re.compile(rf" (?:{PROBLEM_WORD})(?: (?:n|no|nr|nro|num|numero|number))? (\d+)(?= )")
_PART = r"([a-z]|[a-f]{2}|ii|iii|iv|vi|bis|part|parte|inciso|apartado)"
_OWN_COUNT = re.compile(
    rf" ((part|parte|section|seccion) ([a-z]|ii|iii|iv)|parte? \d+|({_ANSWER_WORD}) \d+|bonus|extra|op[ct]ional) "
)
"""What may be numbered apart from the problems: a part of the paper, extra questions, or tries at an answer."""
_NEGATION = re.compile(r" (not|non|no|complement\w*) # ")
_NUMBERED_SLUG = re.compile(rf"(?: (?:{COUNTING_WORD}) \d+)?(?: (?:{PROBLEM_WORD}))? (\d+) (?:[a-z] )?")
_RESUBMITTED = re.compile(r"-\d+(?=(\.\w+)?(/|$))")


@dataclass(frozen=True)
class Match:
    reason: Reason
    problem: str | None = None
    """None if it is in doubt."""
    suggestion: str | None = None
    """The likeliest problem, where it is in doubt."""
    number: int | None = None
    """The number that the name gives its problem."""
    other_words: str = ""

    def doubted(self, reason: Reason) -> "Match":
        return replace(self, reason=reason, problem=None, suggestion=self.problem or self.suggestion)


@dataclass(frozen=True)
class NamedFile:
    owner: Hashable
    name: str
    match: Match


def match_name(name: str, slugs: Sequence[str], *, student: str = "", from_canvas: bool = False) -> Match:
    """The match of one name, taken alone. The words of the `student`'s own name say nothing of the problem.

    Canvas adds -1, -2 and so on to a file that is handed in again, so such a name is read both with and without that.
    """
    whole = _match(name, tuple(slugs), student)
    if not from_canvas or (shorter := _RESUBMITTED.sub("", name, count=1)) == name:
        return whole
    bare = _match(shorter, tuple(slugs), student)
    if whole.reason == "slug":
        return whole if bare.problem in (None, whole.problem) else whole.doubted("conflict")
    if bare.reason == "position" and not _NUMBERED.search(_spaced(shorter)):  # 1-2 may be sheet 1, problem 2
        return Match("other-number")
    return whole.doubted("other-number") if whole.problem else replace(bare, other_words=name)


def checked_together(files: Sequence[NamedFile]) -> list[Match]:
    """The files' matches, without those by position that the other names put in doubt.

    After q2a and q2b, q3 is not the third problem. Such numbering counts against the student who used it, and against
    everyone if most students did.
    """
    readings: dict[Hashable, set[str]] = defaultdict(set)
    for file in files:
        if file.match.reason == "position":
            readings[_answer(file)].add(file.match.other_words)
    matches = [f.match.doubted("twins") if len(readings.get(_answer(f), ())) > 1 else f.match for f in files]

    first_doubtful: dict[Hashable, int] = {}
    for file, match in zip(files, matches, strict=True):
        if match.number is not None and match.reason in ("part", "twins", "numbering"):
            start = 0 if match.reason == "numbering" else match.number
            first_doubtful[file.owner] = min(start, first_doubtful.get(file.owner, start))
    starts, majority = sorted(first_doubtful.values()), len(Counter(file.owner for file in files)) // 2
    common = starts[majority : majority + 1]

    def checked(file: NamedFile, match: Match) -> Match:
        own = [first_doubtful[file.owner]] if file.owner in first_doubtful else []
        is_shifted = match.reason == "position" and any((match.number or 0) >= start for start in (*own, *common))
        return match.doubted("numbering") if is_shifted else match

    return list(map(checked, files, matches))


def _answer(file: NamedFile) -> Hashable:
    """What two files share if they are one student's for the same problem, and of the same type."""
    return file.owner, file.match.number, file.name.rpartition(".")[2].lower()


@lru_cache(maxsize=1000)
def _match(name: str, slugs: tuple[str, ...], student: str) -> Match:
    folders, _, file = _COPY_OR_DATE.sub(" ", _EXTENSION.sub("", name)).rpartition("/")
    if not folders and file in slugs and folded(file) not in _spaced(student).split():
        return Match("slug", file)
    text = _spaced(folders) + "/" + _spaced(file)
    own = _spaced(student)
    for words in filter(lambda words: len(words) > 2 and not words.isdigit(), [own.strip(), *own.split()]):
        text = text.replace(f" {words} ", " ")

    held = []
    for slug, pattern in _slug_patterns(slugs):
        text, count = pattern.subn("#", text)
        held += [slug] * bool(count)
    text = _NOISE.sub("", text)
    numbered = {int(number) for number in _NUMBERED.findall(text)}
    in_file = text.partition("/")[2]
    numbers = numbered | {int(number) for number in re.findall(r"\d+", in_file)}
    if len(held) > 1 or len(numbered) > 1:
        return Match("conflict")
    if held:
        return _by_slug(held[0], text, numbers, slugs)
    if not numbers:
        return Match("unnamed")
    number = min(numbered or numbers)
    if re.search(rf" {number} (/ )?{_PART} ", text):
        return Match("part", number=number)
    match = _by_number(number, slugs)
    if len(numbers) > 1 or len(re.findall(r"\d+", in_file)) > 1:
        return match.doubted("other-number") if numbered else Match("other-number")
    if _OWN_COUNT.search(text) or (not numbered and in_file.strip() != str(number)):
        return match.doubted("other-number")
    return replace(match, other_words=_NUMBERED.sub("", text))


def _by_slug(slug: str, text: str, numbers: set[int], slugs: Sequence[str]) -> Match:
    """`text` has # where the slug stood."""
    if re.search(rf"# (/ )?{_PART} ", text):
        return Match("part")
    if _NEGATION.search(text) or numbers - {slugs.index(slug) + 1}:
        return Match("conflict")
    return (
        Match("other-number", suggestion=slug)
        if re.search(r"# \d", text) and slug[-1].isdigit()
        else Match("slug", slug)
    )


def _by_number(number: int, slugs: Sequence[str]) -> Match:
    """The problem at that position, unless slugs such as ex3 and ex4 number the problems in another way."""
    own = {slug: int(found[1]) for slug in slugs if (found := _NUMBERED_SLUG.fullmatch(_spaced(slug)))}
    called_so = [slug for slug in own if own[slug] == number]
    if not 1 <= number <= len(slugs):
        return Match("slug", called_so[0]) if len(called_so) == 1 else Match("numbering", number=number)
    placed = slugs[number - 1]
    if called_so not in ([], [placed]) or own.get(placed, number) != number:
        return Match("conflict")
    return Match("position", placed, number=number)


@lru_cache(maxsize=20)
def _slug_patterns(slugs: tuple[str, ...]) -> list[tuple[str, re.Pattern[str]]]:
    """The longest first, since one slug may hold another. A slug that is only a number is read as a number."""
    patterns = []
    for slug in sorted(slugs, key=len, reverse=True):
        if not slug.isdigit():
            runs = re.findall(r"\d+|\D+", _spaced(slug).strip())
            spelt = [run if run.isdigit() else " ?".join(run.replace(" ", "")) for run in runs if run.strip()]
            patterns.append((slug, re.compile(f"(?<= ){' '.join(spelt)}(?= )")))
    return patterns


def _spaced(text: str) -> str:
    """The words and numbers of the text, folded and without leading zeros, each between spaces."""
    found = re.findall(r"[^\W\d_]+|[0-9]+", folded(_WORD_BREAK.sub(" ", text)))
    return "".join(f" {word.lstrip('0') or '0'}" for word in found) + " "
