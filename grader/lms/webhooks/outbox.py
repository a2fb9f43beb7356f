"""Writing events, in the transaction that causes them. A new delivery holds only what its event is about."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import CompoundSelect, bindparam, case, insert, null, select, union
from sqlalchemy.orm import Session

from grader.assignments.tables import Assignment
from grader.bank.tables import CourseProblem
from grader.grades.book import student_ids
from grader.grades.events import GradeChanged, RegradeApplied
from grader.grades.tables import Override
from grader.lms.webhooks.tables import Delivery, Endpoint, EventType
from grader.service.columns import new_id, now
from grader.service.statements import run_prepared
from grader.submissions.results import Graded
from grader.submissions.tables import Submission

_BATCH = 5_000
_ENDPOINTS = (
    select(Endpoint.id, Endpoint.events)
    .filter_by(course_id=bindparam("course"))
    .with_for_update(read=True, key_share=True)
)
"""A course's endpoints, with a lock that only keeps them from being deleted before the transaction ends."""


class Note(NamedTuple):
    type: EventType
    details: dict[str, Any]
    user_id: str | None = None
    assignment_id: str | None = None
    problem_id: str | None = None


def add_event(db: Session, course_id: str, event: Graded | GradeChanged | RegradeApplied) -> None:
    notes = _notes(db, event)
    for endpoint_id, topics in run_prepared(db, _ENDPOINTS, course=course_id).all():
        write(db, endpoint_id, (note for note in notes if note.type in topics))


def write(db: Session, endpoint_id: str, notes: Iterable[Note], due_at: datetime | None = None) -> list[str]:
    """Adds a delivery for each note, and returns their ids."""
    shared = {"endpoint_id": endpoint_id, "due_at": due_at or now()}
    rows: list[dict[str, Any]] = [{"id": new_id(), **note._asdict(), **shared} for note in notes]
    if rows:
        db.connection().execute(insert(Delivery), rows)
    return [row["id"] for row in rows]


def every_grade(db: Session, endpoint: Endpoint) -> list[Note]:
    """A note for each grade that a student of the course may have, or that the endpoint was ever told."""
    practised = case((Submission.assignment_id.is_(None), Submission.problem_id))
    students = student_ids(endpoint.course_id)
    grades: CompoundSelect[str, str | None, str | None] = union(
        select(Submission.user_id, Submission.assignment_id, practised).where(
            Submission.course_id == endpoint.course_id, Submission.user_id.in_(students), Submission.counts
        ),
        select(Override.user_id, Override.assignment_id, null())
        .join(Assignment, Assignment.id == Override.assignment_id)
        .where(Assignment.course_id == endpoint.course_id, Override.user_id.in_(students)),
        select(Delivery.user_id, Delivery.assignment_id, Delivery.problem_id).where(
            Delivery.endpoint_id == endpoint.id, Delivery.is_latest_grade, Delivery.user_id.in_(students)
        ),
    )
    return [Note("grade.changed", {"reason": "resend"}, *whose) for whose in db.execute(grades)]


def _notes(db: Session, event: Graded | GradeChanged | RegradeApplied) -> list[Note]:
    if isinstance(event, Graded):
        of = event.submission
        return [_graded(of.id, of.user_id, of.assignment_id, of.problem_id)]
    if isinstance(event, GradeChanged):
        work = event.assignment_id, None if event.assignment_id else event.problem_id
        return [Note("grade.changed", {"reason": event.reason}, user_id, *work) for user_id in event.user_ids]
    details = {
        "id": event.regrade_id,
        "problem": db.get_one(CourseProblem, event.problem_id).slug,
        "version": event.version,
        "regraded": event.regraded,
        "changed": len(event.changed_submission_ids),
    }
    return [*_regraded(db, event.changed_submission_ids), Note("regrade.applied", details, problem_id=event.problem_id)]


def _regraded(db: Session, submission_ids: Sequence[str]) -> list[Note]:
    query = select(Submission.id, Submission.user_id, Submission.assignment_id, Submission.problem_id)
    batches = (submission_ids[start : start + _BATCH] for start in range(0, len(submission_ids), _BATCH))
    return [_graded(*row) for batch in batches for row in db.execute(query.where(Submission.id.in_(batch)))]


def _graded(submission_id: str, user_id: str, assignment_id: str | None, problem_id: str) -> Note:
    return Note("submission.graded", {"submission": submission_id}, user_id, assignment_id, problem_id)
