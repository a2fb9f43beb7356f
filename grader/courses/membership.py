"""A user's role in a course, which every rule about a course takes as an argument."""

from collections.abc import Iterable
from dataclasses import dataclass

from sqlalchemy import Select, bindparam, select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.courses.tables import Course, Member, Role
from grader.messages import Message, Param
from grader.service import audit
from grader.service.errors import Forbidden, NotFound
from grader.service.statements import run_prepared

_OWN = Member.user_id == bindparam("user")
_COURSE_AND_ROLE = (
    select(Course, Member.role)
    .outerjoin(Member, _OWN & (Member.course_id == Course.id))
    .where(Course.slug == bindparam("slug"))
)
_ROLES = select(Member.course_id, Member.role).where(_OWN, Member.course_id.in_(bindparam("courses", expanding=True)))


@dataclass(frozen=True)
class Membership:
    user: User
    course: Course
    role: Role
    """The user's role. An admin is a teacher of every course."""

    @property
    def is_staff(self) -> bool:
        """Whether the user is a teacher or an assistant, and so may read references and everyone's work."""
        return self.role != "student"

    def require_staff(self) -> None:
        if not self.is_staff:
            raise Forbidden(Message.of("staff-only"))

    def require_teacher(self) -> None:
        if self.role != "teacher":
            raise Forbidden(Message.of("teachers-only.course"))

    def record(self, db: Session, key: str, /, **said: Param | audit.NamedUser) -> None:
        """Adds what this user did to the course's log of changes, as `audit.record` does."""
        audit.record(db, self.course, self.user, key, **said)


def membership_in(db: Session, user: User, slug: str) -> Membership:
    """The user's membership of a course. An outsider gets the same NotFound as for a course that does not exist."""
    course, role = db.execute(_COURSE_AND_ROLE, {"user": user.id, "slug": slug}).first() or (None, None)
    if course is None or (role := "teacher" if user.is_admin else role) is None:
        raise NotFound(Message.of("not-found.course", slug=slug))
    return Membership(user, course, role)


def memberships_in(db: Session, user: User, courses: Iterable[Course]) -> dict[str, Membership]:
    """The user's memberships of these courses, by course id."""
    by_id = {course.id: course for course in courses}
    if user.is_admin:
        return {course.id: Membership(user, course, "teacher") for course in by_id.values()}
    roles = run_prepared(db, _ROLES, user=user.id, courses=list(by_id))
    return {course_id: Membership(user, by_id[course_id], role) for course_id, role in roles}


def courses_of(user: User) -> Select[Course]:
    return select(Course) if user.is_admin else select(Course).join(Member).where(Member.user_id == user.id)


def taught_by(user: User) -> Select[str]:
    """The ids of the courses that have the user on their roster as a teacher. Being an admin does not count."""
    return select(Member.course_id).where(Member.user_id == user.id, Member.role == "teacher").correlate(None)
