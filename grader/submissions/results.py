"""Results in and out of their tables. They are only ever added, and one of each submission's is current."""

from dataclasses import dataclass

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from grader.grading.result import ENGINE, Result
from grader.service.database import serialise
from grader.service.events import Event, emit
from grader.submissions.tables import StoredCounterexample, StoredResult, Submission

_RESULT_COLUMNS = ("verdict", "certainty", "score", "fingerprint")
_COUNTEREXAMPLE_COLUMNS = ("word", "expected", "got", "expected_output", "output", "trace")


@dataclass(frozen=True)
class Graded(Event):
    """A submission has a new current result."""

    submission: Submission
    result: StoredResult
    previous: StoredResult | None


def add(db: Session, submission_id: str, version_id: str, result: Result, reuse_key: str | None = None) -> StoredResult:
    """Store a result without making it current, as a regrade's preview needs."""
    record = result.to_record()
    found = [StoredCounterexample(position=index, **each) for index, each in enumerate(record.pop("counterexamples"))]
    columns = {name: record.pop(name) for name in _RESULT_COLUMNS}
    stored = StoredResult(
        submission_id=submission_id,
        version_id=version_id,
        is_current=False,
        engine=ENGINE,
        reuse_key=None if result.verdict == "error" else reuse_key,
        rest=record,
        counterexamples=found,
        **columns,
    )
    db.add(stored)
    db.flush()
    return stored


def make_current(db: Session, result: StoredResult) -> None:
    """The one way in which a submission's verdict changes."""
    serialise(db, f"results of {result.submission_id}")
    current = StoredResult.submission_id == result.submission_id, StoredResult.is_current.is_(True)
    previous = db.scalar(update(StoredResult).where(*current).values(is_current=False).returning(StoredResult))
    result.is_current = True
    db.flush()
    submission = db.get_one(Submission, result.submission_id)
    db.expire(submission, ["result"])
    emit(db, Graded(submission, result, previous))


def reusable(db: Session, reuse_key: str) -> Result | None:
    stored = db.scalar(select(StoredResult).where(StoredResult.reuse_key == reuse_key).limit(1))
    return None if stored is None else restored(stored)


def restored(stored: StoredResult, lang: str = "en") -> Result:
    found = [{name: getattr(each, name) for name in _COUNTEREXAMPLE_COLUMNS} for each in stored.counterexamples]
    columns = {name: getattr(stored, name) for name in _RESULT_COLUMNS}
    return Result.from_record({**stored.rest, **columns, "counterexamples": found}, lang)
