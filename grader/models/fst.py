"""Finite transducers that read and write words, and may guess: `fst`."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, partial

from grader.messages import Message
from grader.models.model import MachineParts, Model
from grader.models.semantics import Semantics, first_words
from grader.notation.machines.fst import fst_rules, read_fst
from grader.notation.machines.reader import read_machine
from grader.notation.machines.write import show_with, write_with
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.regular.cover import Paths
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.fst import Fst, fst_edits, run_fst, trace_fst
from grader.theory.regular.fst_outputs import first_with_two_outputs
from grader.theory.run import Run
from grader.theory.trace import Step, Trace
from grader.theory.words import Word


class FstSemantics(Semantics):
    value: Fst

    @cached_property
    def state_automata(self) -> Sequence[tuple[Paths, bool]]:
        return [(Paths(self.value.inputs), False)]

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        return run_fst(self.value, word, budget)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_fst(self.value, word, budget)

    def suspect_inputs(self, domain: Dfa | None) -> Sequence[Word]:
        """The first input with two outputs, which is found exactly, as a rule."""
        if domain is not None:
            with suppress(OutOfBudget):
                first = first_with_two_outputs(self.value, domain, Budget(self.effort.testing))
                return [] if first is None else [first]
        return first_words(self.alphabet)

    def describe_end(self, word: Word, run: Run, last: Step) -> Message | None:
        if run.outcome != "reject":
            return None
        return Message.of("run-ends.one-rejecting", word=self.show(word), states=[last.states[0]])


MODEL = Model[Fst](
    read=lambda text, names, context: read_machine(text, "fst", context, read_fst),
    write=partial(write_with, fst_rules),
    semantics=FstSemantics,
    inputs=lambda machine: (symbol for arc in machine.transitions for symbol in arc.read),
    outputs=lambda machine: (symbol for arc in machine.transitions for symbol in arc.output),
    machine=MachineParts[Fst](conflict=lambda machine: machine.clash, show_transition=partial(show_with, fst_rules)),
    edits=lambda machine, scope: fst_edits(machine, scope.alphabet, scope.outputs),
)
