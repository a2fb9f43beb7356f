"""Build a Moore machine that writes what a Mealy machine does."""

from grader.grading.kinds.base import given
from grader.grading.kinds.base.construction import Construction, construction
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.kind import Kind
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.regular.transducer import Mealy, Moore, MooreEdge
from grader.theory.words import Word


def _moore(mealy: Mealy, setting: Setting) -> Moore:
    """A Moore machine with a copy of each state for each output with which it is entered.

    Any copy of the start state will do as the start.
    """
    entries = [(edge.target, edge.output) for edge in mealy.transitions]
    start: tuple[str, Word] = next((entry for entry in entries if entry[0] == mealy.start), (mealy.start, ()))
    names = {entry: f"q{number}" for number, entry in enumerate(dict.fromkeys((start, *entries)))}
    setting.budget.spend(len(names) * len(mealy.transitions))
    edges = tuple(
        MooreEdge(name, edge.read, names[edge.target, edge.output])
        for (state, _), name in names.items()
        for edge in mealy.transitions
        if edge.source == state
    )
    return Moore(tuple(names.values()), names[start], edges, tuple(output for _, output in names), "skip-first")


def _pose(setting: Setting, machine: Parsed) -> Construction:
    assert isinstance(machine.value, Mealy)
    worked = Parsed("moore", _moore(machine.value, setting))
    return construction(setting, Message.of("prompt.mealy-to-moore"), worked, reference=machine, kind="function")


KIND = Kind(
    {"machine": given.described("mealy")},
    _pose,
    answers=("moore",),
    fixed_conventions={
        "moore_output": "skip-first"
    },  # Books give the start state ε or any output, so it is not compared.
)
