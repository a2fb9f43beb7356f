"""A given language, whatever describes it: its words, and its automaton if it is regular."""

from collections.abc import Iterator

from grader.grading.kinds.base.given import Setting
from grader.models.effort import Effort
from grader.models.lookup import semantics_of
from grader.models.semantics import UNSETTLED
from grader.notation.parsed import Parsed
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.minimal import minimize
from grader.theory.regular.subsets import determinize
from grader.theory.slices.compare import Reference
from grader.theory.words import Alphabet, Word, words_of_length


class GivenLanguage:
    def __init__(self, reading: Parsed, alphabet: Alphabet) -> None:
        self.alphabet = alphabet
        self.semantics = semantics_of(reading.value, alphabet, Effort())

    def has(self, word: Word, budget: Budget) -> bool:
        """Whether a word is a member, by the naive simulator.

        Raises OutOfBudget also where a run or a search settles nothing.
        """
        budget.spend()
        outcome = self.semantics.confirm(word, budget=budget).outcome
        if outcome in UNSETTLED:
            raise OutOfBudget
        return outcome == "accept"

    def words(self, lengths: range, budget: Budget, *, inside: bool = True) -> Iterator[Word]:
        """The members of these lengths, or the other words, in order. Lazy, and by slices where there are any."""
        if (slices := self.semantics.slices()) is None:
            tried = (word for length in lengths for word in words_of_length(self.alphabet, length))
            yield from (word for word in tried if self.has(word, budget) == inside)
            return
        kept = Reference(slices, budget)
        for length in lengths:
            if (members := kept.at(length)) is None:
                raise OutOfBudget
            chosen = members if inside else kept.graph.subtract(kept.graph.everything(length), members, budget)
            for word in kept.graph.words(chosen):
                budget.spend(1 + length)
                yield word


def nfa_of(setting: Setting, reading: Parsed) -> Automaton:
    """An automaton for a given of any model in `given.REGULAR`."""
    automaton = GivenLanguage(reading, setting.alphabet).semantics.automaton
    assert automaton is not None
    return automaton


def minimal_dfa(setting: Setting, automaton: Automaton) -> Dfa:
    return minimize(determinize(automaton, setting.alphabet, setting.budget))
