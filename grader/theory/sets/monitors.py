"""Small deterministic machines that watch a word go by, each to decide one atom of a condition.

A formula is a condition in mid-word: True, False, a monitor with its state, or a connective over formulas. An atom
that is decided drops out, so that states which differ only in it become one.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Protocol

from grader.theory.regular.dfa import Dfa
from grader.theory.sets.arithmetic import COMPARISONS, INFINITY, NEGATED, may_hold
from grader.theory.sets.registers import TICK, Register, Weights

Formula = Any
"""A bool, `(monitor, state)`, `("not", formula)`, or `("and" | "or", formulas)`."""


class Monitor(Protocol):
    @property
    def finite(self) -> bool:
        """Whether it surely has finitely many states."""

    def read(self, state: Any, block: int, symbol: int) -> Formula: ...

    def enter(self, state: Any, block: int) -> Formula:
        """The formula that is left once the blocks before this one are over. Past the last block it gives a bool."""

    def verdict(self, state: Any) -> bool:
        """The verdict if the word ended here."""

    def need(self, state: Any, block: int, wanted: bool) -> int:
        """A lower bound on the symbols still to be read for this verdict."""


def joined(kind: str, formulas: Iterable[Formula]) -> Formula:
    deciding = kind == "or"
    undecided = []
    for formula in formulas:
        if formula is deciding:
            return deciding
        if formula is not (not deciding):
            undecided.append(formula)
    return (kind, tuple(undecided)) if len(undecided) > 1 else undecided[0] if undecided else not deciding


def negated(formula: Formula) -> Formula:
    return not formula if isinstance(formula, bool) else ("not", formula)


def changed(formula: Formula, change: Callable[[Monitor, Any], Formula]) -> Formula:
    if isinstance(formula, bool):
        return formula
    kind, rest = formula
    if not isinstance(kind, str):
        return change(kind, rest)
    if kind == "not":
        return negated(changed(rest, change))
    return joined(kind, [changed(part, change) for part in rest])


def need(formula: Formula, block: int, wanted: bool = True) -> int:
    if isinstance(formula, bool):
        return 0
    kind, rest = formula
    if not isinstance(kind, str):
        return int(kind.need(rest, block, wanted))
    if kind == "not":
        return need(rest, block, not wanted)
    return (max if (kind == "and") == wanted else min)([need(part, block, wanted) for part in rest])


def monitors_in(formula: Formula) -> list[Monitor]:
    if isinstance(formula, bool):
        return []
    kind, rest = formula
    if not isinstance(kind, str):
        return [kind]
    return [monitor for part in ([rest] if kind == "not" else rest) for monitor in monitors_in(part)]


def sinks(dfa: Dfa) -> dict[int, bool]:
    """The states that nothing leaves, and whether they accept."""
    return {state: state in dfa.accepting for state, row in enumerate(dfa.table) if set(row) <= {state}}


class DfaMonitor:
    """A monitor that decides whether a run of blocks spells a word of a minimal DFA."""

    finite = True

    def __init__(self, dfa: Dfa, blocks: range) -> None:
        self.dfa = dfa
        self.blocks = blocks
        self.sinks = sinks(dfa)

    def read(self, state: int, block: int, symbol: int) -> Formula:
        if symbol != TICK and block in self.blocks:
            state = self.dfa.table[state][symbol]
        return self.sinks.get(state, (self, state))

    def enter(self, state: int, block: int) -> Formula:
        return self.verdict(state) if block >= self.blocks.stop else self.sinks.get(state, (self, state))

    def verdict(self, state: int) -> bool:
        return state in self.dfa.accepting

    def need(self, state: int, block: int, wanted: bool) -> int:
        return 0


class Threshold:
    """A monitor that decides how a weighted sum of symbols and ticks compares with 0.

    It is decided once the sum can only move away.
    """

    def __init__(self, weights: Weights, comparison: str) -> None:
        self.weights = weights
        self.comparison = comparison
        self.rise, self.fall = [0] * (len(weights) + 1), [0] * (len(weights) + 1)
        """The most that one symbol, in this block or a later one, adds and takes away."""
        for block, (*symbols, tick) in reversed(list(enumerate(weights))):
            self.rise[block] = max(self.rise[block + 1], max([0, *symbols]) + max(tick, 0))
            self.fall[block] = max(self.fall[block + 1], -min([0, *symbols]) - min(tick, 0))
        self.finite = not (self.rise[0] and self.fall[0])

    def read(self, state: int, block: int, symbol: int) -> Formula:
        weight = self.weights[block][symbol]
        return self.enter(state + weight, block) if weight else (self, state)

    def enter(self, state: int, block: int) -> Formula:
        if self.rise[block] and self.fall[block]:
            return self, state
        reach = (-INFINITY if self.fall[block] else state, INFINITY if self.rise[block] else state)
        if not may_hold(self.comparison, reach, (0, 0)):
            return False
        return (self, state) if may_hold(NEGATED[self.comparison], reach, (0, 0)) else True

    def verdict(self, state: int) -> bool:
        return COMPARISONS[self.comparison](state, 0)

    def need(self, state: int, block: int, wanted: bool) -> int:
        if self.verdict(state) == wanted:
            return 0
        return abs(state) // ((self.fall if state > 0 else self.rise)[block] or 1)


class RegisterMonitor:
    """A monitor for any test of numbers that registers keep. It is made when the last of them is final."""

    def __init__(self, registers: list[Register], test: Callable[[tuple[int, ...]], bool]) -> None:
        self.registers = registers
        self.test = test
        self.start = tuple(register.start for register in registers)
        self.stop = max((register.stop for register in registers), default=0)
        self.finite = all(register.finite for register in registers)
        self._verdicts: dict[Hashable, bool] = {}

    def read(self, state: tuple[Any, ...], block: int, symbol: int) -> Formula:
        return self, tuple([r.read(part, block, symbol) for r, part in zip(self.registers, state, strict=True)])

    def enter(self, state: tuple[Any, ...], block: int) -> Formula:
        return self.verdict(state) if block >= self.stop else (self, state)

    def verdict(self, state: tuple[Any, ...]) -> bool:
        numbers = tuple(part[0] for part in state)
        if numbers not in self._verdicts:
            self._verdicts[numbers] = None not in numbers and self.test(numbers)
        return self._verdicts[numbers]

    def need(self, state: tuple[Any, ...], block: int, wanted: bool) -> int:
        return 0


class SomePrefix:
    """A monitor that decides whether some prefix of a run of blocks, or some proper one, meets a formula.

    Its state is that formula.
    """

    def __init__(self, formula: Formula, blocks: range, proper: bool) -> None:
        self.blocks = blocks
        self.proper = proper
        self.finite = all(monitor.finite for monitor in monitors_in(formula))

    def read(self, state: Formula, block: int, symbol: int) -> Formula:
        if symbol == TICK or block not in self.blocks:
            return self, state
        if self.proper and _met(state):
            return True
        return self.enter(changed(state, lambda monitor, inner: monitor.read(inner, block, symbol)), block)

    def enter(self, state: Formula, block: int) -> Formula:
        if self.verdict(state):
            return True
        return False if state is False or block >= self.blocks.stop else (self, state)

    def verdict(self, state: Formula) -> bool:
        return not self.proper and _met(state)

    def need(self, state: Formula, block: int, wanted: bool) -> int:
        return 0


def _met(formula: Formula) -> bool:
    return bool(changed(formula, lambda monitor, state: monitor.verdict(state)))
