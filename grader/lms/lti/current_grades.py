"""The grade that a column of the LMS should now hold for each student."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.assignments.tables import Assignment, AssignmentProblem
from grader.courses.tables import Member
from grader.grades.book import departed_ids
from grader.grades.lookup import grades_for, practice_grades
from grader.grades.scoring import UNTRIED, Grade
from grader.lms.lti.tables import Column, Enrolment
from grader.service.columns import now


@dataclass(frozen=True)
class CurrentGrade:
    score: float | None = None
    pending: bool = False
    submitted_at: datetime | None = None
    hidden: bool = False
    """Whether it is hidden from the student, who would see it in the LMS."""
    shows_at: datetime | None = None
    """When it stops being hidden, if that depends only on the time."""


def current_grades(db: Session, column: Column, user_ids: Collection[str] | None) -> dict[str, CurrentGrade]:
    """The grades by user id, for those of the users (None: all) who are students both there and here, or left as such.

    Moodle still takes the grade of a student whose enrolment has ended, so the outcome of an appeal reaches it.
    """
    course_id = column.context.course_id
    here = select(Member.user_id).filter_by(course_id=course_id, role="student")
    is_present = (Enrolment.role == "student") & Enrolment.user_id.in_(here)
    has_left = Enrolment.role.is_(None) & Enrolment.user_id.in_(departed_ids(course_id))
    query = select(Enrolment.user_id).filter_by(context_id=column.context_id).where(is_present | has_left)
    students = db.scalars(query if user_ids is None else query.where(Enrolment.user_id.in_(user_ids))).all()
    parts: dict[str, list[CurrentGrade]] = {user_id: [] for user_id in students}
    for (_, user_id), grade in grades_for(db, _assignments(db, column), students).items():
        parts[user_id].append(_in_assignment(grade, column.problem_id))
    if column.assignment_id is None and column.problem_id is not None:
        for (_, user_id), practice in practice_grades(db, [column.problem_id], students).items():
            parts[user_id].append(CurrentGrade(practice.score, practice.pending, practice.submitted_at))
    return {user_id: _best(own) for user_id, own in parts.items()}


def _assignments(db: Session, column: Column) -> Sequence[Assignment]:
    if column.assignment_id is not None:
        query = select(Assignment).filter_by(id=column.assignment_id)
    else:
        query = select(Assignment).join(AssignmentProblem).where(AssignmentProblem.problem_id == column.problem_id)
    return db.scalars(query).all()


def _in_assignment(grade: Grade, problem_id: str | None) -> CurrentGrade:
    part = grade if problem_id is None else grade.problems.get(problem_id, UNTRIED)
    if not grade.terms.withholds_grade(now()):
        return CurrentGrade(part.score, part.pending, part.submitted_at)
    return CurrentGrade(part.score, part.pending, part.submitted_at, hidden=True, shows_at=grade.terms.grade_shows_at)


def _best(parts: Sequence[CurrentGrade]) -> CurrentGrade:
    """The best of a problem's grades in all its assignments and practice. It is hidden while any of them is."""
    scored = [part for part in parts if part.score is not None]
    best = max(scored, key=lambda part: part.score or 0, default=CurrentGrade())
    hidden = [part for part in (scored or parts) if part.hidden]
    shows_at = min((part.shows_at for part in hidden if part.shows_at), default=None)
    return CurrentGrade(best.score, any(part.pending for part in parts), best.submitted_at, bool(hidden), shows_at)
