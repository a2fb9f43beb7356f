"""The task of filling a table, whose rows are fixed or are for the student to find and name."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from statistics import fmean
from typing import Any, NamedTuple

from grader.grading.kinds.base.given import refusal
from grader.grading.kinds.base.judging import Fault, JudgeContext, example_of, fault_in
from grader.grading.kinds.base.pieces import say
from grader.grading.kinds.base.table_text import RepeatedRow, TableColumn, TableText, WrittenRow
from grader.grading.kinds.base.task import Marks, Mistake
from grader.messages import Message
from grader.theory.budget import Budget

MAX_CELLS = 400
_COMMON_VALUES = 4


class TablePlace(NamedTuple):
    key: Hashable
    head: Any
    column: int | None
    needed: bool


@dataclass(frozen=True)
class Table(TableText):
    shape = "table"

    spare: Callable[[Any], Sequence[Any] | None] | None = None
    """In an open table, the cells of a row that is not needed but is allowed; None for a head that is wrong."""
    by_columns: bool = False
    """Whether each column is worked from those before it. The first mistake is then looked for column by column."""
    uniform: bool = False
    """Whether the guess to beat is one value for the whole table. It suits columns of one type, some of them short."""

    def __post_init__(self) -> None:
        if sum(value is not None for row in self.rows.values() for value in row) > MAX_CELLS or len(self.rows) > 100:
            raise refusal("", Message.of("problem-given.many-cells", most=MAX_CELLS))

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

    def naive_answers(self) -> Iterator[str]:
        """The copies, and the table filled with each row's own name or with one common value, and all yes or all no."""
        rows = self.rows.values()
        shown = (
            c.cell.show(example_of(v)) for row in rows for c, v in zip(self.columns, row, strict=True) if v is not None
        )
        common = [text for text, _ in Counter(shown).most_common(_COMMON_VALUES)]
        yield from self.copies
        for text, says in product((None, "∅", *common), ("yes", "no")):
            yield self.write(
                {head: self._filled(head, (text or self.head.cell.show(head), says)) for head in self.rows}
            )

    def _filled(self, head: Any, texts: Sequence[str]) -> list[Any]:
        """A row with, in each of its cells, the first of these texts that can stand there."""

        def first(column: TableColumn) -> Any:
            return next((value for value in map(column.cell.value_of, texts) if value is not None), None)

        return [None if v is None else first(column) for column, v in zip(self.columns, self.rows[head], strict=True)]

    def _checked(
        self, rows: Mapping[Hashable, WrittenRow], budget: Budget
    ) -> Iterator[tuple[TablePlace, Fault | None]]:
        """Every place, in the order of working: the student's own order if the table is open."""
        for key in dict.fromkeys([*rows, *self._expected] if self.open else self._expected):
            row, needed = rows.get(key), key in self._expected
            head, expected = self._expected[key] if needed else (rows[key].head, None)
            if row is None:
                missing = Fault(Message.of("wrong-value.no-row"))
                yield from (
                    (TablePlace(key, head, i, True), missing) for i, v in enumerate(expected or ()) if v is not None
                )
                continue
            if not needed and not isinstance(key, RepeatedRow) and self.spare:
                expected = self.spare(head)
            if expected is None:
                why = Message.of("wrong-value.same-row" if isinstance(key, RepeatedRow) else "wrong-value.extra-row")
                yield TablePlace(key, row.head, None, False), Fault(why)
                continue
            work = JudgeContext({self.columns[index].name: value for index, value in row.values.items()}, budget)
            for index, (column, value) in enumerate(zip(self.columns, expected, strict=True)):
                if value is not None:
                    fault = fault_in(column.cell, value, row.values.get(index), work)
                    yield TablePlace(key, row.head, index, needed), fault

    def _credit(self, checked: Sequence[tuple[TablePlace, Fault | None]]) -> float:
        """The share of the table that is right.

        Each value that a column should have counts alike, however many cells have it, and earns the share of them that
        are right. One value a column is free, since it can be written all the way down.
        """
        groups: dict[tuple[int, Hashable], list[bool]] = defaultdict(list)
        for place, fault in checked:
            if place.needed and (index := place.column) is not None:
                value = self.columns[index].cell.key(example_of(self._expected[place.key][1][index]))
                groups[0 if self.uniform else index, value].append(fault is None)
        free = len({column for column, _ in groups})
        astray = sum(1 for place, fault in checked if fault and not place.needed)
        return (sum(map(fmean, groups.values())) - free) / max(1, len(groups) - free + astray)

    def _mistake(self, place: TablePlace, fault: Fault, rows: Mapping[Hashable, WrittenRow]) -> Mistake:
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
