"""A table with a cell for each pair of states, which may be written as either triangle or whole, in any order."""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from grader.grading.kinds.base.cells import Cell, is_dash
from grader.grading.kinds.base.grid import GridLine, read_grid
from grader.grading.kinds.base.judging import Fault
from grader.grading.kinds.base.pieces import NameIndex, Piece, pieces_of
from grader.grading.kinds.base.table import Table, TablePlace
from grader.grading.kinds.base.table_text import WrittenRow
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import unquote
from grader.theory.budget import Budget

_WALL = re.compile(r"[\t|│║&;,]")
_NAME = re.compile(r"\w")


@dataclass(frozen=True, kw_only=True)
class Triangle(Table):
    """A table of pairs of states. The rows are all the states but the first, and the columns all but the last."""

    states: tuple[str, ...]
    rounds: Mapping[tuple[str, int], int]
    """The round in which each cell is worked out, by row and column. The first mistake is the earliest."""

    def _read(self, text: str) -> dict[Hashable, WrittenRow]:
        states, cell = self.states, self.columns[0].cell
        text, columns = self._headed(text)
        spaced = {line.line for line in pieces_of(text, cell.symbols) if not _WALL.search(line.text)}
        text = "\n".join(_walled(line) if n in spaced else line for n, line in enumerate(text.split("\n"), 1))
        nameless = NameIndex([""] for _ in columns)  # The headings are gone, and no row may be taken for them.
        lines = read_grid(text, nameless, cell.symbols, lambda _: True)
        if not any(piece.text for line in lines for piece in line.cells.values()):
            raise NotationError(Message.of("empty-answer"))
        _refuse_mixed_marks([piece for line in lines for piece in line.cells.values()], cell)
        rows = {state: WrittenRow(state, {}, GridLine(lines[0].head, {})) for state in states[1:]}
        for line in lines:
            state = self.head.cell.at(line.head)
            if state in rows:
                rows[state] = rows[state]._replace(line=rows[state].line._replace(head=line.head))
            for other, piece in _by_column(line, state, columns, line.head.line in spaced).items():
                if not piece.text or (is_dash(piece.text) and piece.text not in cell.symbols):
                    continue
                if other == state:  # With no headings, a mark on the diagonal may belong to a shifted row.
                    if columns is states and self._are_cells([piece.text]) and cell.at(piece) is not False:
                        raise piece.error(Message.of("bad-layout.no-cell"))
                else:
                    column, row = sorted(map(states.index, (state, other)))
                    value = cell.at(piece)
                    if rows[states[row]].values.setdefault(column, value) != value:
                        raise piece.error(Message.of("bad-layout.pair-twice", first=state, second=other))
                    rows[states[row]].line.cells[column] = piece
        if cell.type == "word" and not any(() in row.values.values() for row in rows.values()):
            _refuse_signs_for_epsilon([piece for line in lines for piece in line.cells.values()], cell)
        for index, state in enumerate(states[1:], 1):
            rows[state].values.update({column: rows[state].values.get(column, cell.blank) for column in range(index)})
        return dict(rows.items())

    def _headed(self, text: str) -> tuple[str, Sequence[str]]:
        """The text without its line of headings, which may stand above the table or below it, and their order."""
        names = NameIndex([state] for state in self.states)
        lines = [line for line in pieces_of(text, self.columns[0].cell.symbols) if _NAME.search(line.text)]
        for line in lines[:1] + lines[-1:]:
            words = [part.text for part in line.split(r"[\s|│║&;,]|\\\\") if _NAME.search(part.text)]
            found = [names.find(unquote(word) or word) for word in words]
            indexes = found[1:] if found[:1] == [None] else found
            listed = None not in indexes and len(set(indexes)) == len(indexes) >= len(self.states) - 1
            # Where states are named like marks, a row looks like headings, and only a line to spare tells them apart.
            spare = line is lines[0] and len(lines) >= len(self.states)
            if listed and len(lines) > 1 and (spare or not self._are_cells(words[1:])):
                kept = (other if number != line.line else "" for number, other in enumerate(text.split("\n"), 1))
                return "\n".join(kept), [self.states[index] for index in indexes if index is not None]
        return text, self.states

    def _is_head(self, text: str) -> bool:
        return NameIndex([state] for state in self.states).find(text) is not None

    def _are_cells(self, texts: Sequence[str]) -> bool:
        return all(self.columns[0].cell.value_of(text) is not None for text in texts)

    def _checked(
        self, rows: Mapping[Hashable, WrittenRow], budget: Budget
    ) -> Iterator[tuple[TablePlace, Fault | None]]:
        checked = super()._checked(rows, budget)
        return iter(sorted(checked, key=lambda found: self.rounds[found[0].head, found[0].column or 0]))


def _refuse_mixed_marks(pieces: Sequence[Piece], cell: Cell[Any]) -> None:
    """Asks about ticks beside crosses, and about a table of just 0 and 1: one of the two may mean “equivalent”."""
    said = {piece.text.lower(): piece for piece in pieces}
    ticks, others = sorted(said.keys() & set("✓✔")), sorted(said.keys() & set("x×✗✘✕"))
    marks = [*ticks[:1], *others[:1]] if ticks else sorted(said) if said.keys() == {"0", "1"} else []
    if cell.type == "mark" and len(marks) > 1:
        raise said[marks[-1]].error(Message.of("ambiguous.marks", first=marks[-2], second=marks[-1]))


def _refuse_signs_for_epsilon(pieces: Sequence[Piece], cell: Cell[Any]) -> None:
    """Asks about a sign that may stand for ε, in a table of words that lacks ε. Every such table needs it."""
    for piece in pieces:
        if (is_dash(piece.text) or piece.text in ("~", ".", "·")) and piece.text not in cell.symbols:
            raise piece.error(Message.of("ambiguous.no-word", sign=piece.text))


def _walled(line: str) -> str:
    """The line with a column border in each gap. Each character keeps its position."""
    return re.sub(r"(?<=\S)(?:: *| +)(?=\S)", lambda gap: "\t".ljust(len(gap[0])), line)


def _by_column(line: GridLine, state: str, columns: Sequence[str], spaced: bool) -> dict[str, Piece]:
    """The cells of a row, by their column's state.

    Spaces do not show an empty cell, so a row that has only those between its cells must be full.
    """
    before = columns.index(state) if state in columns else len(columns)
    if spaced and len(line.cells) not in (0, before, len(columns)):
        raise line.head.error(Message.of("bad-layout.unclear-marks"))
    return {columns[index]: piece for index, piece in line.cells.items()}
