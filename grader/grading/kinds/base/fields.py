"""The task of giving a set, or a few short named fields: `name: value`, a line each."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from grader.grading.kinds.base.cells import Cell
from grader.grading.kinds.base.judging import Fault, JudgeContext, example_of, fault_in
from grader.grading.kinds.base.pieces import Label, NameIndex, Piece, pieces_of, refuse_aside, say, spellings
from grader.grading.kinds.base.task import Marks, Mistake, Worksheet
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import excerpt
from grader.theory.budget import Budget
from grader.theory.words import Symbol

_NAMED = re.compile(r"([^:=\n]{1,80}?)\s*(?::=|:|=(?!>))")


@dataclass(frozen=True)
class Field:
    name: str
    cell: Cell[Any]
    expected: Any
    """The right value, or a `Judged`."""
    label: Label | None = None

    @property
    def is_free(self) -> bool:
        """Whether `none` or `all`, which take no thought, is the answer."""
        return self.cell.type == "set" and len(example_of(self.expected)) in (0, len(self.cell.options))


@dataclass(frozen=True)
class Fields(Worksheet):
    shape = "fields"

    fields: tuple[Field, ...]
    jointly: bool = False
    """Whether the worst field sets the credit. It is for tasks where one field alone is easily guessed."""

    @property
    def symbols(self) -> Collection[Symbol]:
        return [symbol for field in self.fields for symbol in field.cell.symbols]

    @property
    def names(self) -> Collection[str]:
        return [option.value for field in self.fields for option in field.cell.options if option.value.isalpha()]

    def form(self, lang: str) -> dict[str, Any]:
        fields = [{"name": f.name, "label": say(f.label or f.name, lang), **f.cell.form(lang)} for f in self.fields]
        return {"fields": fields, "template": "".join(f"{field.name}: \n" for field in self.fields)}

    def solution(self, lang: str = "en") -> str:
        return self.write({field.name: example_of(field.expected) for field in self.fields})

    def write(self, values: Mapping[str, Any]) -> str:
        return "\n".join(f"{f.name}: {f.cell.show(values[f.name])}" for f in self.fields if f.name in values)

    def mark(self, text: str, budget: Budget) -> Marks:
        named = self._pieces(text)
        pieces = {name: piece for name, piece in named.items() if piece.text}
        if not pieces:
            raise NotationError(Message.of("empty-answer"))
        values = {f.name: f.cell.blank for f in self.fields if f.name in named and f.cell.blank is not None}
        values |= {f.name: _value(f.cell, pieces[f.name], text) for f in self.fields if f.name in pieces}
        work = JudgeContext(values, budget)
        faults = [(f, fault_in(f.cell, f.expected, values.get(f.name), work)) for f in self.fields]
        mistakes = (
            _mistake(field, fault, pieces.get(field.name), len(faults) == 1) for field, fault in faults if fault
        )
        earned = [_earned(field, fault, field.name in values) for field, fault in faults if fault or not field.is_free]
        credit = min(earned, default=0.0) if self.jointly else sum(earned) / max(1, len(earned))
        return Marks(self.write(values), next(mistakes, None), credit)

    @cached_property
    def _names(self) -> NameIndex:
        return NameIndex(spellings(field.name, field.label) for field in self.fields)

    def _pieces(self, text: str) -> dict[str, Piece]:
        """The text of each field, by its name.

        A line with no name continues the one above. With no names at all, the fields are taken in order. A lone field
        may be called by what it is, as in `h(u) = 01`.
        """
        lines = pieces_of(text, self.symbols)
        heads = [_NAMED.match(line.text) for line in lines]
        indexes = [self._names.find(head[1]) if head else None for head in heads]
        if len(self.fields) == 1 and heads[0] and heads[0][0].endswith("=") and "=" not in self.fields[0].cell.symbols:
            if indexes[0] is None:
                _refuse_two_values(self.fields[0].cell, lines[0].part(*heads[0].span(1)), lines[0].part(heads[0].end()))
            indexes[0] = 0
        if len(lines) == len(self.fields) and not any(heads):
            return {field.name: line for field, line in zip(self.fields, lines, strict=True)}
        pieces: dict[str, Piece] = {}
        field = self.fields[0] if len(self.fields) == 1 else None
        for line, head, index in zip(lines, heads, indexes, strict=True):
            if head and index is not None:
                field = self.fields[index]
                if field.name in pieces:
                    raise line.error(Message.of("said-twice", name=field.name))
                pieces[field.name] = line.part(head.end())
            elif head and not (field and (field.cell.multiline or {":", "="} & set(field.cell.symbols))):
                raise line.error(self._names.unknown(head[1]))
            elif field is None:
                raise line.error(Message.of("bad-layout.no-field", known=self._names.canonical))
            else:
                pieces[field.name] = pieces[field.name].followed_by(line) if field.name in pieces else line
        return pieces


def _value(cell: Cell[Any], piece: Piece, answer: str) -> Any:
    value = cell.at(piece)
    if cell.runs_on:
        if not cell.multiline and "\n" in piece.text:
            raise piece.part(piece.text.index("\n")).error(Message.of("ambiguous.next-line"))
        refuse_aside(piece, answer)
    return value


def _refuse_two_values(cell: Cell[Any], name: Piece, value: Piece) -> None:
    """Raises NotationError if what stands before `=` is not a name, but a second and different answer."""
    first, second = (cell.value_of(piece.text) if piece.text else None for piece in (name, value))
    if first is not None and second is not None and first != second:
        raise name.error(Message.of("ambiguous.two-values", first=excerpt(name.text), second=excerpt(value.text)))


def _earned(field: Field, fault: Fault | None, answered: bool) -> float:
    """The credit for one field.

    A wrong choice costs what a lucky one would earn, so that guessing earns nothing on average.
    """
    if fault is None:
        return 1.0
    return -1 / max(1, len(field.cell.options) - 1) if answered and field.cell.type == "choice" else fault.credit


def _mistake(field: Field, fault: Fault, piece: Piece | None, alone: bool) -> Mistake:
    if alone:
        where = Message.of("wrong-place.only-field")
    elif isinstance(field.label, Message):
        where = Message.of("wrong-place.labelled-field", field=field.label.key.removeprefix("term."))
    else:
        where = Message.of("wrong-place.field", field=field.label or field.name)
    return Mistake(piece.place(where) if piece else where, fault.why, {"field": field.name})
