"""Attempts are counted, not stored: every submission holds one, unless its current result gave it back."""

from sqlalchemy import func, or_, select
from sqlalchemy.orm import Session

from grader.submissions.tables import StoredResult, Submission

HOLDS_ATTEMPT = or_(StoredResult.id.is_(None), StoredResult.verdict.not_in(("invalid", "error")))
"""For a query of submissions with an outer join to `Submission.result`."""


def used(db: Session, user_id: str, problem_id: str, assignment_id: str) -> int:
    own = Submission.user_id == user_id, Submission.problem_id == problem_id, Submission.assignment_id == assignment_id
    query = select(func.count()).select_from(Submission).outerjoin(Submission.result).where(*own, HOLDS_ATTEMPT)
    return db.execute(query).scalar_one()
