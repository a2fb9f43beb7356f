from fastapi import APIRouter, Response

from grader.accounts.guards import TeachingAccount
from grader.authoring.courses.copying import dates_of
from grader.courses.guards import Teacher
from grader.service.http.transaction import Db
from grader.service.pages import Page

router = APIRouter()


@router.get("/courses/{course}/copy")
def copy_page(page: Page, seat: Teacher, _: TeachingAccount, db: Db) -> Response:
    return page.render("courses/copy.html", dates=dates_of(db, seat))
