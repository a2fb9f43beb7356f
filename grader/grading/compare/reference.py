"""A reference, made ready for comparison. Each form of it is built when first needed and then kept.

Every form has a budget of its own, so what an answer is charged does not depend on what was graded before it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count, islice
from typing import NamedTuple

from grader.grading.compare.domain import Domain
from grader.models.effort import Effort
from grader.models.semantics import ACCEPT, REJECT, UNSETTLED, Semantics
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.properties import useful_rules
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.minimal import minimize
from grader.theory.regular.operations import intersect
from grader.theory.regular.prepared import Prepared
from grader.theory.regular.subsets import determinize
from grader.theory.run import Run
from grader.theory.slices.compare import Reference as KeptSlices
from grader.theory.words import Word, words_of_length

_GENEROUS = 3
"""How many times an answer's budget a reference may cost, since it is prepared only once."""


class WordBatch(NamedTuple):
    """Words, and what the reference does with each."""

    words: Sequence[Word]
    expected: Sequence[Run]

    @property
    def members(self) -> list[Word]:
        return [word for word, run in zip(self.words, self.expected, strict=True) if run.outcome == "accept"]


class BatchSeries:
    """A batch for each length. They are made in order, when first needed, and then kept."""

    def __init__(self, batches: Iterator[WordBatch]) -> None:
        self._source = batches
        self._made: list[WordBatch] = []
        self.weight = 0

    def at(self, length: int) -> WordBatch | None:
        """The batch for this length, or None past the last length."""
        for batch in islice(self._source, max(length + 1 - len(self._made), 0)):
            self.weight += len(batch.words) * (1 + len(self._made) // 20)
            self._made.append(batch)
        return self._made[length] if length < len(self._made) else None


@dataclass(frozen=True)
class Criteria:
    """What an answer must do to agree with the reference, and the seed and examples that tests start from."""

    function: bool
    halts: bool
    steps: int
    length: int
    seed: str
    examples: tuple[Word, ...] = ()
    limited: bool = False
    """Whether the teacher set `steps` or `length`. A default limit only ends a test."""

    def binds(self, word: Word) -> bool:
        """Whether to pass `steps` on this word is a fault."""
        return self.limited and len(word) <= self.length


class Reference:
    """The reference's side, with its domain, its criteria and every form of it that has been built."""

    def __init__(self, semantics: Semantics, domain: Domain, criteria: Criteria) -> None:
        self.semantics = semantics
        self.domain = domain
        self.criteria = criteria
        self.effort: Effort = semantics.effort
        self.long: WordBatch | None = None
        """The cache of `long_words`."""
        self.series: list[BatchSeries] | None = None
        """The cache of `series.series_of`."""
        self.structure: tuple[list[list[WordBatch]], int] | None = None
        self.named_numbers: list[int] = []
        self.suffixes: list[Word] | None = None
        """With the two above, the cache of `structural_words.try_structure`."""
        self._short = BatchSeries(self._every_input())

    def dfa_of(self, semantics: Semantics, budget: Budget) -> Dfa | None:
        """The minimal DFA of a side's words within the domain, if both are regular and the budget lasts."""
        if semantics.automaton is None or self.domain.dfa is None:
            return None
        try:
            dfa = determinize(semantics.automaton, semantics.alphabet, budget)
            return minimize(intersect(dfa, self.domain.dfa, budget) if self.domain.parts else dfa)
        except OutOfBudget:
            return None

    def prepared_of(self, semantics: Semantics) -> Prepared | None:
        """A side's words within the domain, ready for the product."""
        if not self.domain.parts:
            return Prepared(semantics.automaton, semantics.alphabet) if semantics.automaton else None
        dfa = self.dfa_of(semantics, Budget(semantics.effort.product // 2))
        return Prepared(dfa.to_automaton(), semantics.alphabet) if dfa else None

    @cached_property
    def prepared(self) -> Prepared | None:
        return self.prepared_of(self.semantics)

    @cached_property
    def dfa(self) -> Dfa | None:
        return self.dfa_of(self.semantics, Budget(self.effort.convert))

    @property
    def is_empty(self) -> bool:
        """Whether it is proved to have no member."""
        if self.dfa is not None:
            return not self.dfa.accepting
        return self.semantics.grammar is not None and not useful_rules(self.semantics.grammar)

    @cached_property
    def kept(self) -> KeptSlices | None:
        return self.new_slices(Budget(self.effort.slices * 3 // 2))

    def new_slices(self, budget: Budget) -> KeptSlices | None:
        slices = self.semantics.slices()
        return KeptSlices(self.domain.narrow(slices), budget) if slices else None

    def short(self, length: int) -> WordBatch | None:
        """Every input of this length, in order; None from the length at which there are too many."""
        return self._short.at(length)

    def _every_input(self) -> Iterator[WordBatch]:
        budget, room, graph = Budget(self.effort.testing * _GENEROUS), self.effort.words, self.domain.kept.graph
        for length in count():
            inputs = self.domain.kept.at(length)
            if inputs is None or (room := room - graph.count(inputs) * (1 + length // 20)) < 0:
                return
            words = list(graph.words(inputs) if self.domain.parts else words_of_length(graph.alphabet, length))
            if self.kept is not None and (members := self.kept.at(length)) is not None:
                accepted = set(self.kept.graph.words(members))
                yield WordBatch(words, [ACCEPT if word in accepted else REJECT for word in words])
                continue
            expected = self.semantics.settled(words, budget)
            if budget.left <= 0:
                return
            yield self.inputs_of(words, expected)

    def inputs_of(self, words: Sequence[Word], expected: Sequence[Run]) -> WordBatch:
        """The batch of these words, without those on which a function's reference is shown to give no output."""
        if not self.criteria.function:
            return WordBatch(words, expected)
        kept = [index for index, run in enumerate(expected) if run.output is not None or run.outcome in UNSETTLED]
        return WordBatch([words[index] for index in kept], [expected[index] for index in kept])

    @property
    def weight(self) -> int:
        """About how many nodes and words are kept."""
        kept = vars(self).get("kept")
        listed = sum(series.weight for series in (self._short, *(self.series or ())))
        for batch in chain.from_iterable(self.structure[0] if self.structure else ()):
            listed += len(batch.words) * (1 + len(batch.words[0]) // 20)
        return listed + (len(kept.graph.children) if kept else 0)
