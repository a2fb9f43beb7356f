"""Two-way finite automata: `two-way`."""

from collections.abc import Sequence
from functools import cached_property, partial

from grader.messages import Message
from grader.models.model import MachineParts, Model, one_symbol_json
from grader.models.semantics import ACCEPT, REJECT, Semantics
from grader.notation.machines.reader import read_machine
from grader.notation.machines.two_way import read_two_way, two_way_rules, with_plain_ends
from grader.notation.machines.write import show_with, write_with
from grader.notation.parsed import Context, ModelName, Parsed
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.slices import AutomatonSlices
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.shepherdson import to_dfa
from grader.theory.regular.two_way import ENDS, LEFT_END, TwoWay, run_two_way, trace_two_way, two_way_edits
from grader.theory.run import Run
from grader.theory.slices.graph import Slices
from grader.theory.trace import Step, Trace
from grader.theory.words import Word


class TwoWaySemantics(Semantics):
    value: TwoWay

    @cached_property
    def automaton(self) -> Automaton | None:
        try:
            return to_dfa(self.value, self.alphabet, Budget(self.effort.convert * 3)).to_automaton()
        except OutOfBudget:
            return None

    def slices(self) -> Slices | None:
        return AutomatonSlices(self.automaton, self.alphabet) if self.automaton else None

    def run_fast(self, word: Word, budget: Budget) -> Run:
        """The run without its number of steps, which no limit binds."""
        return ACCEPT if run_two_way(self.value, word, budget).outcome == "accept" else REJECT

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        return run_two_way(self.value, word, budget)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_two_way(self.value, word, budget)

    def describe_end(self, word: Word, run: Run, last: Step) -> Message | None:
        state, scanned = last.states[0], last.tapes[0].cells[last.tapes[0].head]
        if run.outcome == "loops":
            return Message.of("run-ends.repeats", steps=last.number, state=state)
        if run.outcome == "reject" and not self.value.is_marked and scanned in ENDS:
            how = "falls-off" if scanned == LEFT_END else "leaves"
            return Message.of(f"run-ends.{how}", word=self.show(word), steps=last.number, state=state)
        return Message.of("run-ends.stops", word=self.show(word), state=state, scanned=[scanned], steps=last.number)


def _read(text: str, names: Sequence[ModelName], context: Context) -> Parsed:
    return read_machine(text, "two-way", context, read_two_way, respell=with_plain_ends, markers=ENDS)


MODEL = Model[TwoWay](
    read=_read,
    write=partial(write_with, two_way_rules),
    semantics=TwoWaySemantics,
    inputs=lambda machine: (shift.read for shift in machine.transitions if shift.read not in ENDS),
    machine=MachineParts[TwoWay](
        conflict=lambda machine: machine.clash,
        show_transition=partial(show_with, two_way_rules),
        transition_json=one_symbol_json,
    ),
    edits=lambda machine, scope: two_way_edits(machine, scope.alphabet),
)
