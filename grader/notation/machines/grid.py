"""Cuts the lines of a table into cells, however it was saved."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import cache
from typing import NamedTuple

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.machines.marks import is_list_head, is_mark, role_of, without_variable
from grader.notation.machines.spans import GROUP, Span, without_csv_quotes
from grader.theory.words import Symbol

_BRACKETS = rf"{GROUP.pattern}|\{{\s*+[\w(∅][^{{}}|\t]*+\}}|\(\w[^()|\t]*+\)"
_RUN = rf"(?:[^\s,({{\[⟨<]++|{_BRACKETS}|\{{ \}}|[({{\[⟨<])++"
_SPACED_HEAD = rf"{_RUN}(?:\s*+,\s*+{_RUN})*+|,"
_SPACED_ROW = rf"{_RUN}(?:(?:\s*+,\s*+|\s++/\s++){_RUN})*+|,"
_CELL = {
    separator: rf"(?:^|(?<={re.escape(separator)}))(?:{_BRACKETS}|[^{re.escape(separator)}])*+" for separator in ",;"
} | {separator: rf"(?:^|(?<={re.escape(separator)}))[^{re.escape(separator)}]*+" for separator in ("\t", "|", "&")}
_compiled = cache(re.compile)
"""Those patterns take a quarter of a second together, which a process that reads no table need not pay."""
_EMPHASIS = re.compile(r"(\*\*|`|^\$(?=[^$]++\$$))((?:(?!\1)[^`$])++)\1")

Row = list[Span]


class Grid(NamedTuple):
    """The cells of a table. The head starts with its corner, perhaps empty, and each row with its own head."""

    head: Row
    rows: list[Row]


def transposed(grid: Grid) -> Grid:
    """The grid with rows and columns swapped. Cells beyond the shortest row are lost."""
    head, *rows = map(list, zip(grid.head, *grid.rows, strict=False))
    return Grid(head, rows)


def _separator(head: Span, row: Span, symbols: Collection[Symbol]) -> str:
    """The sign between cells. A comma may also stand within a cell, so it counts only right after the row's head."""
    for separator in ("|", "\t", ";", "&"):
        if separator in row.mask and (separator in head.mask or len(head.mask.split()) == 1):
            return " " if separator in symbols and head.mask.count(separator) == 1 else separator
    before_comma = [word for word in row.mask.partition(",")[0].split() if not is_mark(word)]
    spaced = len(before_comma) > 1 and ("," not in head.mask or len(head.mask.partition(",")[0].split()) > 1)
    return (
        "," if "," in GROUP.sub("", row.mask) and not (spaced and head.mask.count(",") != row.mask.count(",")) else " "
    )


def _cells(line: Span, separator: str, spaced: str) -> Row:
    if separator == " ":
        cells = line.find_all(_compiled(spaced))
    else:
        cells = [cell.cut() for cell in line.find_all(_compiled(_CELL[separator]))]
    return [cell if cell.text.isalnum() else _plain(cell) for cell in cells]


def _plain(cell: Span) -> Span:
    cell = without_csv_quotes(cell)
    if not (found := _EMPHASIS.search(cell.mask)):
        return cell
    gap = " " * len(found[1])
    text, mask = (
        whole[: found.start()] + gap + whole[found.start(2) : found.end(2)] + gap + whole[found.end() :]
        for whole in (cell.text, cell.mask)
    )
    return Span(text, mask, cell.line, cell.column).cut()


def cut_grid(lines: Sequence[Span], symbols: Collection[Symbol]) -> Grid:
    """Cuts lines into cells, with the first as the head. Tabs and bars that merely line cells up count as spaces."""
    separator = _separator(lines[0], lines[1], symbols)
    lines = [lines[0], *(line for line in lines[1:] if line.text != lines[0].text)]
    if separator == " ":
        return _spaced(lines, symbols)
    grid = _separated(_split(lines, separator), symbols)
    heads = [cell.mask for cell in grid.head[1:]]
    crowded = any(" " in without_variable(cell) and "," not in cell and not role_of(cell) for cell in heads)
    if (crowded or _misfit(grid)) and separator in "\t|" and not _misfit(spaced := _spaced(lines, symbols)):
        return spaced
    return grid


def _split(lines: Sequence[Span], separator: str) -> list[Row]:
    rows: list[Row] = []
    count = 0
    for line in lines:
        count += line.mask.count(separator) if separator != " " else len(line.mask.split())
        limits.check(count, 2 * limits.MAX_TRANSITIONS, "cells", line.line)
        rows.append(_cells(line, separator, _SPACED_ROW if rows else _SPACED_HEAD))
    return rows


def _spaced(lines: Sequence[Span], symbols: Collection[Symbol]) -> Grid:
    if "|" not in symbols:
        lines = [Span(line.text, line.mask.replace("|", " "), line.line, line.column) for line in lines]
    head, *rows = _split(lines, " ")
    head = _with_marks(head, len(head), symbols) or [lines[0].part(0, 0)]
    rows = [_with_marks(row, len(row) - len(head), ()) for row in rows if row]
    width = Counter(map(len, rows)).most_common(1)[0][0] if rows else len(head)
    while len(head) > width and len(head) > 1 and all(_may_be_in_corner(cell.text, symbols) for cell in head[:2]):
        head = [_merged(*head[:2]), *head[2:]]
    cornerless = len(head) < width and not _is_corner(head[0].text, symbols)
    if cornerless or (head[0].text in symbols and len(head) != width):
        head = [head[0].part(0, 0), *head]
    return Grid(head, rows)


def _may_be_in_corner(text: str, symbols: Collection[Symbol]) -> bool:
    """Whether the text may be a word of a table's corner, such as `Present state` or `Q \\ Σ`."""
    return text not in symbols and (role_of(text) is not None or text[-1:] in "/\\ΣΓ")


def _is_corner(text: str, symbols: Collection[Symbol]) -> bool:
    return role_of(text) == "source" and text not in symbols and not (len(text) == 1 and text.isascii())


def _merged(first: Span, second: Span) -> Span:
    gap = " " * max(1, second.column - first.column - len(first.text))
    return Span(first.text + gap + second.text, first.mask + gap + second.mask, first.line, first.column)


def _with_marks(cells: Row, most: int, symbols: Collection[Symbol]) -> Row:
    """Joins up to `most` marks that stand alone to the cell after them. Only the first cells of a row can be such."""
    found: Row = []
    for cell in cells:
        if most > 0 and found and is_mark(found[-1].text) and found[-1].text not in symbols:
            found[-1] = _merged(found[-1], cell)
            most -= 1
        else:
            found.append(cell)
    return found


def _separated(table: list[Row], symbols: Collection[Symbol]) -> Grid:
    """The grid of a table with separators. Missing cells at a row's end are empty, since spreadsheets drop them."""
    head, *body = [_without_tail(row) for row in table]
    roles = [role_of(cell.text) for cell in head]
    listed = is_list_head([role for cell, role in zip(head, roles, strict=True) if cell.text])
    body = [row for row in body if row]
    if not head or not body:
        return _padded(head, body)
    first = next(index for index, cell in enumerate(head) if cell.text)
    if listed:
        return _padded(head[first:], [row if any(c.text for c in row[:first]) else row[first:] for row in body])
    named = next((i for i, cell in enumerate(head) if _is_corner(cell.text, symbols)), first)
    if named > first:
        head, body = _padded(head, body)
        return _padded(*_to_front(named, head, body))
    offsets = [_offset(row, symbols) for row in body]
    marked = [at for at, row in zip(offsets, body, strict=True) if any(cell.text for cell in row[:at])]
    offset = max([min(offsets), *marked])
    rows = [_from_state(row, min(at, offset)) for at, row in zip(offsets, body, strict=True)]
    short = max(map(len, rows)) > len(head) - first or head[first].text in symbols
    if _is_corner(head[first].text, symbols) or (first <= offset and not short):
        return _padded(head[first:], rows)
    return _padded([head[first].part(0, 0), *head[min(first, offset + 1) :]], rows)


def _to_front(column: int, head: Row, rows: list[Row]) -> tuple[Row, list[Row]]:
    head, *rows = [[row[column], *row[:column], *row[column + 1 :]] for row in (head, *rows)]
    return head, rows


def _without_tail(row: Row) -> Row:
    end = len(row)
    while end and not row[end - 1].text:
        end -= 1
    return row[:end]


def _offset(row: Row, symbols: Collection[Symbol]) -> int:
    """How many cells of marks, or empty ones, come before the row's head."""
    return next((i for i, c in enumerate(row) if c.text and (c.text in symbols or not is_mark(c.text))), len(row) - 1)


def _from_state(row: Row, offset: int) -> Row:
    state = row[offset]
    for mark in reversed([cell for cell in row[:offset] if cell.text][:3]):
        state = _merged(mark, state)
    return [state, *row[offset + 1 :]]


def _padded(head: Row, rows: list[Row]) -> Grid:
    limits.check(len(head) * len(rows), 2 * limits.MAX_TRANSITIONS, "cells")
    return Grid(head, [row + [row[-1].part(len(row[-1].text))] * (len(head) - len(row)) for row in rows])


def _misfit(grid: Grid) -> Message | None:
    for row in grid.rows:
        if len(row) != len(grid.head):
            message = Message.of("bad-table.width", row=row[0].shown, found=len(row) - 1, wanted=len(grid.head) - 1)
            return row[0].place(message)
        for index, (head, cell) in enumerate(zip(grid.head, row, strict=True)):
            if index and cell.text and not head.text:
                return cell.place(Message.of("bad-table.headless-column", cell=cell.shown))
    return None


def tidied(grid: Grid) -> Grid:
    """The grid without empty columns. Refuses a row or a cell that does not fit the head."""
    if message := _misfit(grid):
        raise NotationError(message)
    kept = [index for index, head in enumerate(grid.head) if head.text or index == 0]
    head, *rows = [[row[index] for index in kept] for row in (grid.head, *grid.rows)]
    return Grid(head, rows)
