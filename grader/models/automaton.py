"""Finite automata: `dfa` and `nfa`."""

from collections.abc import Sequence

from grader.messages import Message
from grader.models.model import MachineParts, Model
from grader.models.regular import RegularSemantics
from grader.notation.machines.finite import read_automaton
from grader.notation.machines.reader import read_machine
from grader.notation.machines.write import show_transition, write_machine
from grader.notation.parsed import Context, ModelName, Parsed
from grader.theory.budget import Budget
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.edits import automaton_edits
from grader.theory.regular.properties import nondeterminism
from grader.theory.regular.simulate import run_automaton
from grader.theory.regular.traces import trace_automaton
from grader.theory.run import Run
from grader.theory.trace import Step, Trace
from grader.theory.words import Word


class AutomatonSemantics(RegularSemantics):
    value: Automaton

    @property
    def automaton(self) -> Automaton:
        return self.value

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        budget.spend((len(word) + 4) * (1 + len(self.value.transitions) // 16))
        return run_automaton(self.value, word)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_automaton(self.value, word)

    def describe_end(self, word: Word, run: Run, last: Step) -> Message | None:
        if not last.states or last.read != len(word):
            return None
        how = "accepting" if run.outcome == "accept" else "rejecting" if last.states[1:] else "one-rejecting"
        return Message.of(f"run-ends.{how}", word=self.show(word), states=last.states[:20], stack="")


def _read(text: str, names: Sequence[ModelName], context: Context) -> Parsed:
    return read_machine(text, names[-1], context, lambda draft, known: read_automaton(draft, names[-1], known))


MODEL = Model[Automaton](
    read=_read,
    write=write_machine,
    semantics=AutomatonSemantics,
    inputs=lambda automaton: (symbol for edge in automaton.transitions for symbol in edge.read),
    machine=MachineParts(conflict=nondeterminism, show_transition=show_transition),
    edits=lambda automaton, scope: automaton_edits(automaton, scope.inputs, deterministic=scope.model == "dfa"),
)
