"""Transition tables that are right by any one of several conventions, and whose rows follow from one another."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from grader.grading.kinds.base import cells
from grader.grading.kinds.base.judging import Fault, Judged
from grader.grading.kinds.base.table import Table, TablePlace
from grader.grading.kinds.base.table_text import TableColumn, WrittenRow
from grader.grading.kinds.base.task import Marks
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import fold
from grader.theory.budget import Budget
from grader.theory.words import Alphabet

Head = TypeVar("Head", bound=Hashable)

_MAX_ROWS = 100
_YES_NO = cells.yes_no()


def _accepts(text: str) -> bool:
    if fold(text) == "f":  # Final, or false?
        raise NotationError(Message.of("bad-cell.yes-no", text=text))
    return text == "*" or fold(text) == "final" or _YES_NO.read(text)


ACCEPTING = TableColumn("accepting", replace(_YES_NO, read=_accepts), Message.of("term.cell-accepting"), starred=True)


def _reached_rows(start: Head, row: Callable[[Head], list[Judged]]) -> dict[Head, list[Judged]]:
    """The rows reached from `start`, breadth first, until there are too many.

    All cells but the last lead to a row, unless they are empty.
    """
    rows, queue = {start: row(start)}, [start]
    for head in queue:
        for cell in rows[head][:-1]:
            if cell.example and cell.example not in rows and len(rows) <= _MAX_ROWS:
                rows[cell.example] = row(cell.example)
                queue.append(cell.example)
    return rows


@dataclass(frozen=True)
class Transitions(Table):
    alternatives: tuple[Table, ...] = ()
    """The same table by other conventions. An answer is marked by the one under which it has the fewest mistakes."""
    missing: Callable[[Any], Message] | None = None
    """Says why a row is needed, given the head of the first one that is left out."""

    def mark(self, text: str, budget: Budget) -> Marks:
        if not self.alternatives:
            return super().mark(text, budget)
        rows = self._read(text)
        nearest = min(
            (self, *self.alternatives), key=lambda table: sum(bool(f) for _, f in table._checked(rows, budget))
        )
        return Table.mark(nearest, text, budget)

    def _checked(
        self, rows: Mapping[Hashable, WrittenRow], budget: Budget
    ) -> Iterator[tuple[TablePlace, Fault | None]]:
        for place, fault in super()._checked(rows, budget):
            yield place, Fault(self.missing(place.head)) if self.missing and place.key not in rows else fault

    def _credit(self, checked: Sequence[tuple[TablePlace, Fault | None]]) -> float:
        """The share of the table that is right.

        A slip leads to rows that are not needed. Rightly filled, they make up for those that it hid.
        """
        unwritten = [n for n, (place, fault) in enumerate(checked) if fault and self._is_unwritten(place, fault)]
        if len(unwritten) == sum(bool(fault) for _, fault in checked):
            return super()._credit(checked)
        excused = unwritten[: sum(not fault and not place.needed for place, fault in checked)]
        return super()._credit([(place, None if n in excused else fault) for n, (place, fault) in enumerate(checked)])

    def _is_unwritten(self, place: TablePlace, fault: Fault) -> bool:
        return self.missing is not None and fault.why == self.missing(place.head)


def reached_table(
    prompt: Message,
    head: TableColumn,
    alphabet: Alphabet,
    start: Head,
    row: Callable[[Head], list[Judged]],
    no_start: Message,
) -> Transitions:
    """The open table of the rows reached from `start`. `no_start` says why the row of `start` itself is needed."""

    def missing(absent: Head) -> Message:
        return no_start if absent == start else Message.of("wrong-states.no-row", row=head.cell.show(absent))

    columns = (*(TableColumn(symbol, head.cell, names_rows=True) for symbol in alphabet), ACCEPTING)
    return Transitions(prompt, head, columns, _reached_rows(start, row), open=True, spare=row, missing=missing)
