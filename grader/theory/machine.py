"""What all machines have in common: named states, a start state, and transitions between states."""

from collections.abc import Collection, Iterable
from operator import attrgetter
from typing import Literal, Protocol

from grader.theory.graphs import reachable_along

Direction = Literal["L", "R", "S"]
"""Where a head moves: left, right, or nowhere."""
DIRECTIONS: tuple[Direction, ...] = ("R", "L", "S")
SHIFT = {"L": -1, "S": 0, "R": 1}

_SOURCE, _TARGET = attrgetter("source"), attrgetter("target")


class AnyTransition(Protocol):
    @property
    def source(self) -> str: ...
    @property
    def target(self) -> str: ...


class Machine(Protocol):
    """Any machine. Each one calls `check_states` when it is made."""

    @property
    def states(self) -> tuple[str, ...]: ...
    @property
    def start(self) -> str: ...
    @property
    def transitions(self) -> tuple[AnyTransition, ...]: ...


def check_states(machine: Machine, *marked: Iterable[str]) -> None:
    """Raises ValueError if the start, an end of a transition or a `marked` state is not among the machine's states."""
    named = {machine.start}.union(map(_SOURCE, machine.transitions), map(_TARGET, machine.transitions), *marked)
    if unknown := named.difference(machine.states):
        raise ValueError(f"not among the states: {sorted(unknown)}")


def unreachable_states(machine: Machine, stops: Collection[str] = ()) -> tuple[str, ...]:
    """The states to which no chain of transitions leads, whatever they read. No run leaves a state in `stops`."""
    arrows = [(step.source, step.target) for step in machine.transitions if step.source not in stops]
    reached = reachable_along([machine.start], arrows)
    return tuple(state for state in machine.states if state not in reached)
