"""Reading a course's audit log."""

from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.courses.tables import Course
from grader.service.audit import AuditEntry
from grader.service.paging import Window, page


@dataclass(frozen=True)
class LoggedChange:
    entry: AuditEntry
    actor: User | None


def changes(db: Session, course: Course, actor_id: str | None, window: Window) -> tuple[list[LoggedChange], str | None]:
    """A page of the log's entries with their actors, newest first, and the next cursor."""
    query = select(AuditEntry).where(AuditEntry.course_id == course.id)
    found = page(db, query.where(AuditEntry.actor_id == actor_id) if actor_id else query, window, newest_first=True)
    named = select(User).where(User.id.in_({entry.actor_id for entry in found.rows} - {None}))
    users = {user.id: user for user in db.scalars(named)}
    return [LoggedChange(entry, users.get(entry.actor_id or "")) for entry in found.rows], found.next_cursor


def actors(db: Session, course: Course) -> list[User]:
    acted = select(AuditEntry.actor_id).where(AuditEntry.course_id == course.id)
    return sorted(db.scalars(select(User).where(User.id.in_(acted))), key=lambda user: user.shown_name.casefold())
