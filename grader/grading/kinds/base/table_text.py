"""The rows and columns of a table task, and how its text form is written and read."""

import re
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from grader.grading.kinds.base.cells import Cell, is_dash, protected
from grader.grading.kinds.base.grid import GridLine, read_grid
from grader.grading.kinds.base.judging import example_of
from grader.grading.kinds.base.pieces import Label, NameIndex, Piece, spellings
from grader.grading.kinds.base.task import Worksheet
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import excerpt, fold, plain_name
from grader.theory.words import Symbol

_MARKS = re.compile(r"(?:(?:->|[→>*])\s*)*")
_BOLD = re.compile(r"\*\*[^*]+\*\*")
_CORNERS = re.compile(r"[δm]'?|.*(?:state|estado|class|clase|set|conjunto|terminal|[\\/]).*")
"""What people call the column of the rows' names, besides its own name."""
_NICKNAME = re.compile(r"([^\W_][\w']{0,20})\s*=\s*(?=\S)")


@dataclass(frozen=True)
class TableColumn:
    name: str
    cell: Cell[Any]
    label: Label | None = None
    names_rows: bool = False
    """Whether its cells are heads of rows, so that a row written `A = {p, q}` may stand in them as `A`."""
    starred: bool = False
    """Whether it is a yes-or-no column that may be left out, for a `*` before the heads of the rows with yes."""


class WrittenRow(NamedTuple):
    """A row as the student wrote it."""

    head: Any
    values: dict[int, Any]
    line: GridLine


@dataclass(frozen=True)
class RepeatedRow:
    """The key of a row that stands for the same as an earlier one."""

    index: int


@dataclass(frozen=True)
class TableText(Worksheet):
    head: TableColumn
    """The column of the rows' names."""
    columns: tuple[TableColumn, ...]
    rows: Mapping[Any, Sequence[Any]]
    """For each head, in the order of working, each column's value or `Judged`; None where the table has no cell."""
    open: bool = False
    """Whether the student must find the rows, so that the form does not show them."""

    @property
    def symbols(self) -> Collection[Symbol]:
        return sorted({symbol for column in (self.head, *self.columns) for symbol in column.cell.symbols})

    @property
    def names(self) -> Collection[str]:
        return [option.value for option in self.head.cell.options]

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

    @cached_property
    def _expected(self) -> dict[Hashable, tuple[Any, Sequence[Any]]]:
        return {self.head.cell.key(head): (head, values) for head, values in self.rows.items()}

    def _read(self, text: str) -> dict[Hashable, WrittenRow]:
        names = NameIndex(spellings(column.name, column.label) for column in self.columns)
        lines = read_grid(text, names, self.symbols, self._is_head, self._check_headings)
        heads = [self._head(line.head) for line in lines]
        nicknames: dict[str, Any] = {}
        for line, (head, nickname, _) in zip(lines, heads, strict=True):
            if nickname and nicknames.setdefault(nickname, head) != head:
                raise line.head.error(Message.of("said-twice", name=nickname))
        rows: dict[Hashable, WrittenRow] = {}
        for line, (head, nickname, starred) in zip(lines, heads, strict=True):
            key = self.head.cell.key(head)
            if any(row.head == head for row in rows.values()):
                raise line.head.error(Message.of("said-twice", name=self.head.cell.show(head)))
            line = line if self.open else _aligned(line, self._expected[key][1])
            if line.spaced and (line.cells or (nickname and head)) and self._lacks_cells(line, key):
                raise line.head.error(Message.of("ambiguous.cells"))
            values = self._values(line, nicknames, starred)
            values = {i: value for i, value in values.items() if self.open or self._expected[key][1][i] is not None}
            # Two heads with one key are a mistake, and not bad notation: only the key knows that they are alike.
            rows[RepeatedRow(len(rows)) if key in rows else key] = WrittenRow(head, values, line)
        if not self.open and not any(piece.text for row in rows.values() for piece in row.line.cells.values()):
            raise NotationError(Message.of("empty-answer"))
        return rows

    def _lacks_cells(self, line: GridLine, key: Hashable) -> bool:
        """Whether a row has fewer cells than the form shows for it."""
        needed = (i for i, column in enumerate(self.columns) if not column.starred)
        return len(line.cells) < sum(self.open or self._expected[key][1][i] is not None for i in needed)

    def _check_headings(self, pieces: Sequence[Piece]) -> None:
        """Raises NotationError if the line of headings may be a row.

        Where the columns' names are values too, only the corner tells headings from a row such as `∈ | a | b`.
        """
        corner, *rest = pieces
        if NameIndex([spellings(self.head.name, self.head.label)]).find(corner.text) == 0:
            return
        if any(column.cell.value_of(piece.text) is None for column, piece in zip(self.columns, rest, strict=False)):
            return
        if not _CORNERS.fullmatch(fold(corner.text)):
            raise corner.error(Message.of("ambiguous.headings", text=excerpt(corner.text), corner=self.head.name))

    def _head(self, piece: Piece) -> tuple[Any, str | None, bool | None]:
        """A row's head: its value, its nickname, and whether it has a star (None if the stars may be Markdown bold)."""
        plain = {"*", ">", "="}.isdisjoint(self.head.cell.symbols)
        marks = _MARKS.match(piece.text) if plain else None
        bare = piece.part(marks.end()) if marks and marks.end() < len(piece.text) else piece
        bare = bare.part(0, len(bare.text.rstrip("*")) or None) if plain else bare
        named = _NICKNAME.match(bare.text) if plain and self.open else None
        head = self.head.cell.at(bare.part(named.end()) if named else bare)
        if not self.open and self.head.cell.key(head) not in self._expected:
            known = [excerpt(self.head.cell.show(row)) for row in self.rows]
            raise piece.error(Message.of("unknown-name.row", name=excerpt(piece.text), known=known[:30]))
        starred = None if plain and _BOLD.fullmatch(piece.text) else plain and "*" in piece.text
        return head, plain_name(named[1]) if named else None, starred

    def _is_head(self, text: str) -> bool:
        try:
            self._head(Piece(text, 1, 1))
        except NotationError:
            return False
        return True

    def _values(self, line: GridLine, nicknames: Mapping[str, Any], starred: bool | None) -> dict[int, Any]:
        values = {}
        for index, column in enumerate(self.columns):
            piece, cell = line.cells.get(index), column.cell
            blank = starred if column.starred else cell.blank
            # Where a cell cannot be empty, a dash may be ε or no. The page writes one after a lone name.
            may_be_empty = blank is not None or (self.open and len(line.cells) == 1)
            if not piece or not piece.text or (may_be_empty and is_dash(piece.text) and piece.text not in cell.symbols):
                value = blank
            elif column.names_rows and plain_name(piece.text) in nicknames:
                value = nicknames[plain_name(piece.text)]
            else:
                value = cell.at(piece)
            if column.starred and (value is None or (starred and not value)):
                raise line.head.error(Message.of("ambiguous.star"))
            if value is not None:
                values[index] = value
        return values


def _aligned(line: GridLine, expected: Sequence[Any]) -> GridLine:
    """The line with its cells in their columns. A row of a triangular table may list just the cells that it has."""
    present = [index for index, value in enumerate(expected) if value is not None]
    outside = [piece for i, piece in line.cells.items() if i not in present and piece.text and not is_dash(piece.text)]
    if not outside:
        return line._replace(cells={index: piece for index, piece in line.cells.items() if index in present})
    if len(line.cells) > len(present) or list(line.cells) != list(range(len(line.cells))):
        raise outside[0].error(Message.of("bad-layout.no-cell"))
    return line._replace(cells=dict(zip(present, line.cells.values(), strict=False)))
