"""Context-free grammars and pushdown automata as sides."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from random import Random

from grader.models.effort import Effort
from grader.models.info import DEFAULT_STEPS
from grader.models.semantics import ACCEPT, REJECT, Semantics
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.convert import pda_to_grammar, to_automaton
from grader.theory.contextfree.cover import RuleCover
from grader.theory.contextfree.parse_cyk import Parser
from grader.theory.contextfree.pda import Pda
from grader.theory.contextfree.sample import Sampler
from grader.theory.contextfree.simulate import run_grammar, run_pda
from grader.theory.contextfree.slices import GrammarSlices
from grader.theory.contextfree.traces import trace_grammar, trace_pda
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.cover import Paths
from grader.theory.run import Run
from grader.theory.slices.graph import Slices
from grader.theory.trace import Trace
from grader.theory.words import Alphabet, Word


class ContextFreeSemantics(Semantics):
    def __init__(self, value: Grammar | Pda, alphabet: Alphabet, effort: Effort) -> None:
        super().__init__(alphabet, effort)
        self.value = value

    @cached_property
    def grammar(self) -> Grammar | None:
        if isinstance(self.value, Grammar):
            return self.value
        try:
            return pda_to_grammar(self.value, Budget(self.effort.convert))
        except OutOfBudget:
            return None

    @cached_property
    def automaton(self) -> Automaton | None:
        try:
            return to_automaton(self.grammar, Budget(self.effort.convert)) if self.grammar else None
        except OutOfBudget:
            return None

    @cached_property
    def _parser(self) -> Parser | None:
        return Parser(self.grammar) if self.grammar else None

    @cached_property
    def _cover(self) -> RuleCover | None:
        return RuleCover(self.grammar) if self.grammar else None

    @cached_property
    def outlines(self) -> Sequence[tuple[Paths, bool]]:
        """Its rules say all that its automaton would."""
        return ()

    @cached_property
    def depth(self) -> int:
        return self._cover.longest if self._cover else 0

    def rule_words(self, lengths: range, budget: Budget) -> Iterator[Word]:
        return self._cover.words(lengths, budget) if self._cover else iter(())

    def slices(self) -> Slices | None:
        return GrammarSlices(self.grammar, self.alphabet) if self.grammar else None

    def run_fast(self, word: Word, budget: Budget) -> Run:
        if self._parser is None:
            return self.run_naive(word, DEFAULT_STEPS, budget)
        return ACCEPT if self._parser.accepts(word, budget) else REJECT

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        if isinstance(self.value, Grammar):
            return run_grammar(self.value, word, budget)
        return run_pda(self.value, word, budget)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        if isinstance(self.value, Grammar):
            return trace_grammar(self.value, word, budget)
        return trace_pda(self.value, word, budget)

    def members(self, lengths: Sequence[int], known: Sequence[Word], rng: Random, budget: Budget) -> Iterator[Word]:
        if self.grammar is not None:
            sampler = Sampler(self.grammar, self.alphabet)
            yield from self.drawn(lengths, lambda length: sampler.member(length, rng, budget))
