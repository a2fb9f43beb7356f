"""Machines with two stacks or with a queue: `two-stack` and `queue`."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from random import Random
from typing import Any

from grader.messages import Message
from grader.models.info import DEFAULT_STEPS
from grader.models.model import MachineParts, Model
from grader.models.pda import store_conventions, store_settings
from grader.models.semantics import MAX_SEARCH, CountingMove, Semantics, quick_steps, run_each
from grader.notation.machines.reader import read_machine
from grader.notation.machines.stores import read_stores, store_rules, write_stores
from grader.notation.machines.write import show_with
from grader.notation.parsed import Context, ModelName, Parsed
from grader.notation.words import show_word
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.cover import Paths
from grader.theory.run import Endless, Run
from grader.theory.trace import Step, Trace
from grader.theory.turing.members import find_members
from grader.theory.turing.stores import StoreMachine, StoreMove, store_edits
from grader.theory.turing.stores_fast import StoreRunner
from grader.theory.turing.stores_naive import endless_run, never_accepts, run_stores, trace_stores, used_moves
from grader.theory.words import Symbol, Word

_GUESSES, _LONGEST_GUESS = 300, 60


class StoreSemantics(Semantics):
    value: StoreMachine
    searches = True

    @cached_property
    def _runner(self) -> StoreRunner:
        return StoreRunner(self.value)

    @cached_property
    def state_automata(self) -> Sequence[tuple[Paths, bool]]:
        machine, symbols = self.value, frozenset(self.alphabet)
        reads = (edge.pop[0] if machine.loaded else edge.read for edge in machine.transitions)
        edges = tuple(
            Edge(edge.source, tuple(filter(symbols.__contains__, read)), edge.target)
            for edge, read in zip(machine.transitions, reads, strict=True)
        )
        return [(Paths(Automaton(machine.states, machine.start, machine.accepting, edges)), False)]

    def counting_moves(self) -> Sequence[CountingMove]:
        return [
            CountingMove(move.source, move.target, max(map(len, (move.read, *move.pop))), ((move.read, move.pop),))
            for move in self.value.transitions
        ]

    def runs(self, words: Sequence[Word], budget: Budget, steps: int = DEFAULT_STEPS) -> list[Run]:
        most = MAX_SEARCH // 5 if len(words) > 1 else max(MAX_SEARCH, 10 * self.steps)
        return run_each(words, budget, lambda _: most, lambda word, share: self._runner.run(word, steps, share))

    def tries(self, words: Sequence[Word], budget: Budget, steps: int) -> list[Run]:
        return run_each(
            words, budget, lambda word: 200 + 10 * len(word) ** 2, lambda w, share: self._runner.run(w, steps, share)
        )

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        return run_stores(self.value, word, steps, budget)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_stores(self.value, word, steps, budget)

    def fate(self, word: Word, budget: Budget) -> Run | None:
        with suppress(OutOfBudget):
            return Run("never-accepts") if never_accepts(self.value, word, budget) else None
        return None

    def core(self, members: Sequence[Word], budget: Budget) -> Semantics:
        return self.with_value(used_moves(self.value, members, DEFAULT_STEPS, budget))

    def members(self, lengths: Sequence[int], known: Sequence[Word], rng: Random, budget: Budget) -> Iterator[Word]:
        def accepts(words: Sequence[Word]) -> list[bool]:
            return [run.outcome == "accept" for run in self.tries(words, budget, quick_steps(_LONGEST_GUESS))]

        members = find_members(accepts, self.alphabet, known, _LONGEST_GUESS, _GUESSES * self.effort.samples, rng)
        return self.guessed_members(lengths, members, rng)

    @property
    def branches(self) -> bool:
        return self.value.clash is not None

    def endless_run(self, word: Word, steps: int, budget: Budget) -> Endless | None:
        with suppress(OutOfBudget):
            return endless_run(self.value, word, steps, budget)
        return None

    def describe_end(self, word: Word, run: Run, last: Step) -> Message | None:
        if run.outcome not in ("accept", "reject"):
            return None
        shown, state, (first, *second) = self.show(word), last.states[0], map(show_word, last.stores)
        if second:
            return Message.of("run-ends.stacks", word=shown, state=state, first=first, second=second[0])
        return Message.of("run-ends.queue", word=shown, state=state, first=first)


def _read(text: str, names: Sequence[ModelName], context: Context) -> Parsed:
    return read_machine(text, names[-1], context, partial(read_stores, model=names[-1]))


def _inputs(machine: StoreMachine) -> Iterator[Symbol]:
    words = (move.pop[0] if machine.loaded else move.read for move in machine.transitions)
    return (symbol for word in words for symbol in word if symbol != machine.end_marker)


def _transition_json(move: StoreMove) -> dict[str, Any]:
    second = {"pop2": move.pop[1], "push2": move.push[1]} if move.pop[1:] else {}
    return {**move._asdict(), "pop": move.pop[0], "push": move.push[0], **second}


def _convention_matters(machine: StoreMachine, name: str, wanted: str) -> bool:
    """Whether its own convention lets it do other things.

    False where its end marker or what its stores start with is only the teacher's under another name.
    """
    return not wanted if name == "pda_end_marker" else any(len(store) != bool(wanted) for store in machine.stores)


MODEL = Model[StoreMachine](
    read=_read,
    write=write_stores,
    semantics=StoreSemantics,
    inputs=_inputs,
    machine=MachineParts[StoreMachine](
        conflict=lambda machine: machine.clash,
        show_transition=partial(show_with, store_rules),
        transition_json=_transition_json,
        settings=lambda machine, usual: store_settings(machine, machine.stores, usual, machine.loaded),
    ),
    edits=lambda machine, scope: store_edits(machine, scope.alphabet),
    own_conventions=lambda machine: {} if machine.loaded else store_conventions(machine, machine.stores),
    convention_matters=_convention_matters,
)
