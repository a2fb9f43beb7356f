from collections import defaultdict
from collections.abc import Iterable, Sequence
from statistics import fmean
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from sqlalchemy.orm import Session

from grader.assignments.access import visible_assignment
from grader.assignments.tables import Assignment
from grader.courses.guards import Staff
from grader.courses.seats import Seat
from grader.grades import book, log, overrides
from grader.grades.lookup import grade_of
from grader.service.http.shapes import Paging
from grader.service.http.transaction import Db
from grader.service.pages import Page
from grader.submissions.tables import Submission
from grader.submissions.visibility import visible_submissions

router = APIRouter(prefix="/courses/{course}")

STUDENTS_A_PAGE = 100

Number = Annotated[int, Query(alias="page", ge=1)]


@router.get("/gradebook")
def gradebook_page(page: Page, seat: Staff, db: Db, q: str = "", number: Number = 1) -> Response:
    assignments = book.assignments(db, seat.course)
    shown = _students_shown(db, seat, assignments, q, number)
    means = [_mean(line.grades[index].points for line in shown["lines"]) for index in range(len(assignments))]
    return page.render("grades/gradebook.html", assignments=assignments, means=means, **shown)


@router.get("/gradebook/{assignment}")
def assignment_grades_page(
    assignment: str, page: Page, seat: Staff, db: Db, q: str = "", number: Number = 1
) -> Response:
    row = visible_assignment(db, seat, assignment)
    shown = _students_shown(db, seat, [row], q, number)
    grades = [line.grades[0] for line in shown["lines"]]
    means = [_mean(grade.problems[entry.problem_id].score for grade in grades) for entry in row.problems]
    total = _mean(grade.points for grade in grades)
    return page.render("grades/assignment.html", assignment=row, means=means, mean_total=total, **shown)


@router.get("/gradebook/{assignment}/{user_id}")
def student_grade_page(assignment: str, user_id: str, page: Page, seat: Staff, db: Db) -> Response:
    row, student = visible_assignment(db, seat, assignment), overrides.student_of(db, seat, user_id)
    own = visible_submissions(seat).where(Submission.assignment_id == row.id, Submission.user_id == student.id)
    submissions = defaultdict(list)
    for each in db.scalars(own.order_by(Submission.accepted_at.desc(), Submission.id.desc())):
        submissions[each.problem_id].append(each)
    grade = grade_of(db, row, student.id)
    return page.render(
        "grades/student.html",
        assignment=row,
        student=student,
        left=student.id in db.scalars(book.departed_ids(seat.course.id)).all(),
        grade=grade,
        submissions=submissions,
        override_state=overrides.override_state,
    )


@router.get("/log")
def log_page(page: Page, seat: Staff, window: Paging, db: Db, actor: str = "") -> Response:
    deeds, next_cursor = log.deeds(db, seat.course, actor, window)
    actors = log.actors(db, seat.course)
    return page.render("grades/log.html", deeds=deeds, next_cursor=next_cursor, actors=actors, actor=actor)


def _students_shown(db: Session, seat: Seat, columns: Sequence[Assignment], search: str, number: int) -> dict[str, Any]:
    students = book.students(db, seat.course, search)
    starts = range(0, max(1, len(students)), STUDENTS_A_PAGE)
    number = min(number, len(starts))
    lines = book.lines(db, seat.course, columns, students[starts[number - 1] :][:STUDENTS_A_PAGE])
    return {"lines": lines, "found": len(students), "search": search, "number": number, "pages": len(starts)}


def _mean(scores: Iterable[float | None]) -> float | None:
    """Of those that have a score."""
    known = [score for score in scores if score is not None]
    return fmean(known) if known else None
