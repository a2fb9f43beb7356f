"""Says which conventions matter for a problem: one table for the student's page, the teacher's form and the hints."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from grader.grading.spec import ProblemSpec
from grader.models.info import models_with_convention


@dataclass(frozen=True)
class Bearing:
    """One way in which a convention matters. Its conditions name the traits that `traits_of` gives."""

    convention: str
    needs: tuple[str, ...] = ()
    """Traits of which the problem must have one, if any are listed."""
    unless: tuple[str, ...] = ()
    wording: str = ""
    """The part of a message key that tells this row's sentences from those of the convention's other rows."""
    hinted: bool = False
    """Whether a wrong answer is read again under the other values, to tell a student who follows another book."""

    @cached_property
    def models(self) -> tuple[str, ...]:
        """The models in whose texts it matters."""
        return models_with_convention(self.convention)


BEARINGS = (
    Bearing("plus", hinted=True),
    Bearing("dfa_missing", unless=("complete", "sink-drawn")),
    Bearing("count_sink", needs=("minimal",), unless=("complete",)),
    Bearing("count_sink", needs=("states",), wording="states"),
    Bearing("pda_accept", hinted=True),
    Bearing("pda_start_stack"),
    Bearing("pda_end_marker"),
    Bearing("blank"),
    Bearing("tm_tape", hinted=True),
    Bearing("tm_head", hinted=True),
    Bearing("tm_accept"),
    Bearing("tm_output", needs=("function",), hinted=True),
    Bearing("moore_output", hinted=True),
    Bearing("normal_forms", needs=("cnf", "gnf", "clean", "no-epsilon")),
    Bearing("linear_rules", needs=("right-linear", "left-linear")),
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
