"""The job that grades one distinct file of an upload."""

from dataclasses import replace

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from grader.bank.tables import StoredVariant
from grader.grading.grade import grade
from grader.grading.result import Result
from grader.grading.variants.filling import filled
from grader.service.database import Database
from grader.service.jobs import Failure, Job, JobKind
from grader.submissions.grading import error_result, problem_of, retry_an_error
from grader.uploads.tables import UploadedFile


def _run(database: Database, job: Job) -> Result | None:
    """Grades the file. It returns None if the upload was deleted meanwhile."""
    with database.reading() as db:
        content = db.scalar(select(UploadedFile.content).filter_by(**job.payload["files"]).limit(1))
        if content is None:
            return None
        version, number = job.payload["version"], job.payload["variant"]
        drawn = number and db.scalar(select(StoredVariant.drawn).filter_by(version_id=version, number=number))
    result = grade(filled(problem_of(database, version), drawn or {}), content)
    retry_an_error(job, result)
    return replace(result, counterexamples=tuple(replace(found, trace=None) for found in result.counterexamples))


def _store(db: Session, job: Job, result: Result | None) -> None:
    if result is not None:
        files = update(UploadedFile).filter_by(**job.payload["files"])
        db.execute(files.values(verdict=result.verdict, record=result.to_record()))


def _give_up(db: Session, job: Job, failure: Failure) -> None:
    _store(db, job, error_result(failure))


GRADE_FILE = JobKind("grade-file", _run, store=_store, give_up=_give_up)
