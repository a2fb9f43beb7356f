"""Languages in set-builder notation: `set`."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from random import Random

from grader.models.model import Model
from grader.models.semantics import ACCEPT, REJECT, Semantics
from grader.notation.sets.reader import read_set
from grader.notation.sets.writer import write_set
from grader.theory.budget import Budget
from grader.theory.regular.automaton import Automaton
from grader.theory.run import Run
from grader.theory.sets.language import SetLanguage
from grader.theory.sets.syntax import Expression
from grader.theory.slices.graph import Slices
from grader.theory.words import Word


class SetSemantics(Semantics):
    value: SetLanguage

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


MODEL = Model[SetLanguage](
    read=lambda text, names, context: read_set(text, context),
    write=write_set,
    semantics=SetSemantics,
    inputs=lambda language: language.alphabet,
    size=lambda language: 0,
    idle_parts=lambda language: None,
)
