from fastapi import APIRouter, Response
from sqlalchemy import select

from grader.assignments.tables import Assignment
from grader.courses.guards import Staff
from grader.regrades.progress import regrade_in
from grader.regrades.views import RegradeOut
from grader.service.http.transaction import Db
from grader.service.pages import Page

router = APIRouter(prefix="/courses/{course}")


@router.get("/regrades/{regrade_id}")
def regrade_page(regrade_id: str, page: Page, membership: Staff, db: Db, replace_marks: bool = False) -> Response:
    row = regrade_in(db, membership.course, regrade_id)
    assignments = db.scalars(select(Assignment).where(Assignment.course_id == membership.course.id))
    return page.render(
        "regrades/regrade.html",
        regrade=RegradeOut.of(db, row, replace_marks=replace_marks),
        problem=row.problem,
        titles={assignment.slug: assignment.title for assignment in assignments},
        replace_marks=replace_marks,
    )
