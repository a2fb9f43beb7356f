"""The triple construction, built on demand so that only reachable, productive triples ever exist.

The variable [p, γ, q] derives what the machine can read from state p while it pops exactly γ and ends in q. A *goal* is
a pair (p, γ), and its *ends* are the states q found so far. O(|moves|·|states|³) at worst.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from grader.theory.budget import Budget
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.grammar import Form, Grammar, Rule, Variable
from grader.theory.words import Word

State = Hashable
Goal = tuple[State, int]
"""The second is a stack word, by its number."""
Triple = tuple[Goal, State]

_BOTTOM = ""
"""Lies under the stack. No symbol is the empty string."""
_NOTHING = 0
"""The number of the empty stack word."""
_DRAIN, _DONE = "drain", "done"
"""States of the construction. The machine's own are tuples."""


class _Step(NamedTuple):
    read: Word
    target: State
    push: Word


class _Use(NamedTuple):
    """A rule of `goal` that waits for another goal to end: `before`, that goal's triple, then one that pops `rest`."""

    goal: Goal
    before: tuple[str | Triple, ...]
    rest: int


class Triples:
    def __init__(self, pda: Pda, budget: Budget) -> None:
        self._budget = budget
        self._steps: dict[tuple[State, str | None], list[_Step]] = defaultdict(list)
        """By state and popped symbol; under None, those that pop nothing."""
        self._stacks: list[tuple[str, int]] = [(_BOTTOM, _NOTHING)]
        """Each stack word as its top and the number of the rest."""
        self._numbers: dict[tuple[str, int], int] = {}
        self._ends: dict[Goal, list[State]] = {}
        self._uses: dict[Goal, list[_Use]] = defaultdict(list)
        self._rules: dict[Triple, list[tuple[str | Triple, ...]]] = {}
        self._unopened: list[Goal] = []
        self._unannounced: list[Triple] = []
        self._matches: list[tuple[_Use, Triple]] = []
        self._add_steps(pda)
        self._start = (pda.start, pda.end_marker is None), self._stack((*pda.start_stack, _BOTTOM), _NOTHING)
        self._saturate()

    def grammar(self) -> Grammar:
        """The rules of the triples that an accepting run uses."""
        queue: list[Triple] = [(self._start, _DONE)]
        variables = {queue[0]: Variable("T0")}
        rules: dict[Rule, None] = {}
        for triple in queue:
            for body in self._rules.get(triple, ()):
                self._budget.spend(3 + len(body))
                for item in body:
                    if not isinstance(item, str) and item not in variables:
                        variables[item] = Variable(f"T{len(variables)}")
                        queue.append(item)
                right: Form = tuple([item if isinstance(item, str) else variables[item] for item in body])
                rules[Rule((variables[triple],), right)] = None
        return Grammar(variables[queue[0]], tuple(rules))

    def _add_steps(self, pda: Pda) -> None:
        """Adds moves that pop one symbol at most, and acceptance as popping the bottom into `_DONE`."""
        for index, move in enumerate(pda.transitions):
            self._budget.spend(2 + 2 * len(move.pop) + len(move.read) // 16)
            for was_past, read, past in _readings(move, pda.end_marker):
                source: State = (move.source, was_past)
                for place, symbol in enumerate(move.pop[:-1]):
                    halfway = (index, place, was_past, past)
                    self._steps[source, symbol].append(_Step((), halfway, ()))
                    source = halfway
                last = move.pop[-1] if move.pop else None
                self._steps[source, last].append(_Step(read, (move.target, past), move.push))
        self._budget.spend(len(pda.states))
        for state in pda.states:
            if pda.accept == "empty" or state in pda.accepting:
                if pda.accept == "final":
                    self._steps[(state, True), None].append(_Step((), _DRAIN, ()))
                else:
                    self._steps[(state, True), _BOTTOM].append(_Step((), _DONE, ()))

    def _stack(self, top: Word, rest: int) -> int:
        self._budget.spend(len(top))
        for symbol in reversed(top):
            below, rest = rest, self._numbers.setdefault((symbol, rest), len(self._stacks))
            if rest == len(self._stacks):
                self._stacks.append((symbol, below))
        return rest

    def _saturate(self) -> None:
        self._want(self._start)
        while self._unopened or self._unannounced or self._matches:
            if self._matches:
                use, triple = self._matches.pop()
                self._continue(use.goal, (*use.before, triple), triple[1], use.rest)
            elif self._unannounced:
                goal, end = triple = self._unannounced.pop()
                self._ends[goal].append(end)
                self._matches += [(use, triple) for use in self._uses[goal]]
            else:
                self._open(self._unopened.pop())

    def _want(self, goal: Goal) -> None:
        if goal not in self._ends:
            self._ends[goal] = []
            self._unopened.append(goal)

    def _open(self, goal: Goal) -> None:
        """Adds the ways to reach a goal.

        A word is popped as its top and then the rest; one symbol, by a step and then whatever that leaves.
        """
        self._budget.spend(2)
        state, stack = goal
        top, rest = self._stacks[stack]
        if rest != _NOTHING:
            self._wait((state, self._stack((top,), _NOTHING)), _Use(goal, (), rest))
        elif state == _DRAIN:
            self._continue(goal, (), _DONE if top == _BOTTOM else _DRAIN, _NOTHING)
        else:
            for popped, kept in ((top, _NOTHING), (None, stack)):
                for step in self._steps.get((state, popped), ()):
                    self._continue(goal, step.read, step.target, self._stack(step.push, kept))

    def _continue(self, goal: Goal, before: tuple[str | Triple, ...], state: State, stack: int) -> None:
        """After `before` the machine is in `state`, with `stack` left to pop for `goal`."""
        self._budget.spend(2 + len(before) // 16)
        if stack != _NOTHING:
            self._wait((state, stack), _Use(goal, before, _NOTHING))
        elif (goal, state) in self._rules:
            self._rules[goal, state].append(before)
        else:
            self._rules[goal, state] = [before]
            self._unannounced.append((goal, state))

    def _wait(self, goal: Goal, use: _Use) -> None:
        self._want(goal)
        self._uses[goal].append(use)
        self._budget.spend(len(self._ends[goal]) // 4)
        self._matches += [(use, (goal, end)) for end in self._ends[goal]]


def _readings(move: Move, marker: str | None) -> Iterator[tuple[bool, Word, bool]]:
    """The ways to take a move: whether the marker is behind it, what it reads of the word, and whether it is after."""
    if marker is None or not move.read:
        yield True, move.read, True
    if marker is not None:
        yield False, move.read, False
        if move.read[-1:] == (marker,):
            yield False, move.read[:-1], True
