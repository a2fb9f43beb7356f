"""The naive simulator of a `StoreMachine`: every run at once, a step at a time."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Literal, NamedTuple

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.run import Run
from grader.theory.trace import REACH, Step, Trace, kept_numbers
from grader.theory.turing.stores import Letters, StoreMachine, StoreMove
from grader.theory.words import Word

_WATCHED = 256
"""A run with no choice is watched for a repeat while its stores hold no more than this."""


class _Configuration(NamedTuple):
    state: str
    read: int
    stores: tuple[str, ...]

    @property
    def size(self) -> int:
        return sum(map(len, self.stores))


_Path = tuple[_Configuration, "_Path | None"]
"""The last configuration, cut to what a trace shows, and the path before it."""


class _Runs:
    def __init__(self, machine: StoreMachine, word: Word, budget: Budget) -> None:
        self.machine, self.budget, self.letters = machine, budget, Letters()
        self.input, stores = machine.beginning(word)
        self.first = _Configuration(machine.start, 0, tuple(map(self.letters.spell, stores)))
        self.path: _Path = (self.first, None)
        """Of the run that accepted, or else of one that got furthest."""

    def accepts(self, now: _Configuration) -> bool:
        return now.read == len(self.input) and self.machine.accepts_in(now.state, empty=not any(now.stores))

    def following(self, now: _Configuration, edges: Iterable[StoreMove] = ()) -> Iterator[_Configuration]:
        """Where these moves lead, or else all that leave the state."""
        spell, queue = self.letters.spell, self.machine.has_queue
        for edge in edges or self.machine.leaving[now.state]:
            self.budget.spend(1 + (len(edge.read) + sum(map(len, edge.pop))) // 16)
            if self.input[now.read : now.read + len(edge.read)] != edge.read:
                continue
            if all(store.startswith(spell(pop)) for store, pop in zip(now.stores, edge.pop, strict=True)):
                self.budget.spend(3 + now.size // 1024 + sum(map(len, edge.push)) // 16)
                rests = zip(now.stores, map(len, edge.pop), map(spell, edge.push), strict=True)
                stores = tuple(old[cut:] + new if queue else new + old[cut:] for old, cut, new in rests)
                yield _Configuration(edge.target, now.read + len(edge.read), stores)

    def passed(self) -> list[_Configuration]:
        """The configurations of `path`, from the first on."""
        found: list[_Configuration] = []
        path: _Path | None = self.path
        while path is not None:
            found.append(path[0])
            path = path[1]
        return found[::-1]

    def search(self, steps: int) -> Run:
        level: list[tuple[_Configuration, _Path]] = [(self.first, self.path)]
        seen, branched = {self.first}, False
        for step in range(steps + 1):
            if found := next((path for now, path in level if self.accepts(now)), None):
                self.path = found
                return Run("accept", steps=step)
            furthest = max(level, key=lambda item: item[0].read)[1]
            self.path = furthest if furthest[0].read >= self.path[0].read else self.path
            reached = [(new, (_cut(new), path)) for now, path in level for new in self.following(now)]
            if len(reached) > 1 and not branched:
                seen, branched = {level[0][0]}, True
            level = []
            for new, path in reached:
                if not branched and new.size > _WATCHED:
                    level.append((new, path))
                elif new not in seen:
                    self.budget.spend(new.size // 32)
                    seen.add(new)
                    level.append((new, path))
                elif not branched:
                    self.path = path
                    return Run("loops", steps=step + 1)
            if not level:
                return Run("reject", steps=step)
        return Run("step-limit", steps=steps)


def _cut(now: _Configuration) -> _Configuration:
    return now if now.size <= REACH else now._replace(stores=tuple(store[: REACH + 1] for store in now.stores))


def run_stores(machine: StoreMachine, word: Word, steps: int, budget: Budget) -> Run:
    """Runs the machine on a word.

    `loops` is said only of a run that had no choice. Where there were several and none accepts, it is `reject`.
    """
    return _Runs(machine, word, budget).search(steps)


def trace_stores(machine: StoreMachine, word: Word, steps: int, budget: Budget) -> Trace:
    """The trace of a run, as far as the budget lasts. A long store is cut short with …"""
    runs, outcome = _Runs(machine, word, budget), None
    with suppress(OutOfBudget):
        outcome = runs.search(steps).outcome
    passed, kept = runs.passed(), []
    for number in kept_numbers(len(passed)):
        state, read, stores = passed[number]
        words = tuple(runs.letters.word(store[:REACH]) + ("…",) * (len(store) > REACH) for store in stores)
        kept.append(Step(number, (state,), None if machine.loaded else min(read, len(word)), stores=words))
    stuck = outcome == "reject" and not machine.loaded and passed[-1].read < len(word)
    return Trace(tuple(kept), dies_at=passed[-1].read if stuck else None)


def endless_run(machine: StoreMachine, word: Word, steps: int, budget: Budget) -> Literal["loops", "step-limit"] | None:
    """How some run fails to halt, even if another accepts. Depth first; raises OutOfBudget."""
    runs = _Runs(machine, word, budget)
    on_path, halting = {runs.first: runs.following(runs.first)}, set()
    while on_path:
        now = next(reversed(on_path))
        new = None if runs.accepts(now) else next(on_path[now], None)
        if new is None:
            halting.add(on_path.popitem()[0])
        elif new in on_path:
            return "loops"
        elif len(on_path) > steps:
            return "step-limit"
        elif new not in halting:
            budget.spend(2 + new.size // 128)
            on_path[new] = runs.following(new)
    return None


def never_accepts(machine: StoreMachine, word: Word, budget: Budget) -> bool:
    """Whether no run could accept even if it might pop, at any time, any symbol that some run has stored.

    False says nothing. Raises OutOfBudget.
    """
    unread, stores = machine.beginning(word)
    stored, met, size = [set(store) for store in stores], [(machine.start, 0)], None
    seen = set(met)
    while size != (size := sum(map(len, stored))):
        for state, at in met:
            if at == len(unread) and machine.accepts_in(state, empty=True):
                return False
            budget.spend(1 + 2 * len(machine.leaving[state]))
            for edge in machine.leaving[state]:
                if unread[at : at + len(edge.read)] == edge.read and all(map(set.issuperset, stored, edge.pop)):
                    stored = list(map(set.union, stored, edge.push))
                    if (reached := (edge.target, at + len(edge.read))) not in seen:
                        seen.add(reached)
                        met.append(reached)
    return True


def used_moves(machine: StoreMachine, words: Iterable[Word], steps: int, budget: Budget) -> StoreMachine:
    """The machine with only the states and stored symbols of its accepting runs on the words.

    A move that spells out several symbols stands for several states, so it stays only if such a run makes it.
    """
    states, made = {machine.start}, set[StoreMove]()
    with suppress(OutOfBudget):
        for word in words:
            runs = _Runs(machine, word, budget)
            if len(made) < len(machine.transitions) and runs.search(steps).outcome == "accept":
                for now, new in pairwise(runs.passed()):
                    states.add(new.state)
                    made.update(edge for edge in machine.leaving[now.state] if _makes(runs, edge, now, new))
    symbols = {symbol for edge in made for push in edge.push for symbol in push}

    def stays(edge: StoreMove) -> bool:
        short = len(edge.read) <= 1 and max(map(len, edge.pop + edge.push)) <= 2
        pushed = {symbol for push in edge.push for symbol in push}.difference(edge.read, *edge.pop)
        return edge in made or (short and {edge.source, edge.target} <= states and pushed <= symbols)

    return replace(machine, transitions=tuple(filter(stays, machine.transitions)))


def _makes(runs: _Runs, edge: StoreMove, now: _Configuration, new: _Configuration) -> bool:
    """Whether the move leads from the one to the other, as far as their stores were kept."""
    shown = REACH // 2
    return any(
        found[:2] == new[:2] and [store[:shown] for store in found.stores] == [store[:shown] for store in new.stores]
        for found in runs.following(now, [edge])
    )
