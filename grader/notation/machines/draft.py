"""A machine's text taken apart, before any model gives the parts a meaning."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from grader.messages import Message
from grader.notation.machines.spans import Span

Form = Literal["arrow", "call", "tuple", "cell"]
"""`q a -> p`, `δ(q, a) = p`, `(q, a, p)`, or a cell of a table."""


class Rule(NamedTuple):
    source: Span
    label: Span
    """All else on the left side. In a flat tuple, which only a model can cut in two, all else."""
    result: Span | None
    """The right side; None in a flat tuple."""
    form: Form


class Output(NamedTuple):
    """`q0 / x` and `λ(q0) = x`, which have no label, or `λ(q0, a) = x`."""

    state: Span
    label: Span | None
    word: Span


class Header(NamedTuple):
    kind: str
    word: Span
    value: Span


@dataclass
class Draft:
    headers: list[Header] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    outputs: list[Output] = field(default_factory=list)
    rows: list[Span] = field(default_factory=list)
    """The states that head the rows or columns of a table."""
    marked: list[tuple[str, Span]] = field(default_factory=list)
    """Those of them that it marks, each with `start` or `accept`."""
    loose: list[Span] = field(default_factory=list)
    """Lines that mean nothing alone: titles, rows of a table, tuples without brackets, mistakes."""
    notes: list[Message] = field(default_factory=list)

    def stated(self, kind: str) -> list[Span]:
        return [header.value for header in self.headers if header.kind == kind]

    def note(self, message: Message) -> None:
        """Keeps the first few notes of a kind: more would bury the others."""
        if sum(note.key == message.key for note in self.notes) < 3 and message not in self.notes:
            self.notes.append(message)
