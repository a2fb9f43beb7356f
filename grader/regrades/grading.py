"""The job that grades one distinct answer for a regrade's preview. It changes no submission."""

from sqlalchemy import update
from sqlalchemy.orm import Session

from grader.regrades.tables import RegradedAnswer
from grader.service.jobs import Failure, Job, JobKind
from grader.submissions.grading import error_result, evaluate_for
from grader.submissions.results import GradedResult


def _store(db: Session, job: Job, outcome: GradedResult) -> None:
    """If the regrade has ended meanwhile, the row is gone and nothing is written."""
    result = outcome.result
    graded = {"verdict": result.verdict, "score": result.score, "record": result.to_record()}
    db.execute(update(RegradedAnswer).filter_by(id=job.payload["answer"]).values(**graded, reuse_key=outcome.reuse_key))


def _give_up(db: Session, job: Job, failure: Failure) -> None:
    _store(db, job, GradedResult(job.payload["version"], error_result(failure)))


REGRADE = JobKind("regrade", evaluate_for, store=_store, give_up=_give_up)
