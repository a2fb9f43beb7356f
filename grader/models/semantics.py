"""What a comparison asks of an answer or a reference."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from random import Random

from grader.models.effort import CONFIRM, Effort
from grader.models.info import DEFAULT_STEPS
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.cover import Paths
from grader.theory.run import Run
from grader.theory.sets.syntax import Expression
from grader.theory.slices.graph import Slices
from grader.theory.trace import Trace
from grader.theory.words import Alphabet, Symbol, Word

ACCEPT, REJECT, UNFINISHED = Run("accept"), Run("reject"), Run("unfinished")
UNSETTLED = ("step-limit", "unfinished")
LONGEST_TEST = 5_000
"""The length of the longest word that is tried."""


class Semantics(ABC):
    """A reference's side serves many answers, so no method's result or charge may depend on earlier calls."""

    def __init__(self, alphabet: Alphabet, effort: Effort) -> None:
        self.alphabet = alphabet
        self.effort = effort

    @property
    def automaton(self) -> Automaton | None:
        """One with exactly this language, where the language is known to be regular."""
        return None

    @property
    def grammar(self) -> Grammar | None:
        """A context-free grammar with exactly this language, where the side is one or converts to one."""
        return None

    @property
    def expressions(self) -> Sequence[Expression]:
        """The sets by which the side is given, if it is."""
        return ()

    @cached_property
    def outlines(self) -> Sequence[tuple[Paths, bool]]:
        """The side's states as automata that suggest inputs, each with whether it reads them from the right."""
        return [(Paths(self.automaton), False)] if self.automaton else ()

    @cached_property
    def aliases(self) -> Mapping[tuple[str, Word], Symbol]:
        """For a state and the input symbol that it reads, another input symbol that it writes in its place."""
        return {}

    @cached_property
    def depth(self) -> int:
        """The length of word that it takes to try its most remote transition or rule."""
        return max((paths.longest for paths, _ in self.outlines), default=0)

    def rule_words(self, lengths: range, budget: Budget) -> Iterator[Word]:
        """Members of these lengths that between them use all the rules that they can. Raises OutOfBudget."""
        return iter(())

    def slices(self) -> Slices | None:
        """New slices of the language, where they can be had without trying each word."""
        return None

    def runs(self, words: Sequence[Word], budget: Budget, steps: int = DEFAULT_STEPS) -> list[Run]:
        """The fast way. Words for which the budget does not last are `unfinished`."""
        runs: list[Run] = []
        try:
            for word in words:
                budget.spend()
                runs.append(self.run_fast(word, budget))
        except OutOfBudget:
            runs += [UNFINISHED] * (len(words) - len(runs))
        return runs

    def tries(self, words: Sequence[Word], budget: Budget, steps: int) -> list[Run]:
        """As `runs`, but a search that may never end gets only a small share of the budget for each word."""
        return self.runs(words, budget, steps)

    def settled(self, words: Sequence[Word], budget: Budget) -> list[Run]:
        """As `runs`, for a reference: words on which it runs on and on take only a share of the budget."""
        return self.runs(words, budget)

    def confirm(self, word: Word, steps: int = DEFAULT_STEPS, budget: Budget | None = None) -> Run:
        """The plain way, which shares no code with the comparisons."""
        try:
            return self.run_naive(word, steps, budget or Budget(CONFIRM))
        except OutOfBudget:
            return UNFINISHED

    def run_fast(self, word: Word, budget: Budget) -> Run:
        return self.run_naive(word, DEFAULT_STEPS, budget)

    @abstractmethod
    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run: ...

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace | None:
        return None

    def fate(self, word: Word, budget: Budget) -> Run | None:
        """What can be proved of a word on which the side runs on and on: that it `loops`, or `never-accepts`."""
        return None

    def core(self, members: Sequence[Word], budget: Budget) -> "Semantics":
        """The side with only the states, symbols or rules by which it accepts these words; itself if that is all."""
        return self

    def members(self, lengths: Sequence[int], known: Sequence[Word], rng: Random, budget: Budget) -> Iterator[Word]:
        """Long words of the language, of these lengths or soon after. `known` are short ones to start from."""
        return iter(())

    def drawn(self, lengths: Sequence[int], draw: Callable[[int], Word | None]) -> Iterator[Word]:
        """Some words for each length but the last, or for the first length before the next one that has any."""
        for start, stop in pairwise(lengths):
            words = (draw(length) for length in range(start, stop))
            if (first := next((word for word in words if word is not None), None)) is not None:
                yield first
                yield from filter(None, (draw(len(first)) for _ in range(self.effort.samples - 1)))
