"""Build a Mealy machine that writes what a Moore machine does after each symbol."""

from grader.grading.kinds.base import given
from grader.grading.kinds.base.construction import Construction, construction
from grader.grading.kinds.base.given import Setting
from grader.grading.kinds.base.kind import Kind
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.regular.transducer import Mealy, MealyEdge, Moore


def _pose(setting: Setting, machine: Parsed) -> Construction:
    moore = machine.value
    assert isinstance(moore, Moore)
    outputs = dict(zip(moore.states, moore.outputs, strict=True))
    edges = tuple(MealyEdge(source, read, target, outputs[target]) for source, read, target in moore.transitions)
    worked = Parsed("mealy", Mealy(moore.states, moore.start, edges))
    return construction(setting, Message.of("prompt.moore-to-mealy"), worked, kind="function")


KIND = Kind(
    {"machine": given.described("moore")},
    _pose,
    answers=("mealy",),
    fixed_conventions={"moore_output": "skip-first"},
)
