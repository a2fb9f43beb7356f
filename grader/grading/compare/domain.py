"""The inputs on which an answer is judged."""

from collections.abc import Sequence
from functools import cached_property

from grader.models.effort import Effort
from grader.models.semantics import Semantics
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.operations import intersect
from grader.theory.regular.subsets import determinize
from grader.theory.slices.compare import Reference as KeptSlices
from grader.theory.slices.graph import Slice, SliceGraph, Slices
from grader.theory.slices.regular import DfaSlices
from grader.theory.words import Alphabet, Word


class Domain:
    """The words that all of `parts` accept: with no parts, every word."""

    def __init__(self, parts: Sequence[Semantics], alphabet: Alphabet, effort: Effort) -> None:
        self.parts = parts
        self.alphabet = alphabet
        self.effort = effort

    @cached_property
    def dfa(self) -> Dfa | None:
        """A DFA for the domain; None unless every part is known to be regular and the budget lasts."""
        dfa, budget = self._everything, Budget(self.effort.product // 2)
        try:
            for part in self.parts:
                if part.automaton is None:
                    return None
                dfa = intersect(dfa, determinize(part.automaton, self.alphabet, budget), budget)
        except OutOfBudget:
            return None
        return dfa

    @property
    def _everything(self) -> Dfa:
        return Dfa(self.alphabet, ((0,) * len(self.alphabet),), frozenset({0}))

    @cached_property
    def kept(self) -> KeptSlices:
        slices: Slices = DfaSlices(self._everything)
        for part in self.parts:
            slices = _Within(slices, KeptSlices(part.slices() or _Unknown(self.alphabet), Budget(self.effort.slices)))
        return KeptSlices(slices, Budget(self.effort.slices))

    def narrow(self, slices: Slices) -> Slices:
        return _Within(slices, self.kept) if self.parts else slices

    def among(self, words: Sequence[Word], budget: Budget) -> list[Word]:
        """Those of the words that are shown to be in the domain."""
        for part in self.parts:
            words = [word for word, run in zip(words, part.runs(words, budget), strict=True) if run.outcome == "accept"]
        return list(words)

    def confirms(self, word: Word) -> bool:
        return all(part.confirm(word).outcome == "accept" for part in self.parts)


class _Within:
    def __init__(self, inner: Slices, bounds: KeptSlices) -> None:
        self.graph = inner.graph
        self._inner = inner
        self._bounds = bounds

    def at(self, length: int, budget: Budget) -> Slice:
        bounds = self._bounds.at(length)
        if bounds is None:
            raise OutOfBudget
        allowed = self.graph.adopt(self._bounds.graph, bounds, budget)
        return self.graph.intersect(self._inner.at(length, budget), allowed, budget)


class _Unknown:
    """The slices of a part that is too large to have any."""

    def __init__(self, alphabet: Alphabet) -> None:
        self.graph = SliceGraph(alphabet)

    def at(self, length: int, budget: Budget) -> Slice:
        raise OutOfBudget
