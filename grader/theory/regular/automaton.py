"""A finite automaton as its author drew it."""

from dataclasses import dataclass
from typing import NamedTuple

from grader.theory.machine import check_states
from grader.theory.words import Word


class Edge(NamedTuple):
    source: str
    read: Word
    """Empty for an ε-edge; an NFA's edge may read several symbols."""
    target: str


@dataclass(frozen=True)
class Automaton:
    """An NFA, of which a DFA is the special case. A word with no path is rejected."""

    states: tuple[str, ...]
    start: str
    accepting: frozenset[str]
    transitions: tuple[Edge, ...]

    def __post_init__(self) -> None:
        check_states(self, self.accepting)
