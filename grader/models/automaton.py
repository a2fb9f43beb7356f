"""Automata, regular expressions and transducers as sides."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property

from grader.models.effort import Effort
from grader.models.semantics import ACCEPT, REJECT, Semantics
from grader.theory.budget import Budget
from grader.theory.contextfree.slices import AutomatonSlices
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.construct import from_regex
from grader.theory.regular.cover import Paths
from grader.theory.regular.fst_outputs import as_fst
from grader.theory.regular.product import Prepared, prepare
from grader.theory.regular.properties import regex_size
from grader.theory.regular.regex import Regex
from grader.theory.regular.simulate import run_automaton, run_regex, run_transducer
from grader.theory.regular.traces import trace_automaton, trace_regex, trace_transducer
from grader.theory.regular.transducer import Transducer
from grader.theory.run import Run
from grader.theory.slices.graph import Slices
from grader.theory.trace import Trace
from grader.theory.words import Alphabet, Word


class RegularSemantics(Semantics):
    @property
    @abstractmethod
    def automaton(self) -> Automaton: ...

    @cached_property
    def _prepared(self) -> Prepared:
        return prepare(self.automaton, self.alphabet)

    def slices(self) -> Slices:
        return AutomatonSlices(self.automaton, self.alphabet)

    def run_fast(self, word: Word, budget: Budget) -> Run:
        prepared = self._prepared
        states = prepared.start
        for symbol in word:
            states, work = prepared.step(states, self.alphabet.index(symbol))
            budget.spend(1 + work // 8)
        return ACCEPT if states & prepared.accepting else REJECT


class AutomatonSemantics(RegularSemantics):
    def __init__(self, value: Automaton, alphabet: Alphabet, effort: Effort) -> None:
        super().__init__(alphabet, effort)
        self.value = value

    @property
    def automaton(self) -> Automaton:
        return self.value

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        budget.spend((len(word) + 4) * (1 + len(self.value.transitions) // 16))
        return run_automaton(self.value, word)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_automaton(self.value, word)


class RegexSemantics(RegularSemantics):
    def __init__(self, value: Regex, alphabet: Alphabet, effort: Effort) -> None:
        super().__init__(alphabet, effort)
        self.value = value

    @cached_property
    def automaton(self) -> Automaton:
        return from_regex(self.value, self.alphabet)

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        budget.spend((len(word) + 4) * (1 + regex_size(self.value) // 4))
        return run_regex(self.value, word)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_regex(self.value, word, self.alphabet)


class TransducerSemantics(Semantics):
    def __init__(self, value: Transducer, alphabet: Alphabet, effort: Effort) -> None:
        super().__init__(alphabet, effort)
        self.value = value

    @cached_property
    def outlines(self) -> Sequence[tuple[Paths, bool]]:
        return [(Paths(as_fst(self.value).inputs), False)]

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        budget.spend(3 + (len(word) + len(self.value.transitions)) // 4)
        return run_transducer(self.value, word, budget)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        written = run_transducer(self.value, word, budget).output or ()
        budget.spend(len(written) * len(word) // 8)  # each step repeats the output so far
        return trace_transducer(self.value, word)
