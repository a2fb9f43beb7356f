"""Noting, in the transaction of a change, whose grades the LMS may now have wrong.

A note holds no score. It is read after its transaction has committed, and so with everything that came before it.
"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from sqlalchemy.orm import Session

from grader.lms.lti.tables import Column, PendingChange


@dataclass(frozen=True)
class ChangeScope:
    """Which of a course's scores to look at. None stands for any."""

    user_ids: Sequence[str] | None = None
    assignment_id: str | None = None
    problem_id: str | None = None
    column_id: str | None = None
    retry: bool = False
    """Try now those that have failed."""
    resend: bool = False
    """Also send those that have arrived."""

    def covers(self, column: Column) -> bool:
        pairs = ((self.assignment_id, column.assignment_id), (self.problem_id, column.problem_id))
        return all(None in pair or pair[0] == pair[1] for pair in (*pairs, (self.column_id, column.id)))


def note(db: Session, course_id: str, scope: ChangeScope) -> None:
    db.add(PendingChange(course_id=course_id, details=asdict(scope)))
