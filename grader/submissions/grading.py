"""The job that grades a submission."""

import time
from dataclasses import replace
from functools import lru_cache
from hashlib import sha256
from typing import Any

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session

from grader.bank.tables import ProblemVersion
from grader.grading.errors import ProblemError
from grader.grading.grade import grade
from grader.grading.result import ENGINE, Result
from grader.grading.spec import ProblemSpec
from grader.grading.variants.filling import filled, question_of
from grader.messages import Message
from grader.service import metrics
from grader.service.columns import SafeText
from grader.service.database import Database
from grader.service.jobs import Failure, Job, JobKind
from grader.submissions import results
from grader.submissions.answers import Answer
from grader.submissions.results import GradedResult
from grader.submissions.tables import StoredResult, Submission

_OTHER_PARAMETERS = Result("error", messages=(Message.of("problem-variants.other-parameters"),))
_VERSION = func.coalesce(bindparam("version", type_=SafeText), Submission.version_id)
_REUSE_KEY = Submission.answer_digest + _VERSION + bindparam("engine", type_=SafeText)
_KNOWN = select(StoredResult.id).where(StoredResult.reuse_key == _REUSE_KEY).limit(1).scalar_subquery()
_HANDED_IN = select(
    Submission.answer, Submission.model, Submission.filename, Submission.variant_drawn, _VERSION, _REUSE_KEY, _KNOWN
).where(Submission.id == bindparam("submission"))


class EngineError(Exception):
    """The engine gave the verdict `error`, and there are tries left."""


def evaluate(database: Database, submission_id: str, version_id: str | None = None) -> GradedResult:
    """Grade against the given version, or else that of the submission. No connection is held while the engine runs."""
    [handed_in] = database.fetch(_HANDED_IN, submission=submission_id, version=version_id, engine=ENGINE)
    content, model, filename, drawn, against, reuse_key, known_id = handed_in
    if known_id is not None:
        with database.reading() as db:
            if known := db.get(StoredResult, known_id):
                return GradedResult(against, results.restored(known), reuse_key)
    result = _grade_variant(problem_of(database, against), drawn or {}, Answer(content, model, filename))
    return GradedResult(against, result, reuse_key)


def _grade_variant(problem: ProblemSpec, drawn: dict[str, Any], answer: Answer) -> Result:
    """Grades an answer to one variant. The fingerprint covers the variant, so no group of answers spans two."""
    try:
        posed = filled(problem, drawn)
    except ProblemError:
        return _OTHER_PARAMETERS
    result = _timed_grade(posed, answer)
    if not drawn or result.fingerprint is None:
        return result
    return replace(result, fingerprint=sha256(f"{question_of(posed)}{result.fingerprint}".encode()).hexdigest())


def _timed_grade(problem: ProblemSpec, answer: Answer) -> Result:
    started = time.monotonic()
    result = grade(problem, answer.for_grading(), answer.model)
    metrics.GRADING.add(time.monotonic() - started, problem.kind, result.model or "")
    return result


@lru_cache(maxsize=256)
def problem_of(database: Database, version_id: str) -> ProblemSpec:
    with database.reading() as db:
        return db.get_one(ProblemVersion, version_id).parsed()


def retry_an_error(job: Job, result: Result) -> None:
    """Fail this try if the result is an `error` that may pass, and the job has more."""
    if result.verdict == "error" and result != _OTHER_PARAMETERS and job.tries_left > 1:
        raise EngineError(*(message.key for message in result.messages))


def error_result(failure: Failure) -> Result:
    """The result of a job whose last try has failed."""
    return Result("error", messages=(Message(f"not-graded.{failure}"),))


def evaluate_for(database: Database, job: Job) -> GradedResult:
    """The work of any job whose payload names a `submission`, and perhaps a `version`."""
    outcome = evaluate(database, job.payload["submission"], job.payload.get("version"))
    retry_an_error(job, outcome.result)
    return outcome


def _store(db: Session, job: Job, outcome: GradedResult) -> None:
    results.add_current(db, job.payload["submission"], outcome)


def _give_up(db: Session, job: Job, failure: Failure) -> None:
    if (submission := db.get(Submission, job.payload["submission"])) is not None:
        _store(db, job, GradedResult(submission.version_id, error_result(failure)))


GRADE = JobKind("grade", evaluate_for, store=_store, give_up=_give_up)
