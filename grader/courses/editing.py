"""Making a course, and changing its settings."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.courses.membership import Membership
from grader.courses.tables import Course, Member
from grader.messages import Message
from grader.service.database import advisory_lock
from grader.service.errors import Conflict


def create_course(
    db: Session, teacher: User, slug: str, title: str, dialect: str | None = None, time_zone: str = "UTC"
) -> Membership:
    advisory_lock(db, f"course {slug}")
    if db.scalar(select(Course.id).where(Course.slug == slug)):
        raise Conflict(Message.of("slug-taken.course", slug=slug))
    course = Course(slug=slug, title=title, dialect=dialect, time_zone=time_zone)
    db.add(course)
    db.flush()
    db.add(Member(course_id=course.id, user_id=teacher.id, role="teacher"))
    return Membership(teacher, course, "teacher")


def update_course(db: Session, membership: Membership, title: str | None, time_zone: str | None) -> None:
    """Changes the title or the time zone; None leaves one as it is. A new zone only changes how deadlines are shown."""
    course = membership.course
    if title and title != course.title:
        course.title = title
        membership.record(db, "audit.course-renamed", title=title)
    if time_zone and time_zone != course.time_zone:
        course.time_zone = time_zone
        membership.record(db, "audit.time-zone-changed", zone=time_zone)
