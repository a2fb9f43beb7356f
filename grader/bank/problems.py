"""Looking up a course's problems. Which of them a student may see is decided in `grader.assignments.access`."""

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from grader.bank.tables import CourseProblem, ProblemVersion
from grader.courses.tables import Course
from grader.messages import Message
from grader.service.errors import NotFound


def of_course(course: Course) -> Select[CourseProblem]:
    return select(CourseProblem).where(CourseProblem.course_id == course.id)


def named(db: Session, among: Select[CourseProblem], slug: str) -> CourseProblem:
    if (problem := db.scalar(among.where(CourseProblem.slug == slug))) is None:
        raise NotFound(Message.of("not-found.problem", slug=slug))
    return problem


def versions(problem: CourseProblem) -> Select[ProblemVersion]:
    return select(ProblemVersion).where(ProblemVersion.problem_id == problem.id)


def version(db: Session, problem: CourseProblem, number: int) -> ProblemVersion:
    exists = 1 <= number <= problem.current_number
    if not exists or (found := db.scalar(versions(problem).where(ProblemVersion.number == number))) is None:
        raise NotFound(Message.of("not-found.version", number=number))
    return found
