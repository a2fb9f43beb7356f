from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field, StringConstraints
from sqlalchemy.orm import selectinload

from grader.accounts.views import PersonOut
from grader.assignments.access import visible_assignment, visible_assignments
from grader.assignments.tables import Assignment
from grader.courses.guards import AnyMember, Staff, Teacher
from grader.grades import book, export, log, overrides
from grader.grades.lookup import grade_of, grades_for
from grader.grades.views import GradeOut, LineOut
from grader.service.columns import now
from grader.service.http.csv_files import CSV_ROUTE, Separator, csv_file
from grader.service.http.editing import Editing
from grader.service.http.language import Lang
from grader.service.http.schemas import In, Listing, Paging, listing
from grader.service.http.transaction import Db
from grader.service.paging import page, page_of_list

router = APIRouter(prefix="/courses/{course}", tags=["Grades"])

OneAssignment = Annotated[str | None, Query(description="An assignment's slug, to have only that one.")]
OneProblem = Annotated[str | None, Query(description="A problem's slug. Without it, the whole assignment.")]


class OverrideIn(In):
    score: float = Field(ge=0, le=1)
    reason: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=1000)]


class DeedOut(BaseModel):
    id: str
    at: datetime
    actor: PersonOut | None
    action: str
    text: str


@router.get("/grades")
def list_own_grades(membership: AnyMember, window: Paging, db: Db) -> Listing[GradeOut]:
    """Your grade on each assignment that you can see."""
    found = page(db, visible_assignments(membership).options(selectinload(Assignment.problems)), window)
    grades, at = grades_for(db, found.rows, [membership.user.id]), now()
    return listing(found, lambda row: GradeOut.of(grades[row.id, membership.user.id].for_student(at), to_staff=False))


@router.get("/gradebook")
def read_gradebook(membership: Staff, window: Paging, db: Db, assignment: OneAssignment = None) -> Listing[LineOut]:
    """Each student's grades, in the order of their names. For staff."""
    columns = (
        [visible_assignment(db, membership, assignment)] if assignment else book.assignments(db, membership.course)
    )
    students, next_cursor = page_of_list(book.students(db, membership.course), window)
    return Listing(
        items=[LineOut.of(line) for line in book.rows_for(db, membership.course, columns, students)],
        next_cursor=next_cursor,
    )


@router.get("/gradebook.csv", **CSV_ROUTE)
def export_gradebook(
    membership: Staff, lang: Lang, db: Db, assignment: OneAssignment = None, separator: Separator = "comma"
) -> Response:
    """Every student's points by assignment, or by problem for one assignment. For staff."""
    columns = (
        [visible_assignment(db, membership, assignment)] if assignment else book.assignments(db, membership.course)
    )
    lines = book.rows_for(db, membership.course, columns, book.students(db, membership.course))
    rows = export.assignment_sheet(columns[0], lines, lang) if assignment else export.course_sheet(columns, lines, lang)
    return csv_file(f"{membership.course.slug}-{assignment or 'grades'}", rows, separator)


@router.put("/assignments/{assignment}/overrides/{user_id}")
def set_override(
    assignment: str,
    user_id: str,
    membership: Teacher,
    wanted: OverrideIn,
    edit: Editing,
    db: Db,
    problem: OneProblem = None,
) -> GradeOut:
    """Set a student's score by hand. It stands over later answers and regrades. For teachers."""
    row, student = visible_assignment(db, membership, assignment), overrides.student_of(db, membership, user_id)
    overrides.set_override(db, membership, row, student, problem, wanted.score, wanted.reason, edit)
    return GradeOut.of(grade_of(db, row, student.id), to_staff=True)


@router.delete("/assignments/{assignment}/overrides/{user_id}", status_code=204)
def withdraw_override(
    assignment: str, user_id: str, membership: Teacher, edit: Editing, db: Db, problem: OneProblem = None
) -> None:
    """Go back to the computed score. For teachers."""
    row, student = visible_assignment(db, membership, assignment), overrides.student_of(db, membership, user_id)
    overrides.withdraw_override(db, membership, row, student, problem, edit)


@router.get("/log")
def read_log(
    membership: Staff,
    window: Paging,
    lang: Lang,
    db: Db,
    actor: Annotated[str | None, Query(description="A user's id.")] = None,
) -> Listing[DeedOut]:
    """Who changed what in the course, newest first. For staff."""
    changes, next_cursor = log.changes(db, membership.course, actor, window)
    items = [
        DeedOut(
            id=change.entry.id,
            at=change.entry.created_at,
            actor=PersonOut.model_validate(change.actor) if change.actor else None,
            action=change.entry.key.removeprefix("audit."),
            text=change.entry.message.text(lang),
        )
        for change in changes
    ]
    return Listing(items=items, next_cursor=next_cursor)
