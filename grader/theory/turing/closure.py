"""Proofs that a Turing machine never halts on a word, or never accepts it, where no configuration repeats.

Each side of a head is a stack. Stacks that agree in their top few symbols are taken for one, and a pop may uncover
whatever was ever covered by those symbols. That leaves finitely many configurations, among which are all the real ones.
If none of them accepts, then no run does. This settles most machines that sweep, copy or count for ever.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import product
from typing import Literal

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.machine import Direction
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.naive.one_run import Simulation
from grader.theory.turing.naive.rules import choices_of
from grader.theory.words import Symbol, Word

Fate = Literal["loops", "never-accepts"]

_Stack = tuple[Symbol | int | None, ...]
"""Its top symbols. A number after the first keeps a cell apart from all others, and None ends the tape."""
_Tape = tuple[_Stack, Symbol, _Stack]
_LEFT_END: _Stack = (None,)

_HEAD_START = 1_000
"""A deterministic machine may need these steps to get past the part of its run that depends on exact counts."""


def fate_on(machine: TuringMachine, word: Word, budget: Budget) -> Fate | None:
    """What can be proved of all its runs on the word. A unit is about a microsecond; never raises."""
    simulation = Simulation(machine, word)
    fate = _closed(simulation, (1, 2), budget, exact=True)
    if fate != "loops" and machine.is_deterministic and simulation.advance(_HEAD_START) is None:
        budget.left -= _HEAD_START * machine.tapes
        return fate_from(simulation, budget) or fate
    return fate


def fate_from(simulation: Simulation, budget: Budget) -> Fate | None:
    """What can be proved of a run that has come this far."""
    return _closed(simulation, (1, 2, 4, 7), budget, exact=False)


def _closed(simulation: Simulation, widths: Iterable[int], budget: Budget, *, exact: bool) -> Fate | None:
    fate = None
    for width in widths:
        share = Budget(max(budget.left // 3, 0))
        with suppress(OutOfBudget):
            fate = _Closure(simulation.machine, width, share).fate(simulation, exact=exact) or fate
        budget.left -= share.spent
        if fate == "loops":
            break
    return fate


class _Closure:
    def __init__(self, machine: TuringMachine, width: int, budget: Budget) -> None:
        self._machine, self._width, self._budget = machine, width, budget
        self._blanks: _Stack = (machine.blank, None)
        self._below: list[dict[_Stack, dict[_Stack, None]]] = [
            {self._blanks: {self._blanks: None}} for _ in range(2 * machine.tapes)
        ]
        """For the left and the right side of each tape: what has lain under the top of each stack."""
        self._grew = False

    def fate(self, simulation: Simulation, *, exact: bool) -> Fate | None:
        """What can be proved of the run.

        With `exact`, the cells that the tapes now hold keep their order until they are read.
        """
        machine, choices, halts = self._machine, choices_of(self._machine), False
        self._budget.spend(len(machine.transitions) // 2)
        first = simulation.state, tuple(self._laid_out(simulation, tape, exact) for tape in range(machine.tapes))
        met, seen = [first], {first}
        self._grew = True
        while self._grew:
            self._grew = False
            for state, tapes in met:
                if state in machine.accepting:
                    return None
                rules = choices.get((state, tuple([scanned for _, scanned, _ in tapes])), ())
                halts |= not rules
                for rule in rules:
                    moves = zip(range(machine.tapes), tapes, rule.write, rule.move, strict=True)
                    options = [list(self._moved(*move)) for move in moves]
                    halts |= not all(options)
                    self._budget.spend(4 * machine.tapes)
                    for moved in product(*options):
                        self._budget.spend(machine.tapes)
                        if (reached := (rule.target, moved)) not in seen:
                            seen.add(reached)
                            met.append(reached)
        return "never-accepts" if halts else "loops"

    def _laid_out(self, simulation: Simulation, tape: int, exact: bool) -> _Tape:
        cells, head, blank = simulation.tapes[tape], simulation.heads[tape], self._machine.blank
        low, high = min(0, head, *cells), max(0, head, *cells)
        self._budget.spend(high - low)
        stacks = [self._blanks if self._machine.tape == "two-way" else _LEFT_END, self._blanks]
        for side, places in enumerate((range(low, head), range(high, head, -1))):
            for at in places:
                stacks[side] = self._pushed(2 * tape + side, cells.get(at, blank), stacks[side], at if exact else None)
        return stacks[0], cells.get(head, blank), stacks[1]

    def _pushed(self, side: int, symbol: Symbol, stack: _Stack, place: int | None = None) -> _Stack:
        if stack == self._blanks and symbol == self._machine.blank:
            return stack
        higher = (symbol, *stack)[: self._width] if place is None else (symbol, place)
        below = self._below[side].setdefault(higher, {})
        self._grew |= stack not in below
        below[stack] = None
        return higher

    def _moved(self, tape: int, now: _Tape, symbol: Symbol, move: Direction) -> Iterator[_Tape]:
        """Each tape that the move may leave; none if the head falls off."""
        left, _, right = now
        if move == "R":
            left = self._pushed(2 * tape, symbol, left)
            yield from ((left, str(right[0]), rest) for rest in self._below[2 * tape + 1][right])
        elif move == "L" and left != _LEFT_END:
            right = self._pushed(2 * tape + 1, symbol, right)
            yield from ((rest, str(left[0]), right) for rest in self._below[2 * tape][left])
        elif move == "S" or self._machine.tape != "one-way-hang":
            yield left, symbol, right
