"""A Turing machine, with the conventions that give it its meaning."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from grader.theory.machine import Direction, check_states
from grader.theory.words import Symbol

TmTape = Literal["two-way", "one-way", "one-way-hang"]
TmHead = Literal["first", "after"]
TmAccept = Literal["state", "halt", "answer"]
TmOutput = Literal["tape", "from-head", "exact"]


class Transition(NamedTuple):
    """A rule of a Turing machine.

    `read`, `write` and `move` have one entry a tape. Readers expand wildcards and write-or-move rules into these.
    """

    source: str
    read: tuple[Symbol, ...]
    target: str
    write: tuple[Symbol, ...]
    move: tuple[Direction, ...]


@dataclass(frozen=True)
class TuringMachine:
    states: tuple[str, ...]
    start: str
    accepting: frozenset[str]
    """A run stops in these. Under `halt` and `answer` they are the halting states; `answer` then reads the tape."""
    transitions: tuple[Transition, ...]
    rejecting: frozenset[str] = frozenset()
    tapes: int = 1
    blank: Symbol = "_"
    tape: TmTape = "two-way"
    head: TmHead = "first"
    accept: TmAccept = "state"
    output: TmOutput = "tape"

    def __post_init__(self) -> None:
        check_states(self, self.stops)

    @property
    def stops(self) -> frozenset[str]:
        """The states in which a run stops."""
        return self.accepting | self.rejecting

    @cached_property
    def is_deterministic(self) -> bool:
        """Whether no two rules apply at once.

        Rules that leave a state in which runs stop never apply, and so do not count.
        """
        stops = self.stops
        live = {rule for rule in self.transitions if rule.source not in stops}
        return len({(rule.source, rule.read) for rule in live}) == len(live)
