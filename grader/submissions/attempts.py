"""Counting attempts. Each submission uses one, unless its current result is `invalid` or `error`."""

from sqlalchemy import bindparam, func, or_, select
from sqlalchemy.orm import Session

from grader.service.statements import run_prepared
from grader.submissions.tables import StoredResult, Submission

USES_ATTEMPT = or_(StoredResult.id.is_(None), StoredResult.verdict.not_in(("invalid", "error")))
"""The condition that a submission uses an attempt, for a query with an outer join to `Submission.result`."""

_USED = (
    select(func.count())
    .select_from(Submission)
    .filter_by(user_id=bindparam("user"), problem_id=bindparam("problem"), assignment_id=bindparam("assignment"))
    .outerjoin(Submission.result)
    .where(USES_ATTEMPT)
)


def used(db: Session, user_id: str, problem_id: str, assignment_id: str) -> int:
    count: int = run_prepared(db, _USED, user=user_id, problem=problem_id, assignment=assignment_id).scalar_one()
    return count
