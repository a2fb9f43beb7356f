"""Cuts an answer's text into pieces that remember their position, and tells which name a piece spells."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from grader.grading.spec import BilingualText
from grader.messages import LANGUAGES, Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import excerpt, fold, lines, plain_name
from grader.theory.words import Symbol

Label = Message | str
"""The label of a field or column: a `term.` of the catalogue, or a string that is the same in every language."""

_QUOTED = r"""(?<![^\s,;|&{(\[])(?:'[^'\n]{1,200}'|"[^"\n]{1,400}")(?![^\s,;|&})\]:])"""
_WIDE_GAP = re.compile(r"(?<=[\w)\]*'])(?:[ \t]{3,}+|[ \t]?\t[ \t]?|  (?=[(\[]))(?=[\w(\[])")
_BRACKETED = re.compile(r"^\S*+(?<=[\w)]) (?=\([^\s()]*\)?$)")
"""Matches up to a bracket that follows the only space."""


class Piece(NamedTuple):
    """A part of an answer's text, with the line and column where it starts."""

    text: str
    line: int
    column: int

    def part(self, start: int, end: int | None = None) -> "Piece":
        """The piece between these indexes, without the spaces around it."""
        text = self.text[start:end]
        start += len(text) - len(text.lstrip()) if text.strip() else 0
        breaks = self.text.count("\n", 0, start)
        column = start - self.text.rfind("\n", 0, start) if breaks else self.column + start
        return Piece(text.strip(), self.line + breaks, column)

    def split(self, separator: str, brackets: str = "{}") -> list["Piece"]:
        """The pieces between the matches of a pattern. It does not split inside quotes or these pairs of brackets."""
        parts, start, depth, line, column = [], 0, 0, self.line, self.column
        signs = "".join(f"|{re.escape(sign)}" for sign in brackets)
        for found in re.finditer(f"{_QUOTED}{signs}|(?P<cut>{separator})", self.text):
            if found["cut"] is not None and not depth:
                parts.append(Piece(self.text[start : found.start()], line, column).part(0))
                *above, last = self.text[start : found.end()].split("\n")
                start, line, column = found.end(), line + len(above), len(last) + (1 if above else column)
            elif found["cut"] is None and found[0] in brackets:
                depth = max(0, depth + (-1 if brackets.index(found[0]) % 2 else 1))
        return [*parts, Piece(self.text[start:], line, column).part(0)]

    def followed_by(self, other: "Piece") -> "Piece":
        """This piece joined with one from a later line, with each character still at its position."""
        if not self.text:
            return other
        breaks = other.line - self.line - self.text.count("\n")
        return self._replace(text=self.text + "\n" * breaks + " " * (other.column - 1) + other.text)

    def place(self, message: Message) -> Message:
        """The message, positioned in the whole answer.

        A position that it already has counts from this piece's start.
        """
        line, column = message.line or 1, message.column or 1
        return message.at(self.line + line - 1, self.column + column - 1 if line == 1 else column)

    def error(self, message: Message) -> NotationError:
        return NotationError(self.place(message))


def pieces_of(text: str, symbols: Collection[Symbol]) -> list[Piece]:
    """The lines that hold something, repaired and without comments. There is at least one."""
    found = [Piece(line.text, line.number, 1).part(0) for line in lines(text, symbols)]
    if not found:
        raise NotationError(Message.of("empty-answer"))
    return found


def refuse_aside(piece: Piece, answer: str) -> None:
    """Asks about what stands well apart at the end of a line of symbols. In an answer in LaTeX, commands leave gaps."""
    gaps = [] if "\\" in answer else [*_WIDE_GAP.finditer(piece.text), *_BRACKETED.finditer(piece.text)]
    if gaps and len(gaps) <= piece.text.count("\n") + 1:
        aside = piece.part(gaps[0].end())
        raise aside.error(Message.of("ambiguous.aside", text=excerpt(aside.text.partition("\n")[0])))


def say(label: Label | BilingualText, lang: str) -> str:
    if isinstance(label, BilingualText):
        return label.in_language(lang)
    return label if isinstance(label, str) else label.text(lang)


def spellings(name: str, label: Label | BilingualText | None) -> Iterator[str]:
    yield name
    if label is not None:
        yield from (say(label, lang) for lang in LANGUAGES)


class NameIndex:
    """Finds which of some names a text spells.

    Case, accents, spaces and the way of writing a subscript matter only where they tell two names apart.
    """

    def __init__(self, names: Iterable[Iterable[str]]) -> None:
        """Each name comes with all its spellings, the canonical one first."""
        listed = [list(spelled) for spelled in names]
        self.canonical: Sequence[str] = [spelled[0] for spelled in listed]
        self._indexes: dict[tuple[int, str], set[int]] = {}
        for index, spelled in enumerate(listed):
            for spelling in spelled:
                for form in enumerate(_ever_looser(spelling)):
                    self._indexes.setdefault(form, set()).add(index)

    def find(self, text: str) -> int | None:
        for form in enumerate(_ever_looser(text)):
            if len(indexes := self._indexes.get(form, ())) == 1:
                return min(indexes)
        return None

    def unknown(self, text: str) -> Message:
        nearest = get_close_matches(text[:60], self.canonical, n=1, cutoff=0.6)
        if nearest and len(text) > 3:
            return Message.of("unknown-name.near", name=excerpt(text), nearest=nearest[0])
        return Message.of("unknown-name.listed", name=excerpt(text), known=[excerpt(n) for n in self.canonical[:30]])


def _ever_looser(text: str) -> Iterator[str]:
    yield text
    yield (plain := "".join(plain_name(text).split()))
    yield fold(plain).replace(" ", "").strip("¿?*") or plain
