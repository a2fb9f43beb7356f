"""All the runs of a nondeterministic machine, breadth first, each configuration once."""

from collections.abc import Iterator
from contextlib import suppress

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.machine import Direction
from grader.theory.run import Run
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.turing.naive.rules import choices_of, first_tape, halting, refusal
from grader.theory.words import Word

MAX_WORK = 3_000_000
"""All that a search makes it keeps, some 70 bytes for each unit of work."""

BLANK = "\0"
WORST_FIRST = ("step-limit", "loops", "hangs", "reject")

Tape = tuple[str, str]
"""The cells left of the head, and those from the head on, a character each. Endless blanks are left out."""

Configuration = tuple[str, tuple[Tape, ...]]


class Exploration:
    def __init__(self, machine: TuringMachine, word: Word, steps: int, budget: Budget) -> None:
        self.machine, self.steps, self.budget = machine, steps, budget
        self.choices = choices_of(machine)
        written = (symbol for rule in machine.transitions for symbol in rule.write)
        self.symbols = {chr(at): symbol for at, symbol in enumerate(dict.fromkeys((machine.blank, *word, *written)))}
        self.letters = {symbol: letter for letter, symbol in self.symbols.items()}
        cells, head = first_tape(machine, word)
        text = "".join(self.letters[symbol] for symbol in cells)
        tapes = (self._tape(text[:head], text[head:]), *[("", BLANK)] * (machine.tapes - 1))
        self.queue: list[Configuration] = [(machine.start, tapes)]
        self.numbers = {self.queue[0]: 0}
        self.origins: list[tuple[int, Transition]] = []
        """Whence and by which rule each configuration but the first was reached."""
        self.rejoins: dict[int, list[int]] = {}
        """The other edges: those that lead to a configuration already met."""
        self.drifts: dict[Transition, dict[int, Direction] | None] = {}
        self.current = self.depth = 0

    def run(self) -> Run:
        """Accept if some run does. If none does, the worst end that a run comes to."""
        outcomes = set()
        with suppress(OutOfBudget):
            for ending in self.endings():
                if ending.outcome == "accept":
                    return ending
                outcomes.add(ending.outcome)
            return Run(min(outcomes, key=WORST_FIRST.index), steps=self.depth)
        return Run("unfinished", steps=self.depth)

    def endings(self) -> Iterator[Run]:
        """How each run ends, the shortest first; last of all, whether some run goes round in a circle."""
        floor = self.budget.left - MAX_WORK
        self.budget.spend(10 + 2 * len(self.machine.transitions))
        level_end = 1
        for number, (state, tapes) in enumerate(self.queue):
            self.current = number
            if number == level_end:
                self.depth, level_end = self.depth + 1, len(self.queue)
            if self.budget.left < floor:
                raise OutOfBudget
            rules = self.choices.get((state, tuple([self.symbols[right[0]] for _, right in tapes])))
            if rules is None:
                yield self._stop(state, *tapes[0])
            elif self.depth == self.steps:
                yield Run("step-limit", steps=self.depth)
            else:
                for rule in rules:
                    if ending := self._apply(rule, tapes):
                        yield ending
        if self._has_cycle():
            yield Run("loops", steps=self.depth)

    def path(self) -> list[Transition]:
        """The rules of a shortest run to the configuration that was looked at last."""
        rules, number = [], self.current
        while number:
            number, rule = self.origins[number - 1]
            rules.append(rule)
        return rules[::-1]

    def _stop(self, state: str, left: str, right: str) -> Run:
        if state not in self.machine.accepting:
            return Run(refusal(self.machine, state), steps=self.depth)
        self.budget.spend(4 + len(left + right) // 8)
        outcome, output = halting(self.machine, [self.symbols[letter] for letter in left + right], len(left))
        return Run(outcome, output, self.depth)

    def _apply(self, rule: Transition, tapes: tuple[Tape, ...]) -> Run | None:
        if rule not in self.drifts:
            self.drifts[rule] = self._drift(rule)
        drift = self.drifts[rule]
        if drift is not None and all(not (tapes[at][1][1:] if drift[at] == "R" else tapes[at][0]) for at in drift):
            return Run("loops", steps=self.depth)
        moved = []
        for (left, right), symbol, move in zip(tapes, rule.write, rule.move, strict=True):
            self.budget.spend(5 + (len(left) + len(right)) // 64)
            right = self.letters[symbol] + right[1:]
            if move == "R":
                left, right = left + right[0], right[1:]
            elif move == "L" and (left or self.machine.tape == "two-way"):
                left, right = left[:-1], (left[-1:] or BLANK) + right
            elif move == "L" and self.machine.tape == "one-way-hang":
                return Run("hangs", steps=self.depth)
            moved.append(self._tape(left, right))
        reached = (rule.target, tuple(moved))
        number = self.numbers.setdefault(reached, len(self.queue))
        if number < len(self.queue):
            self.rejoins.setdefault(self.current, []).append(number)
        else:
            self.queue.append(reached)
            self.origins.append((self.current, rule))
        return None

    def _tape(self, left: str, right: str) -> Tape:
        return left.lstrip(BLANK) if self.machine.tape == "two-way" else left, right.rstrip(BLANK) or BLANK

    def _drift(self, rule: Transition) -> dict[int, Direction] | None:
        """The way of each head that moves, if over blanks this rule leaves no choice but to go on so for ever."""
        ways: dict[int, Direction] = {}
        met = set()
        while rule not in met:
            self.budget.spend(2 * self.machine.tapes)
            met.add(rule)
            for at, move in enumerate(rule.move):
                turns = move != "S" and ways.setdefault(at, move) != move
                if turns or (move == "L" and self.machine.tape != "two-way"):
                    return None
            seen = tuple(rule.write[at] if move == "S" else self.machine.blank for at, move in enumerate(rule.move))
            following = self.choices.get((rule.target, seen), [])
            if len(following) != 1:
                return None
            rule = following[0]
        return ways

    def _has_cycle(self) -> bool:
        """Whether some run comes back to a configuration.

        Take away configurations that nothing leads to; a cycle is what remains.
        """
        if not self.rejoins:
            return False
        edges = {source: list(targets) for source, targets in self.rejoins.items()}
        for target, (source, _) in enumerate(self.origins, 1):
            edges.setdefault(source, []).append(target)
        entries = [0] * len(self.queue)
        for targets in edges.values():
            for target in targets:
                entries[target] += 1
        free = [] if entries[0] else [0]
        for source in free:
            for target in edges.get(source, ()):
                entries[target] -= 1
                if not entries[target]:
                    free.append(target)
        return len(free) < len(self.queue)
