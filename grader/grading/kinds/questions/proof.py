"""Write a proof, which a person marks by a rubric."""

from typing import Annotated

from pydantic import Field

from grader.grading.kinds.base import given
from grader.grading.kinds.base.essay import Criterion, Essay
from grader.grading.kinds.base.given import Given, Setting
from grader.grading.kinds.base.kind import Kind
from grader.grading.spec import BilingualText
from grader.messages import Message


def _pose(setting: Setting, rubric: tuple[Criterion, ...], proof: BilingualText | None) -> Essay:
    return Essay(Message.of("prompt.proof"), rubric, proof)


_RUBRIC = Given(
    "rubric",
    Annotated[tuple[Criterion, ...], Field(min_length=1, max_length=20)],
    show=lambda rubric, lang: [one.shown(lang) for one in rubric],
    label=Message.of("given.proof.rubric"),
)

KIND = Kind(
    {"rubric": _RUBRIC, "proof": given.wording().optional().hidden()},
    _pose,
    needs_alphabet=False,
)
