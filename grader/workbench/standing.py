"""Where someone stands on a problem: under which assignment, with what score, and how many attempts are left."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy.orm import Session

from grader.assignments.access import visible_assignments
from grader.assignments.tables import Assignment, AssignmentProblem
from grader.assignments.terms import Terms
from grader.bank.tables import CourseProblem
from grader.courses.membership import Membership
from grader.grades.lookup import grades_for, practice_grades
from grader.grades.scoring import Grade, ProblemGrade
from grader.messages import Message
from grader.service.columns import now
from grader.service.errors import NotFound


@dataclass(frozen=True)
class Standing:
    """Someone's score and attempts on a problem, as they may know them. It tells nothing of a hidden result."""

    problem: CourseProblem
    grade: ProblemGrade
    terms: Terms | None = None
    """The terms of the assignment, or None for practice."""
    hidden: bool = False
    closed: bool = False
    attempts_left: int | None = None


def standing_in(grade: Grade, problem: CourseProblem, membership: Membership, at: datetime) -> Standing:
    """The standing on one problem of an assignment's grade. No limit binds staff."""
    if membership.is_staff:
        return Standing(problem, grade.problems[problem.id], grade.terms)
    shown, limit = grade.for_student(at), grade.terms.attempt_limit
    own = shown.problems[problem.id]
    left = None if limit is None else max(0, limit - own.attempts)
    return Standing(problem, own, grade.terms, shown.hidden, grade.terms.is_closed(at), left)


def by_urgency(terms: Terms, at: datetime) -> tuple[bool, float]:
    """A sort key: what is open, due soonest first; then what has closed, latest first."""
    due = terms.due_at.timestamp() if terms.due_at else float("inf")
    return (True, -due) if terms.is_closed(at) else (False, due)


def visible_assignments_with(db: Session, membership: Membership, problem: CourseProblem) -> Sequence[Assignment]:
    query = visible_assignments(membership).join(AssignmentProblem).where(AssignmentProblem.problem_id == problem.id)
    return db.scalars(query.order_by(Assignment.id)).all()


def standing_on(db: Session, membership: Membership, problem: CourseProblem, assignment: str | None) -> Standing:
    """The standing under the named assignment. By default that is a student's most urgent, and for staff none."""
    held = [each for each in visible_assignments_with(db, membership, problem) if assignment in (None, each.slug)]
    if assignment is not None and not held:
        raise NotFound(Message.of("not-in-assignment", problem=problem.slug, assignment=assignment))
    if not held or (assignment is None and membership.is_staff):
        return Standing(
            problem, practice_grades(db, [problem.id], [membership.user.id])[problem.id, membership.user.id]
        )
    at = now()
    grade = min(grades_for(db, held, [membership.user.id]).values(), key=lambda each: by_urgency(each.terms, at))
    return standing_in(grade, problem, membership, at)
