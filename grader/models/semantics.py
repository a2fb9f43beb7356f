"""The meaning of a value: the one interface through which any answer or reference is run, compared and explained."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import groupby, islice, pairwise
from random import Random
from typing import Any, NamedTuple, Self

from grader.messages import Message
from grader.models.effort import CONFIRM, Effort
from grader.models.info import DEFAULT_STEPS
from grader.notation.words import show_word
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.cover import Paths
from grader.theory.regular.dfa import Dfa
from grader.theory.run import Endless, Run
from grader.theory.sets.syntax import Expression
from grader.theory.slices.graph import Slices
from grader.theory.trace import Step, Trace
from grader.theory.words import Alphabet, Symbol, Word, words_up_to

ACCEPT, REJECT, UNFINISHED = Run("accept"), Run("reject"), Run("unfinished")
UNSETTLED = ("step-limit", "unfinished")
LONGEST_TEST = 5_000
"""The length of the longest word that is tried."""
STEPS_PER_UNIT = 100
"""Compiled steps that take as long as one unit of the other budgets."""
MAX_SEARCH = 100_000
"""The most work for one word, where a search in plain Python may never end."""


class CountingMove(NamedTuple):
    source: str
    target: str
    size: int
    """The most symbols that it takes from the input or from one store."""
    kinds: tuple[Hashable, ...]
    """Moves that share a kind do the same work, so a cycle of them is a counter."""


class Caveat(NamedTuple):
    """What was only tested of an answer, so that `correct` is no more than bounded."""

    message: Message
    checked_length: int | None = None


def quick_steps(length: int) -> int:
    """The steps that nearly any halting machine needs. A first try with these keeps a loop from eating the budget."""
    return 1_000 + 30 * length * length


def first_words(alphabet: Alphabet) -> list[Word]:
    """The words that are tried where nothing suggests better ones."""
    return list(islice(words_up_to(alphabet, 20), 200))


def run_each(
    words: Sequence[Word], budget: Budget, most: Callable[[Word], int], run: Callable[[Word, Budget], Run]
) -> list[Run]:
    """Runs each word within a share of its own, so that an endless search leaves something for the words after it."""
    runs = []
    for word in words:
        share, found = Budget(min(budget.left, most(word))), UNFINISHED
        if share.limit > 0:
            with suppress(OutOfBudget):
                found = run(word, share)
            budget.left -= min(share.spent, share.limit)
        runs.append(found)
    return runs


class Semantics(ABC):
    """The language or function of one value. A model overrides what it can do better than the defaults.

    A reference's semantics serves many answers, so no method's result or charge may depend on earlier calls.
    """

    searches = False
    """Whether a run may never end, so that `runs` settles words on which `confirm` would give up."""
    generates = False
    """Whether it finds its members by generating them, shortest first, instead of running each word."""

    def __init__(self, value: Any, alphabet: Alphabet, effort: Effort, separator: Symbol | None, steps: int) -> None:
        """`separator` is the problem's blank where it stands between arguments, and `steps` is its step limit."""
        self.value = value
        self.alphabet = alphabet
        self.effort = effort
        self.separator = separator
        self.steps = steps

    def with_value(self, value: Any) -> Self:
        """The semantics of another value of the same model, or itself if the value is equal."""
        if value == self.value:
            return self
        return type(self)(value, self.alphabet, self.effort, self.separator, self.steps)

    @property
    def automaton(self) -> Automaton | None:
        """An automaton with exactly this language, where the language is known to be regular."""
        return None

    @property
    def grammar(self) -> Grammar | None:
        """A context-free grammar with exactly this language, where the value is one or converts to one."""
        return None

    @property
    def expressions(self) -> Sequence[Expression]:
        """The sets by which the value is given, if it is."""
        return ()

    @cached_property
    def state_automata(self) -> Sequence[tuple[Paths, bool]]:
        """The value's states as automata that suggest inputs, each with whether it reads them from the right."""
        return [(Paths(self.automaton), False)] if self.automaton else ()

    @cached_property
    def aliases(self) -> Mapping[tuple[str, Word], Symbol]:
        """For a state and the input symbol that it reads, another input symbol that it writes in its place."""
        return {}

    @cached_property
    def depth(self) -> int:
        """The length of word that it takes to try its most remote transition or rule."""
        return max((paths.longest for paths, _ in self.state_automata), default=0)

    def rule_words(self, lengths: range, budget: Budget) -> Iterator[Word]:
        """Members of these lengths that between them use all the rules that they can. Raises OutOfBudget."""
        return iter(())

    def firing_words(self, seeds: Sequence[Word], budget: Budget) -> Iterator[Word]:
        """Inputs that make rules apply which the seeds leave unused, where the value can only be run."""
        return iter(())

    def counting_moves(self) -> Sequence[CountingMove]:
        """The moves with whose cycles a machine that can only be run may count."""
        return ()

    def slices(self) -> Slices | None:
        """New slices of the language, where they can be had without trying each word."""
        return None

    def runs(self, words: Sequence[Word], budget: Budget, steps: int = DEFAULT_STEPS) -> list[Run]:
        """Runs the words in the fast way. Those for which the budget does not last are `unfinished`."""
        runs: list[Run] = []
        try:
            for word in words:
                budget.spend()
                runs.append(self.run_fast(word, budget))
        except OutOfBudget:
            runs += [UNFINISHED] * (len(words) - len(runs))
        return runs

    def tries(self, words: Sequence[Word], budget: Budget, steps: int) -> list[Run]:
        """Runs the words as `runs` does, but a search that may never end gets only a small share of the budget for each
        word.
        """
        return self.runs(words, budget, steps)

    def settled(self, words: Sequence[Word], budget: Budget) -> list[Run]:
        """Runs the words as `runs` does, for a reference: words on which it runs on and on take only a share of the
        budget.
        """
        return self.runs(words, budget)

    def confirm(self, word: Word, steps: int = DEFAULT_STEPS, budget: Budget | None = None) -> Run:
        """Runs a word in the naive way, which shares no code with the comparisons."""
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
        """What can be proved of a word on which the value runs on and on: that it `loops`, or `never-accepts`."""
        return None

    def core(self, members: Sequence[Word], budget: Budget) -> "Semantics":
        """The semantics of only those states, symbols or rules by which it accepts these words, or itself."""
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

    def guessed_members(self, lengths: Sequence[int], found: Iterable[Word], rng: Random) -> Iterator[Word]:
        """As `members`, from words that were found by guessing and are in order of length."""
        pools = {length: list(words) for length, words in groupby(found, key=len)}
        return self.drawn(lengths, lambda length: rng.choice(pools[length]) if length in pools else None)

    # What requirements and a problem's own check ask.

    @property
    def branches(self) -> bool:
        """Whether it may have a run that never halts besides the one that a comparison follows."""
        return False

    def endless_run(self, word: Word, steps: int, budget: Budget) -> Endless | None:
        """How some run on the word fails to halt, if one was seen to."""
        return None

    def leaves_input(self, word: Word, steps: int, budget: Budget) -> bool:
        """Whether some run uses more room than the word takes. Raises OutOfBudget."""
        return False

    def stray_output(self) -> tuple[Word, int] | None:
        """Something that it printed and that is no word over the alphabet, with the step at which it did."""
        return None

    def caveat(self, tested: int | None) -> Caveat | None:
        """What the runs so far leave open. `tested` is the number of words, if testing is what found no fault."""
        return None

    @property
    def has_overlapping_cases(self) -> bool:
        """Whether an input may fit its definition in two ways, which only running the input can show."""
        return False

    def suspect_inputs(self, domain: Dfa | None) -> Sequence[Word]:
        """The inputs on which to look for two different outputs."""
        return ()

    # What an explanation asks.

    def describe_fault(self, fault: str, word: str, run: Run, output: str | None, expected: str) -> Message | None:
        """What went wrong on a word, where the usual sentences would not fit this model."""
        return None

    def describe_end(self, word: Word, run: Run, last: Step) -> Message | None:
        """How a run ended, in a sentence, from the last step of its trace."""
        return None

    def show(self, word: Word) -> str:
        return show_word(word, self.alphabet)
