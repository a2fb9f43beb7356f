"""The answers that wait for a person: those that are `undecided`, and those that ended in an `error`."""

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from grader.bank.tables import ProblemVersion
from grader.courses.membership import Membership
from grader.grades.book import student_ids
from grader.service.jobs import Failure, Job, JobKind, Lane, enqueue
from grader.service.settings import Settings
from grader.submissions import results
from grader.submissions.grading import error_result, evaluate_for
from grader.submissions.results import GradedResult
from grader.submissions.tables import StoredResult, Submission

RETRIES_AT_ONCE = 500


def waiting(membership: Membership) -> list[ColumnElement[bool]]:
    """The conditions for the submissions in the queue."""
    unscored = select(StoredResult.submission_id).where(StoredResult.score.is_(None), StoredResult.is_current.is_(True))
    course_id = membership.course.id
    return [
        Submission.id.in_(unscored),
        Submission.course_id == course_id,
        Submission.user_id.in_(student_ids(course_id)),
    ]


def retry(db: Session, settings: Settings, membership: Membership, *which: ColumnElement[bool]) -> int:
    """Grade again, against the same version, those of these that are errors and not on their way. Says how many."""
    results.lock(db, *which)
    query = select(Submission, StoredResult.id, ProblemVersion.id, ProblemVersion.effort).where(*which)
    query = query.join(Submission.result).join(ProblemVersion, ProblemVersion.id == StoredResult.version_id)
    query = query.where(StoredResult.verdict == "error", ~Submission.job.has())
    found = db.execute(query.order_by(Submission.id).limit(RETRIES_AT_ONCE)).all()
    for submission, error_id, version_id, effort in found:
        payload = {"submission": submission.id, "version": version_id, "error": error_id}
        job = enqueue(
            db, RETRY, payload, lane=Lane.BULK, owner=membership.user.id, time_limit=settings.seconds_for(effort)
        )
        submission.job_id = job.id
    if found:
        membership.record(db, "audit.retried", count=len(found))
    return len(found)


def _store(db: Session, job: Job, outcome: GradedResult) -> None:
    """Stores a retry's result, unless a mark or a regrade came meanwhile."""
    submission_id = job.payload["submission"]
    results.lock(db, Submission.id == submission_id)
    if db.scalar(select(StoredResult.is_current).where(StoredResult.id == job.payload["error"])):
        results.add_current(db, submission_id, outcome)


def _give_up(db: Session, job: Job, failure: Failure) -> None:
    _store(db, job, GradedResult(job.payload["version"], error_result(failure)))


RETRY = JobKind("retry", evaluate_for, store=_store, give_up=_give_up)
