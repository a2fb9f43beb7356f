from datetime import date
from functools import cache
from typing import Annotated, Self
from zoneinfo import available_timezones

from fastapi import APIRouter
from pydantic import AfterValidator, Field, model_validator

from grader.accounts.guards import Caller, TeachingAccount
from grader.authoring.courses import ready_made
from grader.courses.founding import amend, found
from grader.courses.guards import AnyMember, Teacher
from grader.courses.seats import Seat, courses_of, seats_in
from grader.courses.tables import Role
from grader.messages import Message
from grader.notation.conventions import DIALECTS
from grader.service.http.editing import Editing
from grader.service.http.language import Lang
from grader.service.http.shapes import In, Line, Listing, Out, Paging, Slug, listing, rejected
from grader.service.http.transaction import Db
from grader.service.paging import page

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


class CourseIn(In):
    slug: Slug
    title: Line
    dialect: Dialect | None = Field(None, description="The conventions of problems that name no dialect.")
    time_zone: TimeZone = "UTC"
    from_bank: bool = Field(False, description="Start with the bundled bank, as a draft assignment for each week.")
    first_due: date | None = Field(None, description="With `from_bank`: the day on which the first week is due.")

    @model_validator(mode="after")
    def _dated_within_reason(self) -> Self:
        if self.first_due and not self.from_bank:
            raise rejected(Message.of("bad-value.needs-bank"))
        if self.first_due and not 2000 <= self.first_due.year < 3000:
            raise rejected(Message.of("bad-value.year"))
        return self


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
    def of(cls, seat: Seat) -> Self:
        course = seat.course
        return cls(
            id=course.id,
            slug=course.slug,
            title=course.title,
            dialect=course.dialect,
            time_zone=course.time_zone,
            role=seat.role,
        )


@router.post("", status_code=201)
def create_course(user: TeachingAccount, wanted: CourseIn, lang: Lang, db: Db) -> CourseOut:
    """Make a course, with you as its teacher. For accounts that an operator made teachers or admins."""
    seat = found(db, user, wanted.slug, wanted.title, wanted.dialect, wanted.time_zone)
    if wanted.from_bank:
        ready_made.fill(db, seat, lambda week: week.title.text(lang), wanted.first_due, {"draft": True})
    return CourseOut.of(seat)


@router.get("")
def list_courses(user: Caller, window: Paging, db: Db) -> Listing[CourseOut]:
    """The courses that you are in."""
    courses = page(db, courses_of(user), window)
    seats = seats_in(db, user, courses.rows)
    return listing(courses, lambda course: CourseOut.of(seats[course.id]))


@router.get("/{course}")
def read_course(seat: AnyMember) -> CourseOut:
    """One course, with your role in it."""
    return CourseOut.of(seat)


@router.patch("/{course}")
def change_course(seat: Teacher, change: CourseChange, edit: Editing, db: Db) -> CourseOut:
    """Change the title or the time zone. For teachers."""
    edit.check_columns(db, seat.course, "title", "time_zone")
    amend(db, seat, change.title, change.time_zone)
    return CourseOut.of(seat)
