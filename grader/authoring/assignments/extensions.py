"""Granting and withdrawing extensions: more time, or more attempts, for one student."""

from datetime import datetime

from sqlalchemy import Select, delete, select
from sqlalchemy.orm import Session

from grader.assignments.tables import Assignment, Extension
from grader.authoring.assignments.changes import extension_state, logged
from grader.courses.membership import Membership
from grader.courses.tables import Departure, Member
from grader.grades.events import terms_changed
from grader.messages import Message
from grader.service.database import advisory_lock
from grader.service.edits import UNCHECKED, EditChecks
from grader.service.errors import Invalid


def of_assignment(assignment: Assignment) -> Select[Extension]:
    return select(Extension).where(Extension.assignment_id == assignment.id)


def grant(
    db: Session,
    membership: Membership,
    assignment: Assignment,
    to: Member | Departure,
    due_at: datetime | None,
    extra_attempts: int,
    edit: EditChecks = UNCHECKED,
) -> Extension:
    """Gives a student an extension, in place of any earlier one."""
    if due_at is not None and assignment.due_at is None:
        raise Invalid.field("due_at", Message.of("bad-terms.needs-due"))
    if due_at and assignment.due_at and due_at < assignment.due_at:
        raise Invalid.field("due_at", Message.of("bad-terms.no-extension"))
    _remove(db, membership, assignment, to, edit)
    extension = Extension(assignment_id=assignment.id, user_id=to.user_id, due_at=due_at, extra_attempts=extra_attempts)
    db.add(extension)
    due = logged(due_at, membership.course.time_zone)
    membership.record(
        db, "audit.extension-granted", attempts=extra_attempts, student=to.user, title=assignment.title, due=due
    )
    terms_changed(db, assignment, to.user_id)
    return extension


def withdraw(
    db: Session, membership: Membership, assignment: Assignment, of: Member | Departure, edit: EditChecks = UNCHECKED
) -> None:
    if _remove(db, membership, assignment, of, edit):
        membership.record(db, "audit.extension-withdrawn", student=of.user, title=assignment.title)
        terms_changed(db, assignment, of.user_id)


def _remove(
    db: Session, membership: Membership, assignment: Assignment, of: Member | Departure, edit: EditChecks
) -> bool:
    advisory_lock(db, f"extensions of {assignment.id}")
    theirs = Extension.assignment_id == assignment.id, Extension.user_id == of.user_id
    edit.check(extension_state(db.scalar(select(Extension).where(*theirs)), membership.course.time_zone))
    return db.scalar(delete(Extension).where(*theirs).returning(Extension.id)) is not None
