"""The admin's page of platforms, and a course's page of grades in the LMS."""

from fastapi import APIRouter
from fastapi.responses import HTMLResponse
from sqlalchemy import select

from grader.accounts.guards import Admin
from grader.courses.guards import AnyMember, Teacher
from grader.courses.seats import taught_by
from grader.courses.tables import Course
from grader.lms.lti import keys, reports
from grader.lms.lti.frames import ThisTool
from grader.lms.lti.tables import Platform, Score
from grader.lms.lti.views import LinksOut, ScoreOut
from grader.service import paging
from grader.service.http.runtime import Running
from grader.service.http.shapes import Paging
from grader.service.http.transaction import Db
from grader.service.pages import Page

router = APIRouter()


@router.get("/admin/lms")
def platforms_page(page: Page, _: Admin, tool: ThisTool, runtime: Running, db: Db) -> HTMLResponse:
    published = keys.published(db)
    return page.render(
        "lti/admin.html",
        tool=tool,
        is_settled=runtime.settings.public_url is not None,
        platforms=db.scalars(select(Platform).order_by(Platform.id)).all(),
        keys=published,
        signing=keys.signing(db) if published else None,
    )


@router.get("/courses/{course}/lms")
def course_lms_page(page: Page, seat: Teacher, window: Paging, db: Db) -> HTMLResponse:
    """Hidden grades are only counted: a whole exam's would bury the few that failed."""
    missing = paging.page(db, reports.scores(seat.course, missing=True).where(Score.state != "hidden"), window)
    others = select(Course).where(Course.id.in_(taught_by(seat.user)), Course.id != seat.course.id)
    return page.render(
        "lti/course.html",
        contexts=LinksOut.of(db, seat, page.lang).contexts,
        missing=[ScoreOut.of(row, page.lang) for row in missing.rows],
        next_cursor=missing.next_cursor,
        is_behind=reports.is_behind(db, seat.course),
        without_column=reports.without_column(db, seat.course),
        outsiders=reports.outsiders(db, seat.course),
        other_courses=db.scalars(others.order_by(Course.id.desc())).all(),
    )


@router.get("/courses/{course}/lms/missing")
def missing_target_page(page: Page, _: AnyMember, assignment: str = "", problem: str = "") -> HTMLResponse:
    return page.render("lti/missing.html", name=" / ".join(filter(None, (assignment, problem)))[:200])
