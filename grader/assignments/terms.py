"""An assignment's terms for one student. Nothing here is stored, so a later extension also mends earlier work."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from grader.assignments.clock import last_moment
from grader.assignments.tables import Assignment, Extension
from grader.grading.result import Feedback

_EXTENSIONS = select(Extension).where(
    Extension.assignment_id.in_(bindparam("assignments", expanding=True)),
    Extension.user_id.in_(bindparam("users", expanding=True)),
)


@dataclass(frozen=True)
class Terms:
    assignment: Assignment
    extension: Extension | None = None

    @property
    def due_at(self) -> datetime | None:
        """The student's due time. An extension never takes time away, even if the common time has moved past it."""
        common, own = self.assignment.due_at, self.extension.due_at if self.extension else None
        return common and max(common, own or common, key=last_moment)

    @property
    def closes_at(self) -> datetime | None:
        """The deadline after which no answer is taken, if there is one."""
        if self.assignment.late_penalty is None:
            return self.due_at
        closes_at = self.assignment.closes_at
        return closes_at and max(closes_at, self.due_at or closes_at, key=last_moment)

    @property
    def attempt_limit(self) -> int | None:
        limit = self.assignment.attempt_limit
        return None if limit is None else limit + (self.extension.extra_attempts if self.extension else 0)

    def is_closed(self, at: datetime) -> bool:
        return _is_past(self.closes_at, at)

    def days_late(self, accepted_at: datetime) -> int:
        if self.due_at is None:
            return 0
        return max(0, math.ceil((accepted_at - last_moment(self.due_at)) / timedelta(days=1)))

    def penalty(self, accepted_at: datetime) -> float:
        """The share of its score that an answer loses."""
        return min(1.0, round(self.days_late(accepted_at) * (self.assignment.late_penalty or 0), 9))

    def feedback(self, at: datetime) -> Feedback | None:
        """How much of a result the student may see; None while it is hidden."""
        shown = {
            "immediately": True,
            "after-due": _is_past(self.due_at, at),
            "after-close": self.is_closed(at),
            "never": False,
        }
        return self.assignment.feedback if shown[self.assignment.feedback_timing] else None

    def withholds_grade(self, at: datetime) -> bool:
        """Whether the grade must be kept from other systems, since its feedback or the assignment is hidden."""
        opens_at = self.assignment.opens_at
        return self.assignment.draft or (opens_at is not None and opens_at > at) or self.feedback(at) is None

    @property
    def grade_shows_at(self) -> datetime | None:
        """When the grade stops being withheld, if that depends only on the time."""
        due, closes = (deadline and last_moment(deadline) for deadline in (self.due_at, self.closes_at))
        times = {"immediately": self.assignment.opens_at, "after-due": due, "after-close": closes}
        return None if self.assignment.draft else times.get(self.assignment.feedback_timing)


def terms_for(db: Session, pairs: Iterable[tuple[Assignment, str]]) -> dict[tuple[str, str], Terms]:
    """The terms for pairs of an assignment and a user's id, by their ids, in one query."""
    wanted = {(assignment.id, user_id): assignment for assignment, user_id in pairs}
    if not wanted:
        return {}
    assignment_ids, user_ids = map(set, zip(*wanted, strict=True))
    found = db.scalars(_EXTENSIONS, {"assignments": list(assignment_ids), "users": list(user_ids)})
    extensions = {(extension.assignment_id, extension.user_id): extension for extension in found}
    return {key: Terms(assignment, extensions.get(key)) for key, assignment in wanted.items()}


def terms_of(db: Session, assignment: Assignment, user_id: str) -> Terms:
    return terms_for(db, [(assignment, user_id)])[assignment.id, user_id]


def _is_past(deadline: datetime | None, at: datetime) -> bool:
    return deadline is not None and at > last_moment(deadline)
