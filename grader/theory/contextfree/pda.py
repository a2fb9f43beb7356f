"""A pushdown automaton, with the conventions that give it its meaning."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from grader.theory.machine import check_states
from grader.theory.words import Symbol, Word

PdaAccept = Literal["final", "empty", "final-and-empty"]


class Move(NamedTuple):
    """A transition of a PDA.

    Each word may be empty or hold several symbols. In `pop` and `push` the top comes first.
    """

    source: str
    read: Word
    pop: Word
    target: str
    push: Word


@dataclass(frozen=True)
class Pda:
    """A pushdown automaton. A move that pops nothing applies to an empty stack too."""

    states: tuple[str, ...]
    start: str
    accepting: frozenset[str]
    transitions: tuple[Move, ...]
    start_stack: Word = ()
    accept: PdaAccept = "final"
    end_marker: Symbol | None = None
    """Follows the input, and must be read like the rest of it. Set only where some move reads it."""

    def __post_init__(self) -> None:
        check_states(self, self.accepting)
