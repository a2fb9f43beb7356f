"""What a regrade covers, and how far it has got."""

from dataclasses import dataclass
from typing import Literal

from sqlalchemy import ColumnElement, and_, case, func, or_, select
from sqlalchemy.orm import Session

from grader.bank.tables import CourseProblem
from grader.courses.tables import Course
from grader.grading.result import ENGINE
from grader.messages import Message
from grader.regrades.tables import Ending, Regrade, RegradedAnswer
from grader.service.errors import or_not_found
from grader.submissions.tables import StoredResult, Submission

Status = Literal["grading", "ready"] | Ending


@dataclass(frozen=True)
class Progress:
    status: Status
    done: int = 0
    total: int = 0
    """The number of distinct answers, plus submissions under an older version that still have no result."""


@dataclass(frozen=True)
class Outdated:
    """How many of a problem's submissions rest on an older version, or an older engine."""

    graded: int
    marked: int


def is_outdated(problem_id: str, version_id: str) -> ColumnElement[bool]:
    """The condition that a result is of an older version or engine. It needs an outer join to `Submission.result`."""
    rests_on = func.coalesce(StoredResult.version_id, Submission.version_id)
    return and_(Submission.problem_id == problem_id, or_(rests_on != version_id, StoredResult.engine != ENGINE))


def outdated(db: Session, problem: CourseProblem) -> Outdated:
    query = select(func.count(), func.count(case((StoredResult.certainty == "manual", 1)))).select_from(Submission)
    total, marked = db.execute(
        query.outerjoin(Submission.result).where(is_outdated(problem.id, problem.current.id))
    ).one()
    return Outdated(total - marked, marked)


def progress(db: Session, regrade: Regrade) -> Progress:
    """How far a regrade has got. It is ready only once every older submission has a result, so none lands after it."""
    if regrade.ending is not None:
        return Progress(regrade.ending)
    if regrade.version_id != regrade.problem.current.id:
        return Progress("superseded")
    counts = select(func.count(RegradedAnswer.verdict), func.count()).where(RegradedAnswer.regrade_id == regrade.id)
    done, total = db.execute(counts).one()
    older = Submission.problem_id == regrade.problem_id, Submission.version_id != regrade.version_id
    total += db.execute(
        select(func.count()).select_from(Submission).where(*older, ~Submission.result.has())
    ).scalar_one()
    return Progress("ready" if done == total else "grading", done, total)


def regrade_in(db: Session, course: Course, regrade_id: str) -> Regrade:
    query = select(Regrade).join(Regrade.problem).where(Regrade.id == regrade_id, CourseProblem.course_id == course.id)
    return or_not_found(db.scalar(query), Message.of("not-found.regrade"))


def latest(db: Session, problem: CourseProblem) -> Regrade | None:
    """The problem's last regrade against its current version, if there is one."""
    query = select(Regrade).where(Regrade.problem_id == problem.id, Regrade.version_id == problem.current.id)
    return db.scalar(query.order_by(Regrade.id.desc()).limit(1))
