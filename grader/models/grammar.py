"""Grammars: `cfg`, and the unrestricted `grammar`."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from random import Random
from typing import Any, cast

from grader.messages import Message
from grader.models.info import DEFAULT_STEPS
from grader.models.model import MAX_NAMED, Model
from grader.models.semantics import ACCEPT, REJECT, Semantics
from grader.models.unrestricted import UnrestrictedSemantics
from grader.notation.grammar.reader import read_grammar
from grader.notation.grammar.writer import write_grammar
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.convert import to_automaton
from grader.theory.contextfree.cover import RuleCover
from grader.theory.contextfree.edits import grammar_edits
from grader.theory.contextfree.parse_cyk import Parser
from grader.theory.contextfree.properties import useless_variables
from grader.theory.contextfree.sample import Sampler
from grader.theory.contextfree.simulate import run_grammar
from grader.theory.contextfree.slices import GrammarSlices
from grader.theory.contextfree.traces import trace_grammar
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.cover import Paths
from grader.theory.run import Run
from grader.theory.slices.graph import Slices
from grader.theory.trace import Trace
from grader.theory.words import Word


class ContextFreeSemantics(Semantics):
    """The language of a context-free grammar, and of anything else that gives one as its `grammar`."""

    @cached_property
    def grammar(self) -> Grammar | None:
        return cast("Grammar", self.value)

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
    def state_automata(self) -> Sequence[tuple[Paths, bool]]:
        """No automata, since its rules say all that its automaton would."""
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
        return run_grammar(self.value, word, budget)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_grammar(self.value, word, budget)

    def members(self, lengths: Sequence[int], known: Sequence[Word], rng: Random, budget: Budget) -> Iterator[Word]:
        if self.grammar is not None:
            sampler = Sampler(self.grammar, self.alphabet)
            yield from self.drawn(lengths, lambda length: sampler.member(length, rng, budget))


def _semantics(grammar: Grammar, *setting: Any) -> Semantics:
    return (ContextFreeSemantics if grammar.is_context_free else UnrestrictedSemantics)(grammar, *setting)


def _idle_parts(grammar: Grammar) -> Message | None:
    useless = [variable.name for variable in useless_variables(grammar)] if grammar.is_context_free else []
    return Message.of("useless-variables", variables=useless[:MAX_NAMED]) if useless else None


MODEL = Model[Grammar](
    read=lambda text, names, context: read_grammar(text, context, names),
    write=lambda grammar, context: write_grammar(grammar, context.alphabet),
    semantics=_semantics,
    inputs=lambda grammar: (item for left, right in grammar.rules for item in left + right if isinstance(item, str)),
    has_wildcards=False,
    size=lambda grammar: len(grammar.rules),
    edits=lambda grammar, scope: grammar_edits(grammar, scope.inputs),
    idle_parts=_idle_parts,
)
