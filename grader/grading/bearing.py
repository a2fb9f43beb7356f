"""Says which conventions matter for a problem: one table for the student's page, the teacher's form and the hints."""

from collections.abc import Iterator
from dataclasses import dataclass

from grader.grading.spec import ProblemSpec

_STORES = ("pda", "two-stack", "queue")
_TAPES = ("tm", "enumerator")


@dataclass(frozen=True)
class Bearing:
    """One way in which a convention matters. Its conditions name the traits that `traits_of` gives."""

    convention: str
    models: tuple[str, ...]
    """The models in whose texts it matters."""
    needs: tuple[str, ...] = ()
    """Traits of which the problem must have one, if any are listed."""
    unless: tuple[str, ...] = ()
    wording: str = ""
    """The part of a message key that tells this row's sentences from those of the convention's other rows."""
    hinted: bool = False
    """Whether a wrong answer is read again under the other values, to tell a student who follows another book."""


BEARINGS = (
    Bearing("plus", ("regex", "set"), hinted=True),
    Bearing("dfa_missing", ("dfa",), unless=("complete", "sink-drawn")),
    Bearing("count_sink", ("dfa",), needs=("minimal",), unless=("complete",)),
    Bearing("count_sink", ("dfa",), needs=("states",), wording="states"),
    Bearing("pda_accept", _STORES, hinted=True),
    Bearing("pda_start_stack", _STORES),
    Bearing("pda_end_marker", _STORES),
    Bearing("blank", (*_TAPES, "function")),
    Bearing("tm_tape", _TAPES, hinted=True),
    Bearing("tm_head", ("tm",), hinted=True),
    Bearing("tm_accept", ("tm",)),
    Bearing("tm_output", ("tm",), needs=("function",), hinted=True),
    Bearing("moore_output", ("moore",), hinted=True),
    Bearing("normal_forms", ("cfg",), needs=("cnf", "gnf", "clean", "no-epsilon")),
    Bearing("linear_rules", ("cfg",), needs=("right-linear", "left-linear")),
)


def traits_of(problem: ProblemSpec) -> set[str]:
    """A problem's kind, requirements and names of limits; and `sink-drawn` if a minimal DFA must draw its sink."""
    traits = {problem.kind, *problem.require, *problem.limits.model_dump(exclude_none=True)}
    return traits | {"sink-drawn"} if "minimal" in traits and problem.settings.count_sink == "yes" else traits


def bearings(models: tuple[str, ...], traits: set[str]) -> Iterator[Bearing]:
    """The rows that hold for texts in these models."""
    for row in BEARINGS:
        needed = not row.needs or traits.intersection(row.needs)
        if needed and set(models).intersection(row.models) and traits.isdisjoint(row.unless):
            yield row
