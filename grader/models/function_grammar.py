"""Grammars that compute a function: `function-grammar`."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from grader.messages import Message
from grader.models.info import DEFAULT_STEPS
from grader.models.model import Model
from grader.models.semantics import MAX_SEARCH, Caveat, Semantics, first_words, run_each
from grader.notation.grammar.function_grammar import read_function_grammar, write_function_grammar
from grader.notation.words import show_word
from grader.theory.budget import Budget
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.cover import Paths
from grader.theory.regular.dfa import Dfa
from grader.theory.run import Run
from grader.theory.trace import Step, Trace
from grader.theory.turing.function_grammar import (
    Derived,
    Deriver,
    FunctionGrammar,
    checked_output,
    function_grammar_edits,
    naive_outputs,
)
from grader.theory.turing.traces import trace_derivation
from grader.theory.turing.usage import used_rules
from grader.theory.words import Word


class FunctionGrammarSemantics(Semantics):
    """The outputs that a grammar derives. One stands even if the search for a second is cut short."""

    value: FunctionGrammar

    def __init__(self, value: FunctionGrammar, *setting: Any) -> None:
        super().__init__(value, *setting)
        self._deriver = Deriver(value)
        self.cut_lengths: set[int] = set()
        """The lengths of the inputs on which that happened. They grow with use, so only an answer's are read."""

    @cached_property
    def state_automata(self) -> Sequence[tuple[Paths, bool]]:
        """An automaton of one state, that reads the input symbols of each left side."""
        reads = (tuple(filter(frozenset(self.alphabet).__contains__, rule.left)) for rule in self.value.rules)
        return [(Paths(Automaton(("p",), "p", frozenset("p"), tuple(Edge("p", read, "p") for read in reads))), False)]

    def runs(self, words: Sequence[Word], budget: Budget, steps: int = DEFAULT_STEPS) -> list[Run]:
        if len(words) > 1:
            return self.tries(words, budget, steps)
        return run_each(words, budget, lambda _: MAX_SEARCH, self.run_fast)

    def tries(self, words: Sequence[Word], budget: Budget, steps: int) -> list[Run]:
        return run_each(words, budget, lambda word: 1_500 + 20 * len(word) ** 2, self.run_fast)

    def run_fast(self, word: Word, budget: Budget) -> Run:
        derived = self._deriver.derive(word, budget)
        if derived.run.output is not None and not derived.complete:
            self.cut_lengths.add(len(word))
        return derived.run

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        """The search only proposes: its derivations are checked step by step, and its failure is searched again."""
        derived = self._derived(word, budget)
        for output, forms in derived.derivations.items():
            if checked_output(self.value, word, forms, budget) != output:
                raise ArithmeticError(f"no derivation of {output} from {word}")
        if derived.run.outcome == "reject" and naive_outputs(self.value, word, budget):
            raise ArithmeticError(f"an output for {word} was overlooked")
        return derived.run

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        derived = self._derived(word, budget)
        return trace_derivation(next(reversed(derived.derivations.values()), derived.stuck))

    def core(self, members: Sequence[Word], budget: Budget) -> Semantics:
        found = (forms for word in members for forms in self._deriver.derive(word, budget).derivations.values())
        rules = used_rules(self.value.rules, found, budget)
        return self.with_value(replace(self.value, rules=rules))

    def _derived(self, word: Word, budget: Budget) -> Derived:
        share = Budget(min(budget.left // 2, max(MAX_SEARCH, 1_500 + 20 * len(word) ** 2)))
        derived = self._deriver.derive(word, share)
        budget.left -= min(share.spent, share.limit)
        return derived

    def caveat(self, tested: int | None) -> Caveat | None:
        if not self.cut_lengths:
            return None
        length = min(self.cut_lengths)
        return Caveat(Message.of("tested.one-output", length=length), max(length - 1, 0))

    def suspect_inputs(self, domain: Dfa | None) -> Sequence[Word]:
        return first_words(self.alphabet)

    def describe_fault(self, fault: str, word: str, run: Run, output: str | None, expected: str) -> Message:
        if output is None:
            return Message.of("wrong-output.underived", word=word, expected=expected)
        return Message.of("wrong-output.derives", word=word, output=output, expected=expected)

    def describe_end(self, word: Word, run: Run, last: Step) -> Message | None:
        if last.form is None or run.outcome != "reject":
            return None
        return Message.of("run-ends.form", form=show_word(last.form[:100]))


MODEL = Model[FunctionGrammar](
    read=lambda text, names, context: read_function_grammar(text, context),
    write=write_function_grammar,
    semantics=FunctionGrammarSemantics,
    inputs=lambda grammar: (s for rule in grammar.rules for s in rule.left if s not in grammar.variables),
    outputs=lambda grammar: (s for rule in grammar.rules for s in rule.right if s not in grammar.variables),
    size=lambda grammar: len(grammar.rules),
    edits=lambda grammar, scope: function_grammar_edits(grammar, (*scope.alphabet, *scope.outputs)),
    idle_parts=lambda grammar: None,
)
