"""The shape of a table, whose rows are fixed or are for the student to find and name."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import Any, NamedTuple

from grader.grading.kinds.frame.cells import Cell, is_dash, protected
from grader.grading.kinds.frame.given import refusal
from grader.grading.kinds.frame.grid import Line, read_grid
from grader.grading.kinds.frame.judging import Fault, Work, example_of, fault_in
from grader.grading.kinds.frame.pieces import Label, Names, Piece, say, spellings
from grader.grading.kinds.frame.task import Marks, Mistake, Worksheet
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import excerpt, plain_name
from grader.theory.budget import Budget

MOST_CELLS = 400

_MARKS = re.compile(r"(?:(?:->|[→>*])\s*)*")
_NICKNAME = re.compile(r"([^\W_][\w']{0,20})\s*=\s*(?=\S)")


@dataclass(frozen=True)
class Column:
    name: str
    cell: Cell[Any]
    label: Label | None = None
    names_rows: bool = False
    """Its cells are heads of rows, so a row written `A = {p, q}` may stand in them as `A`."""
    starred: bool = False
    """A yes-or-no column that may be left out, for a `*` before the heads of the rows where it is yes."""


class Row(NamedTuple):
    """As the student wrote it."""

    head: Any
    values: dict[int, Any]
    line: Line


@dataclass(frozen=True)
class Table(Worksheet):
    shape = "table"

    head: Column
    """What the rows are called by."""
    columns: tuple[Column, ...]
    rows: Mapping[Any, Sequence[Any]]
    """For each head, in the order of working, each column's value or `Judged`; None where the table has no cell."""
    open: bool = False
    """The student finds the rows, and the form does not tell them."""
    spare: Callable[[Any], Sequence[Any] | None] | None = None
    """In an open table, the cells of a row that is not needed but is allowed; None for a head that is wrong."""
    by_columns: bool = False
    """Each column is worked from those before it, so the first mistake is looked for column by column."""
    uniform: bool = False
    """The columns are all of one sort, and some are short, so the guess to beat is one value for the whole table."""

    def __post_init__(self) -> None:
        if sum(value is not None for row in self.rows.values() for value in row) > MOST_CELLS or len(self.rows) > 100:
            raise refusal("", Message.of("problem-given.many-cells", most=MOST_CELLS))

    def form(self, lang: str) -> dict[str, Any]:
        head, *columns = (
            {"name": c.name, "label": say(c.label or c.name, lang), **c.cell.form(lang)}
            for c in (self.head, *self.columns)
        )
        fixed = {} if self.open else self.rows
        rows = [
            {"name": self.head.cell.show(name), "cells": [value is not None for value in values]}
            for name, values in fixed.items()
        ]
        template = self.write({name: [None] * len(self.columns) for name in fixed}) + "\n"
        return {"head": head, "columns": columns, "rows": rows, "open": self.open, "template": template}

    def solution(self, lang: str = "en") -> str:
        return self.write({head: list(map(example_of, values)) for head, values in self.rows.items()})

    def write(self, rows: Mapping[Any, Sequence[Any]]) -> str:
        corner = "" if self._is_head(self.head.name) else self.head.name  # A state may be called `state`.
        lines = [[corner, *(protected(column.name) for column in self.columns)]]
        for head, values in rows.items():
            cells = ("" if v is None else c.cell.show(v) for c, v in zip(self.columns, values, strict=True))
            lines.append([self.head.cell.show(head), *cells])
        if any("|" in cell for line in lines for cell in line):
            return "\n".join("\t".join(line) for line in lines)
        widths = [min(30, max(map(len, column))) for column in zip(*lines, strict=True)]
        return "\n".join(" | ".join(map(str.ljust, line, widths)).rstrip() for line in lines)

    def mark(self, text: str, budget: Budget) -> Marks:
        rows = self._read(text)
        checked = list(self._checked(rows, budget))
        faults = [(place, fault) for place, fault in checked if fault]
        if self.by_columns:
            faults.sort(key=lambda found: found[0].column or 0)
        order = {key: index for index, key in enumerate(self._expected)}
        written = sorted(rows.items(), key=lambda pair: order.get(pair[0], len(order))) if not self.open else None
        shown = {
            row.head: [row.values.get(index) for index in range(len(self.columns))]
            for _, row in written or rows.items()
        }
        understood = self.write(shown)
        mistake = self._mistake(*faults[0], rows) if faults else None
        return Marks(understood, mistake, self._credit(checked), "\n".join(sorted(understood.split("\n"))))

    @cached_property
    def _expected(self) -> dict[Hashable, tuple[Any, Sequence[Any]]]:
        return {self.head.cell.key(head): (head, values) for head, values in self.rows.items()}

    def _read(self, text: str) -> dict[Hashable, Row]:
        names = Names(spellings(column.name, column.label) for column in self.columns)
        symbols = {symbol for column in (self.head, *self.columns) for symbol in column.cell.symbols}
        lines = read_grid(text, names, sorted(symbols), self._is_head)
        heads = [self._head(line.head) for line in lines]
        nicknames: dict[str, Any] = {}
        for line, (head, nickname, _) in zip(lines, heads, strict=True):
            if nickname and nicknames.setdefault(nickname, head) != head:
                raise line.head.error(Message.of("said-twice", name=nickname))
        rows: dict[Hashable, Row] = {}
        for line, (head, _, starred) in zip(lines, heads, strict=True):
            key = self.head.cell.key(head)
            if any(row.head == head for row in rows.values()):
                raise line.head.error(Message.of("said-twice", name=self.head.cell.show(head)))
            line = line if self.open else _aligned(line, self._expected[key][1])
            values = self._values(line, nicknames, starred)
            values = {i: value for i, value in values.items() if self.open or self._expected[key][1][i] is not None}
            # Two heads with one key are a mistake, and not bad notation: only the key knows that they are alike.
            rows[_Again(len(rows)) if key in rows else key] = Row(head, values, line)
        if not self.open and not any(piece.text for row in rows.values() for piece in row.line.cells.values()):
            raise NotationError(Message.of("empty-answer"))
        return rows

    def _head(self, piece: Piece) -> tuple[Any, str | None, bool]:
        """Its value, its nickname, and whether it has a star."""
        plain = {"*", ">", "="}.isdisjoint(self.head.cell.symbols)
        marks = _MARKS.match(piece.text) if plain else None
        bare = piece.part(marks.end()) if marks and marks.end() < len(piece.text) else piece
        named = _NICKNAME.match(bare.text) if plain and self.open else None
        head = self.head.cell.at(bare.part(named.end()) if named else bare)
        if not self.open and self.head.cell.key(head) not in self._expected:
            known = [excerpt(self.head.cell.show(row)) for row in self.rows]
            raise piece.error(Message.of("unknown-name.row", name=excerpt(piece.text), known=known[:30]))
        return head, plain_name(named[1]) if named else None, bool(marks and "*" in marks[0])

    def _is_head(self, text: str) -> bool:
        try:
            self._head(Piece(text, 1, 1))
        except NotationError:
            return False
        return True

    def _values(self, line: Line, nicknames: Mapping[str, Any], starred: bool) -> dict[int, Any]:
        values = {}
        for index, column in enumerate(self.columns):
            piece, cell = line.cells.get(index), column.cell
            if piece is None or not piece.text or (is_dash(piece.text) and piece.text not in cell.symbols):
                value = starred if column.starred else cell.blank
            elif column.names_rows and plain_name(piece.text) in nicknames:
                value = nicknames[plain_name(piece.text)]
            else:
                value = cell.at(piece)
            if value is not None:
                values[index] = value
        return values

    def _checked(self, rows: Mapping[Hashable, Row], budget: Budget) -> Iterator[tuple["Place", Fault | None]]:
        """Every place, in the order of working: the student's own order if the table is open."""
        for key in dict.fromkeys([*rows, *self._expected] if self.open else self._expected):
            row, needed = rows.get(key), key in self._expected
            head, expected = self._expected[key] if needed else (rows[key].head, None)
            if row is None:
                missing = Fault(Message.of("wrong-value.no-row"))
                yield from ((Place(key, head, i, True), missing) for i, v in enumerate(expected or ()) if v is not None)
                continue
            if not needed and not isinstance(key, _Again) and self.spare:
                expected = self.spare(head)
            if expected is None:
                why = Message.of("wrong-value.same-row" if isinstance(key, _Again) else "wrong-value.extra-row")
                yield Place(key, row.head, None, False), Fault(why)
                continue
            work = Work({self.columns[index].name: value for index, value in row.values.items()}, budget)
            for index, (column, value) in enumerate(zip(self.columns, expected, strict=True)):
                if value is not None:
                    fault = fault_in(column.cell, value, row.values.get(index), work)
                    yield Place(key, row.head, index, needed), fault

    def _credit(self, checked: Sequence[tuple["Place", Fault | None]]) -> float:
        """Each value that a column should have counts alike, however many cells have it, and earns the share of them
        that are right. One value a column is free, since it can be written all the way down."""
        groups: dict[tuple[int, Hashable], list[bool]] = defaultdict(list)
        for place, fault in checked:
            if place.needed and (index := place.column) is not None:
                value = self.columns[index].cell.key(example_of(self._expected[place.key][1][index]))
                groups[0 if self.uniform else index, value].append(fault is None)
        free = len({column for column, _ in groups})
        astray = sum(1 for place, fault in checked if fault and not place.needed)
        return (sum(map(fmean, groups.values())) - free) / max(1, len(groups) - free + astray)

    def _mistake(self, place: "Place", fault: Fault, rows: Mapping[Hashable, Row]) -> Mistake:
        row, name = rows.get(place.key), self.head.cell.show(place.head)
        if row is None and self.open:
            return Mistake(Message.of("wrong-place.rows"), fault.why, {"row": None, "column": None})
        if row is None or place.column is None:
            where = Message.of("wrong-place.row", row=name)
            return Mistake(row.line.head.place(where) if row else where, fault.why, {"row": name, "column": None})
        column = self.columns[place.column]
        if isinstance(column.label, Message):
            where = Message.of("wrong-place.labelled-cell", row=name, column=column.label.key.removeprefix("term."))
        else:
            where = Message.of("wrong-place.cell", row=name, column=column.label or column.name)
        piece = row.line.cells.get(place.column, row.line.head)
        return Mistake(piece.place(where), fault.why, {"row": name, "column": column.name})


@dataclass(frozen=True)
class _Again:
    """The key of a row that stands for the same as an earlier one."""

    index: int


class Place(NamedTuple):
    key: Hashable
    head: Any
    column: int | None
    needed: bool


def _aligned(line: Line, expected: Sequence[Any]) -> Line:
    """A row of a triangular table may list just the cells that it has."""
    present = [index for index, value in enumerate(expected) if value is not None]
    outside = [piece for i, piece in line.cells.items() if i not in present and piece.text and not is_dash(piece.text)]
    if not outside:
        return line._replace(cells={index: piece for index, piece in line.cells.items() if index in present})
    if len(line.cells) > len(present) or list(line.cells) != list(range(len(line.cells))):
        raise outside[0].error(Message.of("bad-layout.no-cell"))
    return line._replace(cells=dict(zip(present, line.cells.values(), strict=False)))
