"""What finite automata and regular expressions share: a language that is run and compared as an automaton."""

from abc import abstractmethod
from functools import cached_property

from grader.models.semantics import ACCEPT, REJECT, Semantics
from grader.theory.budget import Budget
from grader.theory.contextfree.slices import AutomatonSlices
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.prepared import Prepared
from grader.theory.run import Run
from grader.theory.slices.graph import Slices
from grader.theory.words import Word


class RegularSemantics(Semantics):
    """A language that is given by an automaton, and so is compared exactly."""

    @property
    @abstractmethod
    def automaton(self) -> Automaton: ...

    @cached_property
    def _prepared(self) -> Prepared:
        return Prepared(self.automaton, self.alphabet)

    def slices(self) -> Slices:
        return AutomatonSlices(self.automaton, self.alphabet)

    def run_fast(self, word: Word, budget: Budget) -> Run:
        prepared = self._prepared
        states = prepared.start
        for symbol in word:
            states, work = prepared.step(states, self.alphabet.index(symbol))
            budget.spend(1 + work // 8)
        return ACCEPT if states & prepared.accepting else REJECT
