from fastapi import APIRouter, Response

from grader.accounts.guards import TeachingAccount
from grader.authoring.courses.copying import dates_of
from grader.bank.outline import WEEKS
from grader.courses.guards import Teacher
from grader.courses.pages import zone_names
from grader.notation.conventions import DIALECTS
from grader.service.http.transaction import Db
from grader.service.pages import Page

router = APIRouter()


@router.get("/new-course")
def new_course_page(page: Page, _: TeachingAccount) -> Response:
    return page.render("authoring/courses/new.html", zones=zone_names(), dialects=list(DIALECTS), weeks=list(WEEKS))


@router.get("/courses/{course}/copy")
def copy_page(page: Page, membership: Teacher, _: TeachingAccount, db: Db) -> Response:
    return page.render("authoring/courses/copy.html", dates=dates_of(db, membership))
