"""Finding the version and the variant of a problem that a page or a request means."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from grader.assignments import variant_assignment
from grader.assignments.access import visible_problem
from grader.bank.tables import CourseProblem, ProblemVersion
from grader.bank.variant_views import VariantNumber
from grader.courses.membership import Membership
from grader.grading.errors import ProblemError
from grader.grading.spec import ProblemSpec
from grader.grading.variants.filling import filled
from grader.messages import Message
from grader.service.errors import Conflict, NotFound
from grader.service.jobs import Payload
from grader.submissions.tables import Submission
from grader.submissions.visibility import visible_submission


class Which(BaseModel):
    """For a problem with variants. With neither, it is the caller's own."""

    variant: VariantNumber | None = Field(None, description="One for practice, or for staff any.")
    submission: str | None = Field(None, description="In place of `variant`: that which this answer was given.")


@dataclass(frozen=True)
class ShownProblem:
    version: ProblemVersion
    number: int | None = None
    drawn: dict[str, Any] = field(default_factory=dict)
    takes_answers: bool = True
    """Whether answers are taken. They are not for an earlier answer's variant that is no longer on offer."""

    @property
    def problem(self) -> ProblemSpec:
        return filled(self.version.parsed(), self.drawn) if self.number or self.drawn else self.version.parsed()

    @property
    def setting(self) -> Payload:
        """The version and the values, as a job's payload names them."""
        return {"version": self.version.id, "drawn": self.drawn}


def shown_problem(db: Session, membership: Membership, slug: str, which: Which) -> ShownProblem:
    row = visible_problem(db, membership, slug)
    if which.submission is None:
        return on_offer(db, membership, row, which.variant)
    return as_answered(db, membership, row, answer_to(db, membership, row, which.submission))


def answer_to(db: Session, membership: Membership, row: CourseProblem, submission_id: str) -> Submission:
    found, _ = visible_submission(db, membership.user, submission_id)
    if found.problem_id != row.id:
        raise NotFound(Message.of("not-found.submission"))
    return found


def on_offer(db: Session, membership: Membership, row: CourseProblem, number: int | None) -> ShownProblem:
    variant = variant_assignment.chosen(db, membership, row, number)
    return ShownProblem(row.current, variant.number, variant.drawn) if variant else ShownProblem(row.current)


def as_answered(db: Session, membership: Membership, row: CourseProblem, submission: Submission) -> ShownProblem:
    """The problem with the values that an answer was given, in the current version unless that has other parameters."""
    number, drawn = submission.variant_seed, submission.variant_drawn or {}
    with suppress(NotFound, Conflict):
        if (offered := on_offer(db, membership, row, number)).drawn == drawn:
            return offered
    try:
        filled(row.current.parsed(), drawn)
    except ProblemError:
        return ShownProblem(submission.version, number, drawn, takes_answers=False)
    return ShownProblem(row.current, number, drawn, takes_answers=False)
