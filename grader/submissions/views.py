"""A submission as the API shows it."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from grader.accounts.views import PersonOut
from grader.assignments.terms import Terms, terms_for
from grader.bank.variant_views import VariantOut
from grader.service.columns import now
from grader.submissions.comments import comments_on
from grader.submissions.tables import Status, Submission
from grader.submissions.visibility import shown_result


class ReceiptOut(BaseModel):
    id: str
    status: Status


class SubmissionOut(ReceiptOut):
    result: dict[str, Any] | None = Field(description="Null until it is graded, and while feedback is hidden.")
    feedback_hidden: bool
    comment: str | None = Field(description="Plain text from staff. Null if there is none, or feedback is hidden.")
    course: str
    problem: str
    version: int = Field(description="The problem's version when the answer was accepted.")
    variant: VariantOut | None
    assignment: str | None
    user: PersonOut
    model: str | None
    filename: str | None
    accepted_at: datetime
    days_late: int
    late_penalty: float = Field(description="The share of `result.score` that is lost for lateness.")


def show(db: Session, submissions: Sequence[Submission], lang: str, *, to_staff: bool) -> list[SubmissionOut]:
    terms = terms_for(db, ((each.assignment, each.user_id) for each in submissions if each.assignment))
    comments = comments_on(db, submissions)
    return [
        _show(each, terms.get((each.assignment_id or "", each.user_id)), comments[each.id], lang, to_staff)
        for each in submissions
    ]


def _show(submission: Submission, terms: Terms | None, comment: str | None, lang: str, to_staff: bool) -> SubmissionOut:
    result = shown_result(submission, terms, lang, to_staff=to_staff)
    number = submission.variant_seed
    return SubmissionOut(
        id=submission.id,
        status=submission.status,
        result=result.to_dict() if result else None,
        feedback_hidden=submission.status == "done" and result is None,
        comment=comment if to_staff or terms is None or terms.feedback(now()) else None,
        course=submission.course.slug,
        problem=submission.problem.slug,
        version=submission.version.number,
        variant=VariantOut.of(number, submission.variant_drawn, to_staff=to_staff) if number else None,
        assignment=terms.assignment.slug if terms else None,
        user=PersonOut.model_validate(submission.user),
        model=submission.model,
        filename=submission.filename,
        accepted_at=submission.accepted_at,
        days_late=terms.days_late(submission.accepted_at) if terms else 0,
        late_penalty=terms.penalty(submission.accepted_at) if terms else 0,
    )
