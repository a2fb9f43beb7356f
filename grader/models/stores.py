"""Two-way automata, transducers, machines with two stacks or a queue, enumerators and computing grammars as sides."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from random import Random

from grader.models.effort import Effort
from grader.models.info import DEFAULT_STEPS
from grader.models.semantics import ACCEPT, REJECT, UNFINISHED, Semantics
from grader.models.turing import quick_steps
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.slices import AutomatonSlices
from grader.theory.further.models import Further
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.cover import Paths
from grader.theory.regular.fst import Fst, run_fst, trace_fst
from grader.theory.regular.shepherdson import to_dfa
from grader.theory.regular.two_way import TwoWay, run_two_way, trace_two_way
from grader.theory.run import Run
from grader.theory.slices.graph import MAX_LENGTH, Slices
from grader.theory.trace import Trace
from grader.theory.turing.enumerator import (
    Enumerator,
    Listing,
    list_words,
    prints_no_more,
    run_enumerator,
    trace_enumerator,
)
from grader.theory.turing.function_grammar import Derived, Deriver, FunctionGrammar, checked_output, naive_outputs
from grader.theory.turing.members import find_members
from grader.theory.turing.stores import StoreMachine
from grader.theory.turing.stores_fast import StoreRunner
from grader.theory.turing.stores_naive import never_accepts, run_stores, trace_stores, used_moves
from grader.theory.turing.traces import trace_derivation
from grader.theory.turing.usage import used_rules
from grader.theory.words import Alphabet, Word

_ONE_SEARCH = 100_000
"""The most for one word, where the search may never end."""
_GUESSES, _LONGEST_GUESS = 300, 60


def further_side(value: Further, alphabet: Alphabet, effort: Effort, steps: int) -> Semantics:
    match value:
        case TwoWay():
            return TwoWaySemantics(value, alphabet, effort)
        case Fst():
            return FstSemantics(value, alphabet, effort)
        case StoreMachine():
            return StoreSemantics(value, alphabet, effort, steps)
        case Enumerator():
            return EnumeratorSemantics(value, alphabet, effort, steps)
        case FunctionGrammar():
            return FunctionGrammarSemantics(value, alphabet, effort)


def _shared_out(
    words: Sequence[Word], budget: Budget, most: Callable[[Word], int], run: Callable[[Word, Budget], Run]
) -> list[Run]:
    """Each word within a share of its own, so that an endless search leaves something for the words after it."""
    runs = []
    for word in words:
        share, found = Budget(min(budget.left, most(word))), UNFINISHED
        if share.limit > 0:
            with suppress(OutOfBudget):
                found = run(word, share)
            budget.left -= min(share.spent, share.limit)
        runs.append(found)
    return runs


class TwoWaySemantics(Semantics):
    def __init__(self, value: TwoWay, alphabet: Alphabet, effort: Effort) -> None:
        super().__init__(alphabet, effort)
        self.value = value

    @cached_property
    def automaton(self) -> Automaton | None:
        try:
            return to_dfa(self.value, self.alphabet, Budget(self.effort.convert * 3)).to_automaton()
        except OutOfBudget:
            return None

    def slices(self) -> Slices | None:
        return AutomatonSlices(self.automaton, self.alphabet) if self.automaton else None

    def run_fast(self, word: Word, budget: Budget) -> Run:
        """Without its steps, which no limit binds."""
        return ACCEPT if run_two_way(self.value, word, budget).outcome == "accept" else REJECT

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        return run_two_way(self.value, word, budget)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_two_way(self.value, word, budget)


class FstSemantics(Semantics):
    def __init__(self, value: Fst, alphabet: Alphabet, effort: Effort) -> None:
        super().__init__(alphabet, effort)
        self.value = value

    @cached_property
    def outlines(self) -> Sequence[tuple[Paths, bool]]:
        return [(Paths(self.value.inputs), False)]

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        return run_fst(self.value, word, budget)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_fst(self.value, word, budget)


class StoreSemantics(Semantics):
    def __init__(self, value: StoreMachine, alphabet: Alphabet, effort: Effort, steps: int) -> None:
        super().__init__(alphabet, effort)
        self.value = value
        self._one_word = max(_ONE_SEARCH, 10 * steps)

    @cached_property
    def _runner(self) -> StoreRunner:
        return StoreRunner(self.value)

    @cached_property
    def outlines(self) -> Sequence[tuple[Paths, bool]]:
        machine, symbols = self.value, frozenset(self.alphabet)
        reads = (edge.pop[0] if machine.loaded else edge.read for edge in machine.transitions)
        edges = tuple(
            Edge(edge.source, tuple(filter(symbols.__contains__, read)), edge.target)
            for edge, read in zip(machine.transitions, reads, strict=True)
        )
        return [(Paths(Automaton(machine.states, machine.start, machine.accepting, edges)), False)]

    def runs(self, words: Sequence[Word], budget: Budget, steps: int = DEFAULT_STEPS) -> list[Run]:
        most = _ONE_SEARCH // 5 if len(words) > 1 else self._one_word
        return _shared_out(words, budget, lambda _: most, lambda word, share: self._runner.run(word, steps, share))

    def tries(self, words: Sequence[Word], budget: Budget, steps: int) -> list[Run]:
        return _shared_out(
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
        part = used_moves(self.value, members, DEFAULT_STEPS, budget)
        return self if part == self.value else StoreSemantics(part, self.alphabet, self.effort, self._one_word // 10)

    def members(self, lengths: Sequence[int], known: Sequence[Word], rng: Random, budget: Budget) -> Iterator[Word]:
        def accepts(words: Sequence[Word]) -> list[bool]:
            return [run.outcome == "accept" for run in self.tries(words, budget, quick_steps(_LONGEST_GUESS))]

        members = find_members(accepts, self.alphabet, known, _LONGEST_GUESS, _GUESSES * self.effort.samples, rng)
        pools = {length: list(words) for length, words in groupby(members, key=len)}
        return self.drawn(lengths, lambda length: rng.choice(pools[length]) if length in pools else None)


class EnumeratorSemantics(Semantics):
    """It is run once, for the problem's `steps` and under a budget of its own. To accept a word is to print it."""

    def __init__(self, value: Enumerator, alphabet: Alphabet, effort: Effort, steps: int) -> None:
        super().__init__(alphabet, effort)
        self.value = value
        self.steps = steps

    @cached_property
    def listing(self) -> Listing:
        return list_words(self.value, self.steps, Budget(self.effort.testing))

    @cached_property
    def printed(self) -> list[Word]:
        """Those that are words over the alphabet."""
        return list(filter(frozenset(self.alphabet).issuperset, self.listing.words))

    @cached_property
    def automaton(self) -> Automaton | None:
        if not self.listing.halted or self.listing.overlong or sum(map(len, self.printed)) > self.effort.convert // 10:
            return None
        return Automaton(("p", "q"), "p", frozenset("q"), tuple(Edge("p", word, "q") for word in self.printed))

    def run_fast(self, word: Word, budget: Budget) -> Run:
        listing = self.listing
        if word in listing.words:
            return Run("accept", steps=listing.words[word])
        if len(word) > MAX_LENGTH or not (listing.halted or listing.steps == self.steps):
            return UNFINISHED
        return Run("reject" if listing.halted else "step-limit", steps=listing.steps)

    def fate(self, word: Word, budget: Budget) -> Run | None:
        return Run("never-accepts") if prints_no_more(self.value, self.listing, budget) else None

    def tries(self, words: Sequence[Word], budget: Budget, steps: int) -> list[Run]:
        """While new words keep coming, nothing is said of the lengths that it has not got past."""
        listing, reached = self.listing, max(map(len, self.printed), default=0)
        goes_on = not listing.halted and 2 * max(listing.words.values(), default=0) > listing.steps
        runs = zip(words, self.runs(words, budget), strict=True)
        return [UNFINISHED if goes_on and len(word) >= max(reached, 5) else run for word, run in runs]

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        return run_enumerator(self.value, word, self.steps, budget)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_enumerator(self.value, word, self.steps, budget)


class FunctionGrammarSemantics(Semantics):
    """An output that was derived stands, even if the search for a second one is cut short."""

    def __init__(self, value: FunctionGrammar, alphabet: Alphabet, effort: Effort) -> None:
        super().__init__(alphabet, effort)
        self.value = value
        self._deriver = Deriver(value)
        self.cut_lengths: set[int] = set()
        """Of the inputs so far on which that happened. Only an answer's are read: a reference's grow with use."""

    @cached_property
    def outlines(self) -> Sequence[tuple[Paths, bool]]:
        """One state, that reads the input symbols of each left side."""
        reads = (tuple(filter(frozenset(self.alphabet).__contains__, rule.left)) for rule in self.value.rules)
        return [(Paths(Automaton(("p",), "p", frozenset("p"), tuple(Edge("p", read, "p") for read in reads))), False)]

    def runs(self, words: Sequence[Word], budget: Budget, steps: int = DEFAULT_STEPS) -> list[Run]:
        if len(words) > 1:
            return self.tries(words, budget, steps)
        return _shared_out(words, budget, lambda _: _ONE_SEARCH, self.run_fast)

    def tries(self, words: Sequence[Word], budget: Budget, steps: int) -> list[Run]:
        return _shared_out(words, budget, lambda word: 1_500 + 20 * len(word) ** 2, self.run_fast)

    def run_fast(self, word: Word, budget: Budget) -> Run:
        derived = self._deriver.derive(word, budget)
        if derived.run.output is not None and not derived.complete:
            self.cut_lengths.add(len(word))
        return derived.run

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        """The search only proposes: its derivations are checked step by step, and its failure is searched again."""
        derived = self._derived(word, budget)
        for output, forms in derived.derivations.items():
            if checked_output(self.value, word, forms, budget) != output:
                raise ArithmeticError(f"no derivation of {output} from {word}")
        if derived.run.outcome == "reject" and naive_outputs(self.value, word, budget):
            raise ArithmeticError(f"an output for {word} was overlooked")
        return derived.run

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        derived = self._derived(word, budget)
        return trace_derivation(next(reversed(derived.derivations.values()), derived.stuck))

    def core(self, members: Sequence[Word], budget: Budget) -> Semantics:
        found = (forms for word in members for forms in self._deriver.derive(word, budget).derivations.values())
        rules = used_rules(self.value.rules, found, budget)
        if rules == self.value.rules:
            return self
        return FunctionGrammarSemantics(replace(self.value, rules=rules), self.alphabet, self.effort)

    def _derived(self, word: Word, budget: Budget) -> Derived:
        share = Budget(min(budget.left // 2, max(_ONE_SEARCH, 1_500 + 20 * len(word) ** 2)))
        derived = self._deriver.derive(word, share)
        budget.left -= min(share.spent, share.limit)
        return derived
