"""Storing checked problems as versions."""

from collections.abc import Mapping

from sqlalchemy.orm import Session, defaultload

from grader.bank import problems
from grader.bank.checking import Checked
from grader.bank.tables import CourseProblem, ProblemVersion
from grader.courses.seats import Seat
from grader.courses.tables import Course
from grader.grading.loading import parse_problem
from grader.grading.problem import Problem
from grader.messages import Message
from grader.service.database import serialise
from grader.service.errors import Conflict


def publish(
    db: Session, seat: Seat, slug: str, checked: Checked, *, dialect: str | None, draft: bool
) -> tuple[CourseProblem, bool]:
    """Make this the current version, unless it is already. Also says whether the slug is new.

    `dialect` is the course's as it was when the problem was parsed, before the wait for its check.
    """
    _lock(db, seat.course)
    if seat.course.dialect != dialect:
        raise Conflict(Message.of("changed-meanwhile"))
    known = db.scalar(problems.of_course(seat.course).where(CourseProblem.slug == slug))
    problem = known or CourseProblem(course_id=seat.course.id, slug=slug, current_number=0)
    problem.draft = draft
    db.add(problem)
    if known is None or not _is_stored(checked.problem, known.current):
        _add_version(db, seat, problem, checked)
    return problem, known is None


def affected_by(db: Session, course: Course, dialect: str | None) -> dict[str, Problem]:
    """By slug, the problems that would read otherwise under this dialect, as they would then read."""
    query = problems.of_course(course).options(defaultload(CourseProblem.current).undefer(ProblemVersion.source))
    reread = ((row, parse_problem(row.current.source, dialect=dialect)) for row in db.scalars(query))
    return {row.slug: problem for row, problem in reread if problem.digest != row.current.digest}


def change_dialect(db: Session, seat: Seat, dialect: str | None, checked: Mapping[str, Checked]) -> None:
    """`checked` holds what `affected_by` gave. The dialect and all the new versions are stored together."""
    _lock(db, seat.course)
    affected = {slug: problem.digest for slug, problem in affected_by(db, seat.course, dialect).items()}
    if affected != {slug: each.problem.digest for slug, each in checked.items()}:
        raise Conflict(Message.of("changed-meanwhile"))
    seat.course.dialect = dialect
    for slug, each in checked.items():
        _add_version(db, seat, problems.named(db, problems.of_course(seat.course), slug), each)


def _lock(db: Session, course: Course) -> None:
    serialise(db, f"problems of {course.id}")
    db.refresh(course)


def _is_stored(problem: Problem, version: ProblemVersion) -> bool:
    return version.definition == problem.to_mapping() and version.source == problem.source_mapping()


def _add_version(db: Session, seat: Seat, row: CourseProblem, checked: Checked) -> None:
    row.current_number += 1
    db.flush()
    version = ProblemVersion(
        problem_id=row.id,
        number=row.current_number,
        author_id=seat.user.id,
        digest=checked.problem.digest,
        definition=checked.problem.to_mapping(),
        source=checked.problem.source_mapping(),
        models=list(checked.problem.answer),
        light_models=list(checked.light_models),
        effort=checked.problem.effort,
    )
    db.add(version)
    db.flush()
    db.refresh(row)
