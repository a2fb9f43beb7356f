"""Looking up a course's problems. Which of them a student may see is decided in `grader.assignments.access`."""

from collections.abc import Sequence

from sqlalchemy import Select, select
from sqlalchemy.orm import Session, defaultload, undefer

from grader.bank.search import Search
from grader.bank.tables import CourseProblem, ProblemVersion
from grader.courses.tables import Course
from grader.grading.loading import parse_problem
from grader.grading.spec import ProblemSpec
from grader.messages import Message
from grader.service.errors import NotFound, or_not_found


def of_course(course: Course) -> Select[CourseProblem]:
    return select(CourseProblem).where(CourseProblem.course_id == course.id)


def with_sources(course: Course) -> Select[CourseProblem]:
    sources = defaultload(CourseProblem.current).options(undefer(ProblemVersion.source), undefer(ProblemVersion.toml))
    return of_course(course).options(sources).order_by(CourseProblem.id)


def as_written(db: Session, course: Course, slugs: Sequence[str] | None = None) -> dict[str, ProblemSpec]:
    """The current versions of these problems, or of all, by slug."""
    rows = {row.slug: row for row in db.scalars(with_sources(course))}
    if missing := [slug for slug in slugs or () if slug not in rows]:
        raise NotFound(Message.of("not-found.problem", slug=missing[0]))
    return {slug: parse_problem(rows[slug].current.source, dialect=course.dialect) for slug in slugs or rows}


def commented(db: Session, course: Course) -> dict[str, str]:
    """By slug, the TOML of the current versions that have comments."""
    return {row.slug: row.current.toml for row in db.scalars(with_sources(course)) if row.current.toml}


def matching(db: Session, among: Select[CourseProblem], search: Search) -> Select[CourseProblem]:
    if search == Search():
        return among
    found = [row.id for row in db.scalars(among) if search.finds(row.slug, row.current.parsed())]
    return among.where(CourseProblem.id.in_(found))


def named(db: Session, course: Course, slug: str) -> CourseProblem:
    return or_not_found(db.scalar(of_course(course).filter_by(slug=slug)), Message.of("not-found.problem", slug=slug))


def versions(problem: CourseProblem) -> Select[ProblemVersion]:
    return select(ProblemVersion).where(ProblemVersion.problem_id == problem.id)


def version(db: Session, problem: CourseProblem, number: int) -> ProblemVersion:
    exists = 1 <= number <= problem.current_number
    if not exists or (found := db.scalar(versions(problem).where(ProblemVersion.number == number))) is None:
        raise NotFound(Message.of("not-found.version", number=number))
    return found
