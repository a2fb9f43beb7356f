"""The job that grades a submission."""

from dataclasses import dataclass
from functools import lru_cache

from sqlalchemy.orm import Session, undefer

from grader.bank.tables import ProblemVersion
from grader.grading.grade import grade
from grader.grading.problem import Problem
from grader.grading.result import ENGINE, Result
from grader.messages import Message
from grader.service.database import Database
from grader.service.jobs import Failure, Job, JobKind
from grader.submissions import results
from grader.submissions.answers import Answer
from grader.submissions.tables import Submission

_APOLOGIES: dict[Failure, Message] = {
    "time": Message.of("not-graded.time"),
    "memory": Message.of("not-graded.memory"),
    "fault": Message.of("not-graded.fault"),
    "lost": Message.of("not-graded.lost"),
}


class EngineError(Exception):
    """The engine gave the verdict `error`, and there are tries left."""


@dataclass(frozen=True)
class Outcome:
    """A result, with what `results.add` needs to know of it."""

    version_id: str
    result: Result
    reuse_key: str | None = None


def evaluate(database: Database, submission_id: str, version_id: str | None = None) -> Outcome:
    """Grade against the given version, or else that of the submission. No connection is held while the engine runs."""
    with database.reading() as db:
        submission = db.get_one(Submission, submission_id, options=[undefer(Submission.answer)])
        answer, version_id = Answer.of(submission), version_id or submission.version_id
        reuse_key = answer.digest(version_id, submission.variant_seed, ENGINE)
        known = results.reusable(db, reuse_key)
    result = known or grade(_problem(database, version_id), answer.for_grading(), answer.model)
    return Outcome(version_id, result, reuse_key)


@lru_cache(maxsize=256)
def _problem(database: Database, version_id: str) -> Problem:
    with database.reading() as db:
        return db.get_one(ProblemVersion, version_id).parsed()


def _run(database: Database, job: Job) -> Outcome:
    outcome = evaluate(database, job.payload["submission"])
    if outcome.result.verdict == "error" and job.tries_left > 1:
        raise EngineError(*(message.key for message in outcome.result.messages))
    return outcome


def _store(db: Session, job: Job, outcome: Outcome) -> None:
    stored = results.add(db, job.payload["submission"], outcome.version_id, outcome.result, outcome.reuse_key)
    results.make_current(db, stored)


def _give_up(db: Session, job: Job, failure: Failure) -> None:
    if (submission := db.get(Submission, job.payload["submission"])) is not None:
        _store(db, job, Outcome(submission.version_id, Result("error", messages=(_APOLOGIES[failure],))))


GRADE = JobKind("grade", _run, store=_store, give_up=_give_up)
