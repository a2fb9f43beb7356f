from functools import cache
from typing import Annotated, Self
from zoneinfo import available_timezones

from fastapi import APIRouter, Response
from pydantic import AfterValidator, Field

from grader.accounts import users
from grader.accounts.api import PersonOut
from grader.accounts.guards import Caller, TeachingAccount
from grader.courses import roster
from grader.courses.founding import found
from grader.courses.guards import AnyMember, Staff, Teacher
from grader.courses.seats import Seat, courses_of, seats_in
from grader.courses.tables import Role
from grader.messages import Message
from grader.notation.conventions import DIALECTS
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


class MemberIn(In):
    email: str
    role: Role = "student"
    name: Line | None = Field(None, description="Used only if the account is new.")


class MemberChange(In):
    role: Role


class MemberOut(Out):
    user: PersonOut
    role: Role


@router.post("", status_code=201)
def create_course(user: TeachingAccount, wanted: CourseIn, db: Db) -> CourseOut:
    """Make a course, with you as its teacher. For accounts that an operator made teachers or admins."""
    return CourseOut.of(found(db, user, wanted.slug, wanted.title, wanted.dialect, wanted.time_zone))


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
def change_course(seat: Teacher, change: CourseChange) -> CourseOut:
    """Change the title or the time zone. For teachers."""
    seat.course.title = change.title or seat.course.title
    seat.course.time_zone = change.time_zone or seat.course.time_zone
    return CourseOut.of(seat)


@router.post("/{course}/members", status_code=201, responses={200: {"model": MemberOut}})
def add_member(seat: Teacher, wanted: MemberIn, response: Response, db: Db) -> MemberOut:
    """Add someone, making their account if they have none; 200 if they were a member already. For teachers."""
    user = users.find_or_create(db, wanted.email, name=wanted.name, course_id=seat.course.id)
    member, is_new = roster.enrol(db, seat.course, user, wanted.role)
    response.status_code = 201 if is_new else 200
    return MemberOut.model_validate(member)


@router.get("/{course}/members")
def list_members(seat: Staff, window: Paging, db: Db) -> Listing[MemberOut]:
    """The roster. For staff."""
    return listing(page(db, roster.members(seat.course), window), MemberOut.model_validate)


@router.patch("/{course}/members/{user_id}")
def change_member(user_id: str, seat: Teacher, change: MemberChange, db: Db) -> MemberOut:
    """Change someone's role. For teachers."""
    member, _ = roster.enrol(db, seat.course, roster.member(db, seat.course, user_id).user, change.role)
    return MemberOut.model_validate(member)


@router.delete("/{course}/members/{user_id}", status_code=204)
def remove_member(user_id: str, seat: Teacher, db: Db) -> None:
    """Take someone off the roster. Their submissions stay. For teachers."""
    roster.remove(db, seat.course, user_id)
