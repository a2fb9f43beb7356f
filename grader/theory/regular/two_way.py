"""A finite automaton whose head moves both ways over its input, and its naive simulator."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from grader.theory.budget import Budget
from grader.theory.edit import Edit, transition_edits
from grader.theory.graphs import path_to
from grader.theory.machine import DIRECTIONS, SHIFT, Direction, check_states
from grader.theory.run import Run
from grader.theory.trace import REACH, Step, Tape, Trace, kept_numbers
from grader.theory.words import Alphabet, Symbol, Word

LEFT_END, RIGHT_END = ENDS = ("⊢", "⊣")

_Place = tuple[str, int]


class Shift(NamedTuple):
    source: str
    read: Symbol
    target: str
    move: Direction


@dataclass(frozen=True)
class TwoWay:
    """A two-way finite automaton.

    The input stands between ⊢ and ⊣. Books differ on whether a machine can read those, so its rules tell.

    One that reads a marker accepts as soon as it enters an accepting state. One that reads none accepts by leaving the
    input on the right in an accepting state.
    """

    states: tuple[str, ...]
    start: str
    accepting: frozenset[str]
    transitions: tuple[Shift, ...]

    def __post_init__(self) -> None:
        check_states(self, self.accepting)

    @cached_property
    def is_marked(self) -> bool:
        return any(edge.read in ENDS for edge in self.transitions)

    @cached_property
    def first_cell(self) -> int:
        """The head's first cell: 0, which holds ⊢, if the start state has a rule for it; else the next."""
        return 0 if (self.start, LEFT_END) in self.choices else 1

    @cached_property
    def choices(self) -> dict[tuple[str, Symbol], list[Shift]]:
        found: dict[tuple[str, Symbol], list[Shift]] = {}
        for edge in self.transitions:
            found.setdefault((edge.source, edge.read), []).append(edge)
        return found

    @property
    def clash(self) -> tuple[Shift, Shift] | None:
        return next(((edges[0], edges[1]) for edges in self.choices.values() if len(edges) > 1), None)


def run_two_way(machine: TwoWay, word: Word, budget: Budget) -> Run:
    """Runs the automaton on a word.

    Exact: there are only so many places, each a state and a cell. `loops` is said only of a run with no choice.
    """
    return _explore(machine, word, budget)[0]


def trace_two_way(machine: TwoWay, word: Word, budget: Budget) -> Trace:
    """A shortest accepting run, or else one that gets furthest; of a loop, up to the first place met again."""
    path, tape = _explore(machine, word, budget)[1], (LEFT_END, *word, RIGHT_END)
    steps = []
    for number in kept_numbers(len(path)):
        state, cell = path[number]
        low = max(cell - REACH, 0)
        steps.append(Step(number, (state,), tapes=(Tape(tape[low : cell + REACH + 1], cell - low, low),)))
    return Trace(tuple(steps))


def _explore(machine: TwoWay, word: Word, budget: Budget) -> tuple[Run, list[_Place]]:
    tape, last = (LEFT_END, *word, RIGHT_END), len(word) + 1
    queue: list[_Place] = [(machine.start, machine.first_cell)]
    parents: dict[_Place, _Place | None] = {queue[0]: None}
    branched, again, accepted = False, [], False
    budget.spend(4)
    for place in queue:
        state, cell = place
        if accepted := state in machine.accepting and (machine.is_marked or cell == last):
            break
        edges = machine.choices.get((state, tape[cell]), ())
        budget.spend(1 + len(edges))
        branched |= len(edges) > 1
        for edge in edges:
            to = cell + SHIFT[edge.move]
            if not 0 <= to <= last and edge.target not in machine.accepting:
                continue
            following = edge.target, min(max(to, 0), last)
            if following in parents:
                again = [following]
            else:
                parents[following] = place
                queue.append(following)
    loops = bool(again) and not branched and not accepted
    path = path_to(place, parents) + (again if loops else [])
    return Run("accept" if accepted else "loops" if loops else "reject", steps=len(path) - 1), path


def two_way_edits(machine: TwoWay, alphabet: Alphabet) -> Iterator[Edit[TwoWay]]:
    """The automata one small change away."""
    symbols = (*alphabet, *ENDS) if machine.is_marked else alphabet

    def varied(edge: Shift) -> Iterator[Shift]:
        yield from (edge._replace(move=move) for move in DIRECTIONS)
        yield from (edge._replace(read=symbol) for symbol in symbols)

    gaps = (pair for pair in product(machine.states, symbols) if pair not in machine.choices)
    return transition_edits(
        machine, varied, (Shift(*gap, to, move) for gap in gaps for to in machine.states for move in DIRECTIONS)
    )
