"""Pushdown automata: `pda`."""

from collections.abc import Sequence
from functools import cached_property

from grader.messages import Message
from grader.models.grammar import ContextFreeSemantics
from grader.models.model import MachineParts, Model, Settings
from grader.notation.conventions import Conventions
from grader.notation.machines.pushdown import read_pda
from grader.notation.machines.reader import read_machine
from grader.notation.machines.write import show_transition, write_machine
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.convert import pda_to_grammar
from grader.theory.contextfree.edits import pda_edits
from grader.theory.contextfree.pda import Pda
from grader.theory.contextfree.properties import pda_conflict
from grader.theory.contextfree.simulate import run_pda
from grader.theory.contextfree.traces import trace_pda
from grader.theory.grammar import Grammar
from grader.theory.run import Run
from grader.theory.trace import Step, Trace
from grader.theory.turing.stores import StoreMachine
from grader.theory.words import Word


class PdaSemantics(ContextFreeSemantics):
    value: Pda

    @cached_property
    def grammar(self) -> Grammar | None:
        try:
            return pda_to_grammar(self.value, Budget(self.effort.convert))
        except OutOfBudget:
            return None

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        return run_pda(self.value, word, budget)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        return trace_pda(self.value, word, budget)

    def describe_end(self, word: Word, run: Run, last: Step) -> Message | None:
        if not last.states or last.read != len(word):
            return None
        how, stack = "stack" if last.stack else "empty-stack", " ".join(last.stack or ())
        return Message.of(f"run-ends.{how}", word=self.show(word), states=last.states[:20], stack=stack)


def store_conventions(machine: Pda | StoreMachine, stores: Sequence[Word]) -> dict[str, str]:
    """The conventions of a machine whose stores start with these words."""
    start = ", ".join(" ".join(store) or "ε" for store in dict.fromkeys(stores)) if any(stores) else ""
    return {"pda_accept": machine.accept, "pda_start_stack": start, "pda_end_marker": machine.end_marker or ""}


def store_settings(machine: Pda | StoreMachine, stores: Sequence[Word], usual: Conventions, loaded: bool) -> Settings:
    """The editor's settings for such a machine. With `loaded`, its input starts in the store."""
    bottom = (usual.pda_start_stack,) if usual.pda_start_stack else ()
    return {
        "stack": (stores[0], None if loaded or stores[0] != stores[-1] else bottom),
        "stack2": (stores[-1], stores[0]),
        "loaded": (loaded, False),
        "marker": (machine.end_marker or usual.pda_end_marker, usual.pda_end_marker),
    }


def _convention_matters(pda: Pda, name: str, wanted: str) -> bool:
    """Whether its own convention lets it do other things.

    False where its end marker or its start stack is only the teacher's under another name.
    """
    if name == "pda_end_marker":
        return not wanted
    matters = pda.accept != "final" or any({wanted, *pda.start_stack} & set(move.pop) for move in pda.transitions)
    return len(pda.start_stack) != bool(wanted) and matters


MODEL = Model[Pda](
    read=lambda text, names, context: read_machine(text, "pda", context, read_pda),
    write=write_machine,
    semantics=PdaSemantics,
    inputs=lambda pda: (symbol for move in pda.transitions for symbol in move.read if symbol != pda.end_marker),
    has_wildcards=False,
    machine=MachineParts[Pda](
        conflict=pda_conflict,
        show_transition=show_transition,
        settings=lambda pda, usual: store_settings(pda, [pda.start_stack], usual, loaded=False),
    ),
    edits=lambda pda, scope: pda_edits(pda, scope.inputs),
    own_conventions=lambda pda: store_conventions(pda, [pda.start_stack]),
    convention_matters=_convention_matters,
)
