"""Telling listeners, in the transaction of a change, whose grades it may have moved."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from grader.assignments.tables import Assignment
from grader.courses.roster import RolesChanged
from grader.grades.book import student_ids
from grader.grades.tables import Override
from grader.service.events import Event, emit
from grader.service.statements import run_prepared
from grader.submissions.results import Graded
from grader.submissions.tables import Submission

Reason = Literal["result", "mark", "regrade", "override", "terms"]

_STUDENTS = student_ids(bindparam("course"))
_STUDENTS_AMONG = _STUDENTS.where(_STUDENTS.selected_columns.user_id.in_(bindparam("users", expanding=True)))


@dataclass(frozen=True)
class GradeChanged(Event):
    """The event that these students' grades may have changed. It holds no score: look up the latest to send it."""

    course_id: str
    assignment_id: str | None
    """The assignment, or None for practice."""
    problem_id: str | None
    """The problem, or None if the change is to the whole assignment."""
    user_ids: tuple[str, ...]
    """Students of the course, at least one."""
    reason: Reason


@dataclass(frozen=True)
class RegradeApplied(Event):
    """The event that a regrade was applied. It follows its `GradeChanged` events; a regrade emits no `Graded`."""

    regrade_id: str
    course_id: str
    problem_id: str
    version: int
    regraded: int
    """How many submissions have a new result."""
    changed_submission_ids: tuple[str, ...]
    """Those of them whose verdict or score is not what it was."""


def announce(
    db: Session,
    course_id: str,
    assignment_id: str | None,
    problem_id: str | None,
    user_ids: Collection[str] | None,
    reason: Reason,
) -> None:
    """Emit `GradeChanged` for those of the users who are students of the course; for None, all its students."""
    query, among = (_STUDENTS, {}) if user_ids is None else (_STUDENTS_AMONG, {"users": list(user_ids)})
    if students := tuple(sorted(run_prepared(db, query, course=course_id, **among).scalars())):
        emit(db, GradeChanged(course_id, assignment_id, problem_id, students, reason))


def terms_changed(db: Session, assignment: Assignment, user_id: str | None = None) -> None:
    """Announces a change of an assignment's terms, problems or weights, or of one student's extension."""
    announce(db, assignment.course_id, assignment.id, None, None if user_id is None else [user_id], "terms")


def on_graded(db: Session, event: Event) -> None:
    if isinstance(event, Graded) and event.submission.counts:
        of = event.submission
        reason: Reason = "mark" if event.result.certainty == "manual" else "result"
        if of.is_by_student:
            emit(db, GradeChanged(of.course_id, of.assignment_id, of.problem_id, (of.user_id,), reason))
        else:  # that was read before any wait for the submission's lock, and its author may have come back since
            announce(db, of.course_id, of.assignment_id, of.problem_id, [of.user_id], reason)


def on_roles_changed(db: Session, event: Event) -> None:
    """Announces the grades of students who have come back. While they were away, no change was announced."""
    if not isinstance(event, RolesChanged):
        return
    answered = select(Submission.user_id, Submission.assignment_id, Submission.problem_id).distinct()
    answered = answered.where(Submission.course_id == event.course_id, Submission.user_id.in_(event.user_ids))
    answered = answered.where(Submission.counts)
    overridden = select(Override.user_id, Override.assignment_id, Override.problem_id).join(Assignment)
    overridden = overridden.where(Assignment.course_id == event.course_id, Override.user_id.in_(event.user_ids))
    users: dict[tuple[str | None, str | None], set[str]] = defaultdict(set)
    for user_id, assignment_id, problem_id in (*db.execute(answered), *db.execute(overridden)):
        users[assignment_id, None if assignment_id else problem_id].add(user_id)
    for (assignment_id, problem_id), user_ids in users.items():
        announce(db, event.course_id, assignment_id, problem_id, user_ids, "terms")
