"""The one run of a deterministic machine."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.machine import SHIFT
from grader.theory.run import Run
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.turing.naive.rules import choices_of, first_tape, halting, refusal
from grader.theory.words import Symbol, Word

MAX_CELLS = 1_500_000
STRIDE = 4096
"""The most steps between two looks at the budget and the memory."""

Action = tuple[str, tuple[tuple[int, Symbol, int], ...]]
"""The next state, and for each tape its number, what to write and how far to move."""


class Simulation:
    """A configuration that moves on: by the machine's first rule for what it sees, or along a path of rules."""

    def __init__(self, machine: TuringMachine, word: Word, path: Iterable[Transition] | None = None) -> None:
        cells, head = first_tape(machine, word)
        self.machine = machine
        self.state = machine.start
        self.steps = 0
        self.tapes: list[dict[int, Symbol]] = [dict(enumerate(cells)), *({} for _ in range(1, machine.tapes))]
        self.heads = [head] + [0] * (machine.tapes - 1)
        self.scanned = [cells[head]] + [machine.blank] * (machine.tapes - 1)
        self.bumps = [0] * machine.tapes
        self.action: Callable[[tuple[str, Word]], Action | None]
        if path is None:
            self.action = {seen: _action(rules[0]) for seen, rules in choices_of(machine).items()}.get
        else:
            actions = map(_action, path)
            self.action = lambda _: next(actions, None)

    def advance(self, count: int) -> Run | None:
        """Take that many steps; or fewer, and say how the run ended."""
        tapes, heads, scanned, lookup = self.tapes, self.heads, self.scanned, self.action
        blank, kind = self.machine.blank, self.machine.tape
        for _ in range(count):
            action = lookup((self.state, tuple(scanned)))
            if action is None:
                return self.ending()
            for number, symbol, shift in action[1]:
                cells, head = tapes[number], heads[number]
                cells[head] = symbol
                head += shift
                if head < 0 and kind != "two-way":
                    if kind == "one-way-hang":
                        return Run("hangs", steps=self.steps)
                    head = 0
                    self.bumps[number] += 1
                heads[number] = head
                scanned[number] = cells.get(head, blank)
            self.state = action[0]
            self.steps += 1
        return None

    def ending(self) -> Run:
        """How the run ends, where no rule applies."""
        machine, cells, head = self.machine, self.tapes[0], self.heads[0]
        if self.state not in machine.accepting:
            return Run(refusal(machine, self.state), steps=self.steps)
        low, high = min(head, min(cells)), max(head, max(cells))
        outcome, output = halting(machine, [cells.get(at, machine.blank) for at in range(low, high + 1)], head - low)
        return Run(outcome, output, self.steps)


def _action(rule: Transition) -> Action:
    return rule.target, tuple((tape, rule.write[tape], SHIFT[move]) for tape, move in enumerate(rule.move))


def follow(machine: TuringMachine, word: Word, steps: int, budget: Budget) -> Run:
    """Run for at most `steps`. From steps 16, 32, 64, … on, watch an eighth as many and 8 more for a recurrence."""
    simulation = Simulation(machine, word)
    with suppress(OutOfBudget):
        budget.spend(10 + 2 * len(machine.transitions) + len(word) // 4)
        mark = 16
        while simulation.steps < steps:
            if simulation.steps < mark:
                ending = _stride(simulation, min(mark, steps), budget)
            else:
                ending = _watch(simulation, min(mark + mark // 8 + 8, steps), budget)
                mark *= 2
            if ending:
                return ending
            if sum(map(len, simulation.tapes)) > MAX_CELLS:
                raise OutOfBudget
        stuck = simulation.action((simulation.state, tuple(simulation.scanned))) is None
        return simulation.ending() if stuck else Run("step-limit", steps=steps)
    return Run("unfinished", steps=simulation.steps)


def _stride(simulation: Simulation, until: int, budget: Budget) -> Run | None:
    weight, before = (simulation.machine.tapes + 1) // 2, simulation.steps
    ending = simulation.advance(min(until - before, STRIDE, budget.left // weight + 1))
    budget.spend((simulation.steps - before) * weight)
    return ending


def _watch(simulation: Simulation, until: int, budget: Budget) -> Run | None:
    state, scanned = simulation.state, list(simulation.scanned)
    marks = [_Mark(simulation, number, budget) for number in range(simulation.machine.tapes)]
    while simulation.steps < until:
        budget.spend(1 + len(marks))
        if ending := simulation.advance(1):
            return ending
        for mark in marks:
            mark.follow()
        same = simulation.state == state and simulation.scanned == scanned
        if same and all(map(_Mark.may_recur, marks)) and all(map(_Mark.recurs, marks)):
            return Run("loops", steps=simulation.steps)
    return None


class _Mark:
    """One tape as it was at some step, and the cells that its head has been on since.

    If the state is the same again, and on each tape all that the head can come to see is the same relative to the
    head, then the steps between are repeated for ever. A head that is back in its place will see only the cells that it
    has seen. One that has moved on will see those and all that lies ahead, provided that it never met the left end.
    """

    def __init__(self, simulation: Simulation, number: int, budget: Budget) -> None:
        self.simulation, self.number, self.budget = simulation, number, budget
        self.blank = simulation.machine.blank
        self.now = simulation.tapes[number]
        budget.spend(1 + len(self.now) // 8)
        self.then = {at: symbol for at, symbol in self.now.items() if symbol != self.blank}
        self.head = self.low = self.high = simulation.heads[number]
        self.first, self.last = min(self.then, default=self.head), max(self.then, default=self.head)
        self.bumps = simulation.bumps[number]
        self.shift = 0

    def follow(self) -> None:
        head = self.simulation.heads[self.number]
        self.shift = head - self.head
        if head < self.low:
            self.low = head
        elif head > self.high:
            self.high = head

    def may_recur(self) -> bool:
        """The loop tests that need no scan: the left end, and whether the far end of the writing has moved with the
        head.
        """
        if self.shift > 0:
            unbumped = self.bumps == self.simulation.bumps[self.number]
            return unbumped and (self.last < self.low or (self._kept(self.last) and self._kept(self.last + 1)))
        if self.shift < 0:
            endless = self.simulation.machine.tape == "two-way"
            return endless and (self.first > self.high or (self._kept(self.first) and self._kept(self.first - 1)))
        return True

    def recurs(self) -> bool:
        if self.shift < 0:
            cells = range(min(self.first, self.low - self.shift), self.high + 1)
        else:
            cells = range(max(self.last, self.high - self.shift) if self.shift else self.high, self.low - 1, -1)
        kept = next((count for count, at in enumerate(cells) if not self._kept(at)), len(cells))
        self.budget.spend(1 + kept // 4)
        return kept == len(cells)

    def _kept(self, at: int) -> bool:
        return self.then.get(at, self.blank) == self.now.get(at + self.shift, self.blank)
