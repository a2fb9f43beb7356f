"""Who is in a course. It always keeps a teacher, and someone who leaves keeps their submissions."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import BindParameter, Select, delete, exists, func, select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.courses.tables import Course, Departure, Member, Role
from grader.messages import Message
from grader.service.database import advisory_lock
from grader.service.errors import Conflict, or_not_found
from grader.service.events import Event, emit


@dataclass(frozen=True)
class RolesChanged(Event):
    """The event that these users have a new role in the course, or none. They may have work from an earlier one."""

    course_id: str
    user_ids: tuple[str, ...]


def members(course: Course) -> Select[Member]:
    return select(Member).where(Member.course_id == course.id)


def member(db: Session, course: Course, user_id: str) -> Member:
    return or_not_found(db.scalar(members(course).where(Member.user_id == user_id)), Message.of("not-found.member"))


def departures(course_id: str | BindParameter[str]) -> Select[Departure]:
    """The students who have left the course and are still in its gradebook."""
    is_back = exists().where(Member.course_id == Departure.course_id, Member.user_id == Departure.user_id)
    return select(Departure).where(Departure.course_id == course_id, ~is_back)


def past_or_present(db: Session, course: Course, user_id: str) -> Member | Departure:
    """A member, or a student who has left and is still in the gradebook."""
    return db.scalar(departures(course.id).where(Departure.user_id == user_id)) or member(db, course, user_id)


def with_student_counts(db: Session, courses: Sequence[Course]) -> list[tuple[Course, int]]:
    students = (Member.role == "student") & Member.course_id.in_([course.id for course in courses])
    counts = dict(db.execute(select(Member.course_id, func.count()).where(students).group_by(Member.course_id)).all())
    return [(course, counts.get(course.id, 0)) for course in courses]


def lock(db: Session, course: Course) -> None:
    advisory_lock(db, f"roster of {course.id}")


def enrol(db: Session, course: Course, user: User, role: Role) -> tuple[Member, bool]:
    """Give the user this role, whether or not they had one. Also says whether they are new to the course."""
    lock(db, course)
    if (known := db.scalar(members(course).where(Member.user_id == user.id))) is not None:
        if role != "teacher":
            _keep_a_teacher(db, course, without=known)
        if known.role != role:
            known.role = role
            emit(db, RolesChanged(course.id, (user.id,)))
        return known, False
    added = Member(course_id=course.id, user=user, role=role)
    db.add(added)
    db.flush()
    emit(db, RolesChanged(course.id, (user.id,)))
    return added, True


def remove(db: Session, course: Course, user_id: str) -> None:
    """Take someone off the roster and out of the gradebook."""
    lock(db, course)
    if isinstance(leaving := past_or_present(db, course, user_id), Member):
        _keep_a_teacher(db, course, without=leaving)
        db.delete(leaving)
    db.execute(delete(Departure).filter_by(course_id=course.id, user_id=user_id))
    emit(db, RolesChanged(course.id, (user_id,)))


def _keep_a_teacher(db: Session, course: Course, *, without: Member) -> None:
    others = members(course).where(Member.role == "teacher", Member.id != without.id)
    if without.role == "teacher" and db.scalar(others.limit(1)) is None:
        raise Conflict(Message.of("last-teacher"))
