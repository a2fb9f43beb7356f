"""The admin's page of platforms, and a course's page of grades in the LMS."""

from collections.abc import Sequence

from fastapi import APIRouter
from fastapi.responses import HTMLResponse
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.guards import Admin
from grader.authoring.courses.copying import dates_of
from grader.bank.tables import CourseProblem
from grader.courses.guards import AnyMember, Teacher
from grader.courses.membership import Membership, membership_in, taught_by
from grader.courses.tables import Course
from grader.lms.lti import keys, platforms, reports, targets
from grader.lms.lti.frames import ThisTool
from grader.lms.lti.tables import Platform, Score
from grader.lms.lti.views import LinksOut, ScoreOut
from grader.service import paging
from grader.service.http.runtime import CurrentRuntime
from grader.service.http.schemas import Paging
from grader.service.http.transaction import Db
from grader.service.pages import Page

router = APIRouter()


@router.get("/admin/lms")
def platforms_page(page: Page, _: Admin, tool: ThisTool, runtime: CurrentRuntime, db: Db) -> HTMLResponse:
    published = keys.published(db)
    return page.render(
        "lti/admin.html",
        tool=tool,
        is_settled=runtime.settings.public_url is not None,
        platforms=db.scalars(select(Platform).order_by(Platform.id)).all(),
        lacks_address=platforms.lacks_school_address,
        keys=published,
        signing=keys.signing(db) if published else None,
    )


@router.get("/courses/{course}/lms")
def course_lms_page(page: Page, membership: Teacher, window: Paging, db: Db) -> HTMLResponse:
    """The course's grades in the LMS. Hidden ones are only counted: an exam's would bury the few that failed."""
    missing = paging.page(db, reports.scores(membership.course, missing=True).where(Score.state != "hidden"), window)
    others = _also_taught(db, membership)
    among = CourseProblem.course_id.in_([each.id for each in (membership.course, *others)])
    filled = set(db.scalars(select(CourseProblem.course_id).where(among).distinct()))
    return page.render(
        "lti/course.html",
        contexts=LinksOut.of(db, membership, page.lang).contexts,
        missing=[ScoreOut.of(row, page.lang) for row in missing.rows],
        next_cursor=missing.next_cursor,
        is_behind=reports.is_behind(db, membership.course),
        without_column=reports.without_column(db, membership.course),
        outsiders=reports.outsiders(db, membership.course),
        other_courses=others,
        sources=[each for each in others if each.id in filled],
        is_empty=membership.course.id not in filled,
    )


@router.get("/courses/{course}/lms/missing")
def missing_target_page(
    page: Page, membership: AnyMember, db: Db, assignment: str = "", problem: str = ""
) -> HTMLResponse:
    """The page for a link to what the course lacks. A teacher is offered their courses that have it."""
    named = targets.TargetSlugs(assignment, problem)
    sources = [each for each in _also_taught(db, membership) if targets.resolve(db, each.id, named)]
    return page.render("lti/missing.html", name=" / ".join(named.custom.values())[:200], sources=sources)


@router.get("/courses/{course}/lms/copy")
def copy_into_page(page: Page, membership: Teacher, db: Db, source: str = "") -> HTMLResponse:
    there = membership_in(db, membership.user, source)
    there.require_teacher()
    return page.render("lti/copy.html", source=there.course, dates=dates_of(db, there))


def _also_taught(db: Session, membership: Membership) -> Sequence[Course]:
    others = select(Course).where(Course.id.in_(taught_by(membership.user)), Course.id != membership.course.id)
    return db.scalars(others.order_by(Course.id.desc())).all()
