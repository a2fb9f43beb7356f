"""Cuts a pasted table into rows and cells. It may be Markdown, LaTeX, CSV, plain columns or from a spreadsheet."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from grader.grading.kinds.base.pieces import NameIndex, Piece, pieces_of
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.theory.words import Symbol

MAX_ROWS = 400

_RULE = re.compile(r"(?=.*[-=─━═]{3})[-=+:|─━═┼╪├┤┌┐└┘┬┴\s]*+")
_LATEX = re.compile(r"\\(?:hline|toprule|midrule|bottomrule|(?:begin|end)\{(?:tabular|array)\}(?:\{[^{}]*\})?)|\\\\")
_WALL = "[|│║]"
_WIDE, _SPACE = r"(?<![=\s])\s{2,}+(?!=)", r"(?<![=\s,])\s++(?![=,])"
_GAPS = (";", _WIDE, ",", _SPACE)
_APPLIED = re.compile(r"([^\s()=|]{1,30}) ?\(([^\s=]{1,80})\)\s*=(.*)")
_EQUATED = re.compile(r"()([^\s=|]{1,80}?) *(?:=|->|→|(?=[∈∉]))(.*)")


class GridLine(NamedTuple):
    head: Piece
    cells: dict[int, Piece]
    """The cells, by the index of their column. A blank one has no text, or is missing."""
    spaced: bool = False
    """Whether only spaces separate its cells, so that it does not show where one is empty."""


def read_grid(
    text: str,
    columns: NameIndex,
    symbols: Collection[Symbol],
    is_row: Callable[[str], bool],
    check_headings: Callable[[Sequence[Piece]], None] = lambda _: None,
) -> list[GridLine]:
    """The rows of a pasted table.

    A line of headings is optional, and may put the columns in any order. `is_row` tells a row's head from it.
    `check_headings` gets the line that is taken for headings, and raises if it may be a row with a slip in its name.
    """
    text = _LATEX.sub(lambda found: " " * len(found[0]), text)
    if not any("&" in symbol for symbol in symbols):
        text = text.replace("&", "\t")
    order = list(range(len(columns.canonical)))
    lines = [line for line in pieces_of(text, symbols) if not _RULE.fullmatch(line.text)]
    if len(lines) > MAX_ROWS:
        raise lines[MAX_ROWS].error(Message.of("bad-layout.many-rows", most=MAX_ROWS))
    if equated := _equated(lines, columns, is_row):
        return equated
    if len(order) == 1 and lines and columns.find(lines[0].text) == 0 and not is_row(lines[0].text):
        lines = lines[1:]
    wall = rf"\|\||{_WALL}" if _has_double_walls(lines) else _WALL
    rows = [row for line in lines if (row := _cells(line, len(order) + 1, symbols, wall, is_row))[0]]
    if rows and (headed := _headings(rows[0][0], columns, is_row)) is not None:
        if len(headed) < len(rows[0][0]):
            check_headings(rows[0][0])
        order, rows = headed, rows[1:]
    if not rows:
        raise NotationError(Message.of("empty-answer"))
    for cells, _ in rows:
        if len(cells) > len(order) + 1:
            raise cells[len(order) + 1].error(Message.of("bad-layout.many-cells", most=len(order)))
    return [GridLine(head, dict(zip(order, cells, strict=False)), spaced) for (head, *cells), spaced in rows]


def _equated(lines: Sequence[Piece], columns: NameIndex, is_row: Callable[[str], bool]) -> list[GridLine]:
    """The rows of a table written a cell a line, as `FIRST(A) = {a}`; empty if it is not written so.

    A lone column has any name or none: `E(p) = {p}`, `p = {p}`, `ab ∈ L`.
    """
    rows: dict[str, GridLine] = {}
    lone = len(columns.canonical) == 1
    for line in lines:
        found = _APPLIED.fullmatch(line.text) or _EQUATED.fullmatch(line.text)
        if not found or not is_row(found[2]) or (index := 0 if lone else columns.find(found[1])) is None:
            return []
        cells = rows.setdefault(found[2], GridLine(line.part(*found.span(2)), {})).cells
        if index in cells:
            raise line.error(Message.of("said-twice", name=found[2]))
        cells[index] = line.part(found.start(3))
    return list(rows.values())


def _has_double_walls(lines: Sequence[Piece]) -> bool:
    """Whether `||` is one column border, since every line has it after as many others. If not, it is an empty cell."""
    places = {line.text.partition("||")[0].count("|") if "||" in line.text else None for line in lines}
    return len(places) == 1


def _cells(
    line: Piece, width: int, symbols: Collection[Symbol], wall: str, is_row: Callable[[str], bool]
) -> tuple[list[Piece], bool]:
    """The cells, and whether only spaces part them. Without walls, the gap that gives a full row parts them."""
    brackets = "".join(pair for pair in ("{}", "[]", "()") if pair[0] not in symbols and pair[1] not in symbols)
    cells = next((parts for sign in (r"\t", wall) if len(parts := line.split(sign, brackets)) > 1), None)
    spaced = False
    if cells is None:
        head, *rest = line.split(r":(?!=)", brackets)
        labelled = [head] if len(rest) == 1 else []
        body = rest[0] if labelled else line
        by_gap = {gap: [*labelled, *body.split(gap, brackets)] for gap in _GAPS if gap != ";" or gap not in symbols}
        tries = [[*labelled, body], *by_gap.values()]
        cells = next((parts for parts in tries if len(parts) == width), None)
        cells = cells or next((parts for parts in tries[1:] if len(parts) > len(tries[0])), tries[0])
        spaced = cells is not by_gap[","] and cells is not by_gap.get(";")
        rival = by_gap[_SPACE]
        if cells is by_gap[","] and len(rival) == len(cells) and is_row(rival[0].text):
            if is_row(cells[0].text):
                raise line.error(Message.of("ambiguous.cells"))
            cells, spaced = rival, True
    if all(cell.text[:1] == cell.text[-1:] == '"' for cell in cells):  # A CSV that quotes all; a head `""` is ε.
        cells = [cell if cell is cells[0] and cell.text == '""' else cell.part(1, -1) for cell in cells]
    filled = [index for index, cell in enumerate(cells) if cell.text]
    return [_bare(cell) for cell in cells[filled[0] : filled[-1] + 1]] if filled else [], spaced


def _bare(cell: Piece) -> Piece:
    """A cell without the quotes that CSV puts around a set."""
    return cell.part(1, -1) if cell.text.startswith('"{') and cell.text.endswith('}"') else cell


def _headings(cells: Sequence[Piece], columns: NameIndex, is_row: Callable[[str], bool]) -> list[int] | None:
    found = [columns.find(cell.text.strip("'\"") or cell.text) for cell in cells]
    cornerless = None not in found and len(set(found)) == len(found)
    if cornerless and (len(found) == len(columns.canonical) > 1 or not is_row(cells[0].text)):
        return [index for index in found if index is not None]
    if is_row(cells[0].text) or all(index is None for index in found[1:]):
        return None
    order: list[int] = []
    for cell, index in zip(cells[1:], found[1:], strict=True):
        if index is None:
            raise cell.error(columns.unknown(cell.text))
        if index in order:
            raise cell.error(Message.of("said-twice", name=columns.canonical[index]))
        order.append(index)
    return order
