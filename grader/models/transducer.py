"""Mealy and Moore machines: `mealy` and `moore`."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from grader.models.model import EditScope, MachineParts, Model, one_symbol_json
from grader.models.semantics import Semantics
from grader.notation.machines.reader import read_machine
from grader.notation.machines.transducers import read_mealy, read_moore
from grader.notation.machines.write import show_transition, write_machine
from grader.notation.parsed import Context, ModelName, Parsed
from grader.theory.budget import Budget
from grader.theory.edit import Edit
from grader.theory.regular.cover import Paths
from grader.theory.regular.edits import transducer_edits
from grader.theory.regular.fst_outputs import as_fst
from grader.theory.regular.simulate import run_transducer
from grader.theory.regular.traces import trace_transducer
from grader.theory.regular.transducer import Mealy, Moore, Transducer
from grader.theory.run import Run
from grader.theory.trace import Trace
from grader.theory.words import Word


class TransducerSemantics(Semantics):
    value: Transducer

    @cached_property
    def state_automata(self) -> Sequence[tuple[Paths, bool]]:
        return [(Paths(as_fst(self.value).inputs), False)]

    def run_naive(self, word: Word, steps: int, budget: Budget) -> Run:
        budget.spend(3 + (len(word) + len(self.value.transitions)) // 4)
        return run_transducer(self.value, word, budget)

    def trace(self, word: Word, steps: int, budget: Budget) -> Trace:
        written = run_transducer(self.value, word, budget).output or ()
        budget.spend(len(written) * len(word) // 8)  # each step repeats the output so far
        return trace_transducer(self.value, word)


def _read(text: str, names: Sequence[ModelName], context: Context) -> Parsed:
    return read_machine(text, names[-1], context, read_mealy if names[-1] == "mealy" else read_moore)


def _output_words(machine: Transducer) -> Sequence[Word]:
    return [edge.output for edge in machine.transitions] if isinstance(machine, Mealy) else machine.outputs


def _edits(machine: Transducer, scope: EditScope) -> Iterator[Edit[Any]]:
    outputs = dict.fromkeys([*_output_words(machine), *((symbol,) for symbol in scope.outputs), ()])
    return transducer_edits(machine, scope.inputs, list(outputs))


def _state_json(machine: Transducer, state: str) -> dict[str, Any]:
    return {"output": machine.outputs[machine.states.index(state)]} if isinstance(machine, Moore) else {}


MODEL = Model[Transducer](
    read=_read,
    write=write_machine,
    semantics=TransducerSemantics,
    inputs=lambda machine: (edge.read for edge in machine.transitions),
    outputs=lambda machine: (symbol for word in _output_words(machine) for symbol in word),
    machine=MachineParts(show_transition=show_transition, transition_json=one_symbol_json, state_json=_state_json),
    edits=_edits,
)
