from functools import cache
from typing import Annotated, Self
from zoneinfo import available_timezones

from fastapi import APIRouter
from pydantic import AfterValidator, Field

from grader.accounts.guards import Caller
from grader.courses.editing import update_course
from grader.courses.guards import AnyMember, Teacher
from grader.courses.membership import Membership, courses_of, memberships_in
from grader.courses.tables import Role
from grader.messages import Message
from grader.notation.conventions import DIALECTS
from grader.service.http.editing import Editing
from grader.service.http.schemas import In, Line, Listing, Out, Paging, listing, rejected
from grader.service.http.transaction import Db
from grader.service.paging import page
from grader.service.views import view_of

router = APIRouter(prefix="/courses", tags=["Courses"])

_time_zones = cache(available_timezones)


def _known_zone(name: str) -> str:
    if name not in _time_zones():
        raise rejected(Message.of("bad-value.time-zone"))
    return name


def _known_dialect(name: str) -> str:
    if name.lower() not in DIALECTS:
        raise rejected(Message.of("unknown-dialect", dialect=name, known=list(DIALECTS)))
    return name.lower()


TimeZone = Annotated[str, AfterValidator(_known_zone)]
Dialect = Annotated[Line, AfterValidator(_known_dialect)]


class CourseChange(In):
    title: Line | None = None
    time_zone: TimeZone | None = None


class CourseOut(Out):
    id: str
    slug: str
    title: str
    dialect: str | None
    time_zone: str
    role: Role = Field(description="Yours.")

    @classmethod
    def of(cls, membership: Membership) -> Self:
        return view_of(cls, membership.course, role=membership.role)


@router.get("")
def list_courses(user: Caller, window: Paging, db: Db) -> Listing[CourseOut]:
    """The courses that you are in."""
    courses = page(db, courses_of(user), window)
    memberships = memberships_in(db, user, courses.rows)
    return listing(courses, lambda course: CourseOut.of(memberships[course.id]))


@router.get("/{course}")
def read_course(membership: AnyMember) -> CourseOut:
    """One course, with your role in it."""
    return CourseOut.of(membership)


@router.patch("/{course}")
def change_course(membership: Teacher, change: CourseChange, edit: Editing, db: Db) -> CourseOut:
    """Change the title or the time zone. For teachers."""
    edit.check_columns(db, membership.course, "title", "time_zone")
    update_course(db, membership, change.title, change.time_zone)
    return CourseOut.of(membership)
