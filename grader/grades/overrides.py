"""Setting a student's score by hand, on one problem of an assignment or on the whole of it."""

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.assignments.tables import Assignment
from grader.bank.tables import CourseProblem
from grader.courses import roster
from grader.courses.membership import Membership
from grader.grades.events import announce
from grader.grades.tables import Override
from grader.messages import Message
from grader.service import audit
from grader.service.database import advisory_lock
from grader.service.edits import UNCHECKED, EditChecks, State, shown
from grader.service.errors import Invalid, NotFound


def student_of(db: Session, membership: Membership, user_id: str) -> User:
    member = roster.past_or_present(db, membership.course, user_id)
    if member.role != "student":
        raise NotFound(Message.of("not-found.graded-student"))
    return member.user


def override_state(override: Override | None) -> State:
    score, reason = (f"{audit.percent(override.score)}%", override.reason) if override else (None, None)
    return {"score": shown(score), "reason": shown(reason)}


def set_override(
    db: Session,
    membership: Membership,
    assignment: Assignment,
    student: User,
    slug: str | None,
    score: float,
    reason: str,
    edit: EditChecks = UNCHECKED,
) -> None:
    """Sets a score by hand, on the problem with this slug or else on the assignment. It replaces any earlier one."""
    problem_id = _problem(assignment, slug).id if slug else None
    _remove(db, assignment, student, problem_id, edit)
    whose = {"assignment_id": assignment.id, "user_id": student.id, "problem_id": problem_id}
    db.add(Override(**whose, score=score, reason=reason, author_id=membership.user.id))
    said: audit.Params = {"student": student, "work": _work(assignment, slug), "reason": reason}
    membership.record(db, "audit.override-set", score=audit.percent(score), **said)
    announce(db, membership.course.id, assignment.id, problem_id, [student.id], "override")


def withdraw_override(
    db: Session,
    membership: Membership,
    assignment: Assignment,
    student: User,
    slug: str | None,
    edit: EditChecks = UNCHECKED,
) -> None:
    problem_id = _problem(assignment, slug).id if slug else None
    if _remove(db, assignment, student, problem_id, edit):
        membership.record(db, "audit.override-withdrawn", student=student, work=_work(assignment, slug))
        announce(db, membership.course.id, assignment.id, problem_id, [student.id], "override")


def _problem(assignment: Assignment, slug: str) -> CourseProblem:
    for entry in assignment.problems:
        if entry.problem.slug == slug:
            return entry.problem
    raise Invalid.field("problem", Message.of("not-in-assignment", problem=slug, assignment=assignment.slug))


def _remove(db: Session, assignment: Assignment, student: User, problem_id: str | None, edit: EditChecks) -> bool:
    advisory_lock(db, f"overrides of {student.id}")
    whose = Override.assignment_id == assignment.id, Override.user_id == student.id, Override.problem_id == problem_id
    edit.check(override_state(db.scalar(select(Override).where(*whose))))
    return db.scalar(delete(Override).where(*whose).returning(Override.id)) is not None


def _work(assignment: Assignment, slug: str | None) -> str:
    return f"{assignment.title} / {slug}" if slug else assignment.title
