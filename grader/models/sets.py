"""Set-builder languages and functions as sides."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from random import Random

from grader.models.effort import Effort
from grader.models.semantics import ACCEPT, REJECT, Semantics
from grader.theory.budget import Budget
from grader.theory.regular.automaton import Automaton
from grader.theory.run import Run
from grader.theory.sets.function import TwoOutputs, WordFunction
from grader.theory.sets.language import SetLanguage
from grader.theory.sets.syntax import Expression
from grader.theory.slices.graph import Slices
from grader.theory.words import Alphabet, Word

_ONE_WORD = 5_000
"""The most that one input of a function may cost: an output too long for this is too long to test."""


class SetSemantics(Semantics):
    def __init__(self, value: SetLanguage, alphabet: Alphabet, effort: Effort) -> None:
        super().__init__(alphabet, effort)
        self.value = value

    @cached_property
    def automaton(self) -> Automaton | None:
        dfa = self.value.to_dfa(self.alphabet, Budget(self.effort.convert * 5))
        return dfa.to_automaton() if dfa else None

    @property
    def expressions(self) -> Sequence[Expression]:
        return [self.value.expression]

    def slices(self) -> Slices:
        return self.value.slices(self.alphabet)

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        return ACCEPT if self.value.contains(word, budget) else REJECT

    def members(self, lengths: Sequence[int], known: Sequence[Word], rng: Random, budget: Budget) -> Iterator[Word]:
        return self.drawn(lengths, lambda length: self.value.member(self.alphabet, length, rng, budget))


class FunctionSemantics(Semantics):
    """Accepts its domain, with an output."""

    def __init__(self, value: WordFunction, alphabet: Alphabet, effort: Effort) -> None:
        super().__init__(alphabet, effort)
        self.value = value

    @property
    def expressions(self) -> Sequence[Expression]:
        return [case.inputs for case in self.value.cases]

    def run_fast(self, word: Word, budget: Budget) -> Run:
        share = Budget(_ONE_WORD + 100 * len(word))
        run = self.confirm(word, budget=share)
        budget.spend(min(share.spent, share.limit))
        return run

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        try:
            output = self.value.apply(word, budget)
        except TwoOutputs as two:
            return Run("unfinished", conflicting_outputs=(two.first, two.second))  # No answer is held to either.
        return REJECT if output is None else Run("accept", output)
