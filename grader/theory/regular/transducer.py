"""Mealy and Moore machines: deterministic, perhaps with edges missing, and with no accepting states."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from grader.theory.machine import check_states
from grader.theory.words import Symbol, Word

MooreOutput = Literal["sequence", "skip-first", "last"]


class MealyEdge(NamedTuple):
    source: str
    read: Symbol
    target: str
    output: Word


@dataclass(frozen=True)
class Mealy:
    """A Mealy machine. A word that meets a missing edge is rejected, and has no output."""

    states: tuple[str, ...]
    start: str
    transitions: tuple[MealyEdge, ...]

    def __post_init__(self) -> None:
        check_states(self)


class MooreEdge(NamedTuple):
    source: str
    read: Symbol
    target: str


@dataclass(frozen=True)
class Moore:
    """A Moore machine. A word that meets a missing edge is rejected, and has no output."""

    states: tuple[str, ...]
    start: str
    transitions: tuple[MooreEdge, ...]
    outputs: tuple[Word, ...]
    """One for each state, in the order of `states`."""
    output: MooreOutput = "sequence"

    def __post_init__(self) -> None:
        check_states(self)


Transducer = Mealy | Moore
