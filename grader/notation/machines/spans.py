"""Stretches of a line that know their place, and the ways of cutting them.

Brackets are common symbols, so no line is parsed as a tree. A reader strips the brackets that its form prescribes and
cuts what is left at commas and spaces. Only a well-formed list of names, such as `{q0,q1}`, holds together.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import Line, excerpt

HIDDEN = "\N{LATIN LETTER SMALL CAPITAL Q}"
"""Stands in a mask for each character that is no punctuation, whatever it looks like. Patterns see a letter."""

_QUOTED = r"""'(?: |[^'\s][^']{0,999}+)?'|"[^"]{0,1000}+\""""
_QUOTED_PART = re.compile(_QUOTED)
_QUOTED_RUN = re.compile(rf"(?<![\w'}}\]>⟩])(?:{_QUOTED})+")
_ESCAPE = re.compile(r"\\u\{(10[0-9A-F]{4}|[0-9A-F]{1,5})\}")


def _list_of(item: str) -> str:
    items = rf"\s*+{item}(?:\s*+,\s*+{item})*+\s*+"
    return rf"\({items}\)|\{{{items}\}}|\[{items}\]|⟨{items}⟩"


_NAME = r"[^\s,;(){}\[\]⟨⟩]++"
_FLAT_GROUP = rf"{_list_of(_NAME)}|<\w++(?:,\s*+\w++)++>"
GROUP = re.compile(rf"{_list_of(f'(?:{_FLAT_GROUP}|{_NAME})++')}|{_FLAT_GROUP}")
"""Names between brackets, with commas, two levels deep at most."""

PIECE = re.compile(rf"(?:[^\s,;({{\[⟨<]++|{GROUP.pattern}|[({{\[⟨<])++")
_FIELD = re.compile(rf"{PIECE.pattern}(?:\s++{PIECE.pattern})*+")
_FIRST = re.compile(rf"({PIECE.pattern})\s*+,?\s*+")


@dataclass(slots=True)
class Span:
    """A stretch of a line. It is never changed, but not frozen, which would triple the time to make one."""

    text: str
    mask: str
    """As long as the text, with quoted parts hidden. Patterns are matched against this."""
    line: int
    column: int
    exact: bool = True
    """False once it is joined from several places. All its parts then point at where it starts."""

    def part(self, start: int, end: int | None = None) -> "Span":
        column = self.column + start if self.exact else self.column
        return Span(self.text[start:end], self.mask[start:end], self.line, column, self.exact)

    def cut(self, start: int = 0, end: int | None = None) -> "Span":
        """A part, without spaces at its ends."""
        mask = self.mask[start:end]
        kept = mask.lstrip()
        start += len(mask) - len(kept)
        return self.part(start, start + len(kept.rstrip()))

    def find_all(self, pattern: re.Pattern[str]) -> list["Span"]:
        return [self.part(*found.span()) for found in pattern.finditer(self.mask)]

    def split(self, separator: re.Pattern[str]) -> list["Span"]:
        edges = [0, *(edge for found in separator.finditer(self.mask) for edge in found.span()), len(self.mask)]
        return [self.cut(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True)]

    def pieces(self) -> list["Span"]:
        """What commas, semicolons and spaces keep apart."""
        return [self] if self.mask.isalnum() else self.find_all(PIECE)

    def fields(self) -> list["Span"]:
        """What commas and semicolons keep apart."""
        return [self] if self.mask.isalnum() else self.find_all(_FIELD)

    def first_and_rest(self) -> tuple["Span", "Span"]:
        """The first piece, and all after it but for the comma."""
        if found := _FIRST.match(self.mask):
            return self.part(0, found.end(1)), self.part(found.end())
        return self.part(0, 0), self

    def inside(self, brackets: str) -> "Span | None":
        """What a pair of brackets around the whole span holds. `(p,q), (r,s)` has no such pair."""
        mask = self.mask
        if len(mask) < 2 or mask[0] != brackets[0] or mask[-1] != brackets[1]:
            return None
        if (group := GROUP.match(mask)) and mask[group.end() : group.end() + 1] in (" ", "\t", ","):
            return None
        return self.cut(1, -1)

    def unwrapped(self, brackets: str) -> "Span":
        return self.inside(brackets) or self

    def quoted(self) -> list[str] | None:
        """What each pair of quotes holds, if the span is nothing else. `\\u{2019}` in quotes is that character."""
        if not self.text.startswith(("'", '"')) or self.mask.strip(HIDDEN):
            return None
        parts = _QUOTED_PART.findall(self.text)
        return [_ESCAPE.sub(_character, part[1:-1]) for part in parts] if "".join(parts) == self.text else None

    @property
    def shown(self) -> str:
        return excerpt(self.text)

    def place(self, message: Message) -> Message:
        return message.at(self.line, self.column)

    def error(self, message: Message) -> NotationError:
        return NotationError(self.place(message))


def _character(escape: re.Match[str]) -> str:
    code = int(escape[1], 16)
    return escape[0] if code == 0 or 0xD800 <= code <= 0xDFFF else chr(code)


def hide(found: re.Match[str]) -> str:
    return HIDDEN * len(found[0])


def span_of(line: Line, column: int = 1) -> Span:
    text = line.text
    mask = _QUOTED_RUN.sub(hide, text) if "'" in text or '"' in text else text
    return Span(text, mask, line.number, column)


def joined(parts: Sequence[Span]) -> Span:
    """These parts with commas between them. There is at least one."""
    if len(parts) == 1:
        return parts[0]
    text, mask = ", ".join(part.text for part in parts), ", ".join(part.mask for part in parts)
    return Span(text, mask, parts[0].line, parts[0].column, exact=False)


def without_csv_quotes(cell: Span) -> Span:
    """The cell as it was before a spreadsheet put it in double quotes."""
    if not cell.text.startswith('"') or not cell.text.endswith('"') or '"' in cell.text[1:-1].replace('""', ""):
        return cell
    return span_of(Line(cell.line, cell.text[1:-1].replace('""', '"')), cell.column + 1).cut()
