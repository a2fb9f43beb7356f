"""Setting assignments and granting extensions."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import Select, delete, select
from sqlalchemy.orm import Session

from grader.assignments.tables import Assignment, AssignmentProblem, Extension
from grader.bank import problems
from grader.bank.tables import CourseProblem
from grader.courses.tables import Course, Member
from grader.grading.errors import Cause
from grader.messages import Message
from grader.service.database import serialise
from grader.service.errors import Invalid


def set_assignment(
    db: Session, course: Course, slug: str, columns: Mapping[str, Any], weights: Sequence[tuple[str, float]]
) -> tuple[Assignment, bool]:
    """Make or replace an assignment, with problems given as slug and weight. Also says whether it is new."""
    serialise(db, f"assignments of {course.id}")
    slugs = [problem for problem, _ in weights]
    rows = {row.slug: row for row in db.scalars(problems.of_course(course).where(CourseProblem.slug.in_(slugs)))}
    known = db.scalar(select(Assignment).where(Assignment.course_id == course.id, Assignment.slug == slug))
    assignment = known or Assignment(course_id=course.id, slug=slug)
    for column, value in columns.items():
        setattr(assignment, column, value)
    if causes := [*_contradictions(assignment), *_bad_problems(slugs, rows)]:
        raise Invalid(Message.of("invalid-request"), causes)
    held = {entry.problem.slug: entry for entry in assignment.problems}
    assignment.problems = [held.get(problem) or AssignmentProblem(problem=rows[problem]) for problem in slugs]
    for position, (entry, (_, weight)) in enumerate(zip(assignment.problems, weights, strict=True)):
        entry.position, entry.weight = position, weight
    db.add(assignment)
    db.flush()
    return assignment, known is None


def extensions(assignment: Assignment) -> Select[Extension]:
    return select(Extension).where(Extension.assignment_id == assignment.id)


def extend(db: Session, assignment: Assignment, to: Member, due_at: datetime | None, extra_attempts: int) -> Extension:
    """Replaces any earlier extension of this student's."""
    withdraw_extension(db, assignment, to)
    extension = Extension(assignment_id=assignment.id, user_id=to.user_id, due_at=due_at, extra_attempts=extra_attempts)
    db.add(extension)
    return extension


def withdraw_extension(db: Session, assignment: Assignment, of: Member) -> None:
    serialise(db, f"extensions of {assignment.id}")
    db.execute(delete(Extension).where(Extension.assignment_id == assignment.id, Extension.user_id == of.user_id))


def _contradictions(assignment: Assignment) -> list[Cause]:
    opens, due, closes = assignment.opens_at, assignment.due_at, assignment.closes_at
    takes_late_work, timing = assignment.late_penalty is not None, assignment.feedback_timing
    faults = [
        (opens and due and due <= opens, "due_at", Message.of("bad-terms.order", earlier="opens_at")),
        (due and closes and closes < due, "closes_at", Message.of("bad-terms.order", earlier="due_at")),
        (takes_late_work and not due, "late_penalty", Message.of("bad-terms.needs", other="due_at")),
        (closes and not takes_late_work, "closes_at", Message.of("bad-terms.needs", other="late_penalty")),
        (timing.startswith("after") and not due, "feedback_timing", Message.of("bad-terms.needs", other="due_at")),
        (
            timing == "after-close" and takes_late_work and not closes,
            "feedback_timing",
            Message.of("bad-terms.needs", other="closes_at"),
        ),
    ]
    return [Cause(field, message) for found, field, message in faults if found]


def _bad_problems(slugs: Sequence[str], rows: Mapping[str, CourseProblem]) -> list[Cause]:
    causes = []
    for number, slug in enumerate(slugs, 1):
        if slug not in rows:
            causes.append(Cause(f"problems[{number}]", Message.of("not-found.problem", slug=slug)))
        elif slug in slugs[: number - 1]:
            causes.append(Cause(f"problems[{number}]", Message.of("bad-terms.repeated", slug=slug)))
    return causes
