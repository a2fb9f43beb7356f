from fastapi import APIRouter, Response

from grader.accounts.guards import TeachingAccount
from grader.assignments.access import visible_assignments
from grader.assignments.clock import on_the_clock
from grader.courses.guards import Teacher
from grader.service.http.transaction import Db
from grader.service.pages import Page

router = APIRouter()


@router.get("/courses/{course}/copy")
def copy_page(page: Page, seat: Teacher, _: TeachingAccount, db: Db) -> Response:
    dated = [(each.due_at or each.opens_at, each.title) for each in db.scalars(visible_assignments(seat))]
    dates = sorted((on_the_clock(time, seat.course.time_zone), title) for time, title in dated if time)
    return page.render("courses/copy.html", dates=dates)
