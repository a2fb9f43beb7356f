from functools import cache
from zoneinfo import available_timezones

from fastapi import APIRouter, Response

from grader.accounts import links, passwords
from grader.accounts.guards import Anyone, Caller
from grader.courses import joining, password_resets, roster
from grader.courses.guards import Staff, Teacher
from grader.courses.membership import courses_of, memberships_in
from grader.courses.tables import Course
from grader.notation.conventions import DIALECTS
from grader.service.folding import folded
from grader.service.http.origin import origin
from grader.service.http.transaction import Db
from grader.service.pages import OpenPage, Page

router = APIRouter()


@router.get("/")
def home_page(page: Page, user: Caller, db: Db) -> Response:
    courses = db.scalars(courses_of(user).order_by(Course.id.desc())).all()
    memberships = memberships_in(db, user, courses)
    places = [(memberships[course.id], students) for course, students in roster.with_student_counts(db, courses)]
    return page.render("courses/home.html", places=places)


@router.get("/join")
def join_page(page: OpenPage, user: Anyone, db: Db, code: str = "") -> Response:
    course = joining.find(db, code)
    is_member = bool(course and user and memberships_in(db, user, [course]))
    return page.render("courses/join.html", code=code, course=course, is_member=is_member, shortest=passwords.SHORTEST)


@router.get("/password/{secret}")
def password_page(secret: str, page: OpenPage, db: Db) -> Response:
    user = password_resets.account_behind(db, links.find(db, "password", secret))
    return page.render("courses/password.html", secret=secret, user=user, shortest=passwords.SHORTEST)


@router.get("/courses/{course}/people")
def people_page(page: Page, membership: Staff, db: Db) -> Response:
    members = sorted(db.scalars(roster.members(membership.course)), key=lambda member: folded(member.user.shown_name))
    departures = db.scalars(roster.departures(membership.course.id))
    resettable = password_resets.resettable(db, membership) if membership.role == "teacher" else ()
    return page.render(
        "courses/people.html",
        members=members,
        departed=sorted((each.user for each in departures), key=lambda user: folded(user.shown_name)),
        origin=origin(page.request),
        resettable={user.id for user in resettable},
        uninvited=len(password_resets.without_password(resettable, membership)),
    )


@router.get("/courses/{course}/people/import")
def import_page(page: Page, _: Teacher) -> Response:
    return page.render("courses/import.html")


@router.get("/courses/{course}/settings")
def settings_page(page: Page, membership: Teacher) -> Response:
    zones = sorted({*zone_names(), membership.course.time_zone})
    return page.render("courses/settings.html", zones=zones, dialects=list(DIALECTS))


@cache
def zone_names() -> list[str]:
    """The time zones that a form offers: UTC, and those named after a place."""
    places = (name for name in available_timezones() if "/" in name and not name.startswith(("Etc/", "SystemV/")))
    return ["UTC", *sorted(places)]
