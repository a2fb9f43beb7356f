"""Storing and loading results. They are only ever added, and one of each submission's is current."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Select, bindparam, insert, select, update
from sqlalchemy.orm import Session, joinedload, undefer

from grader.bank.tables import ProblemVersion
from grader.grading.result import ENGINE, Result
from grader.service.columns import new_id
from grader.service.events import Event, emit
from grader.service.statements import insert_if_new, insert_row, insertion, run_prepared
from grader.submissions.tables import StoredCounterexample, StoredResult, Submission

_RESULT_COLUMNS = ("verdict", "certainty", "score", "fingerprint")
_COUNTEREXAMPLE_COLUMNS = ("word", "expected", "got", "expected_output", "output", "trace")
_BATCH = 5_000

_HELD = (
    select(Submission)
    .filter_by(id=bindparam("submission"))
    .options(undefer(Submission.is_by_student))
    .with_for_update(key_share=True, of=Submission)
)
_RETIRE = (
    update(StoredResult)
    .where(StoredResult.submission_id == bindparam("submission"), StoredResult.is_current.is_(True))
    .values(is_current=False)
    .returning(StoredResult.id)
)

Columns = dict[str, Any]


@dataclass(frozen=True)
class Graded(Event):
    """The event that a submission has a new current result."""

    submission: Submission
    result: StoredResult
    previous: StoredResult | None


@dataclass(frozen=True)
class GradedResult:
    """A result, with the version and the engine that gave it."""

    version_id: str
    result: Result
    reuse_key: str | None = None
    engine: str = ENGINE


def lock(db: Session, *which: ColumnElement[bool]) -> None:
    """Locks the results of these submissions until the transaction ends. Read them only after this."""
    db.execute(select(Submission.id).where(*which).order_by(Submission.id).with_for_update(key_share=True)).all()


def add_current(db: Session, submission_id: str, outcome: GradedResult) -> None:
    """Add a result as the submission's current one, and tell the listeners."""
    submission = db.scalars(_HELD, {"submission": submission_id}).one()
    (columns, found), previous = _columns(outcome), None
    columns |= {"submission_id": submission_id, "is_current": True}
    if (result := insert_if_new(db, StoredResult, **columns)) is None:
        retired = run_prepared(db, _RETIRE, submission=submission_id).scalar_one()
        previous = db.get_one(StoredResult, retired, populate_existing=True)
        result = insert_row(db, StoredResult, **columns)
    for each in found:
        run_prepared(db, insertion(StoredCounterexample), result_id=result.id, **each)
    db.expire(submission, ["result"])
    emit(db, Graded(submission, result, previous))


def supersede(db: Session, outcomes: Mapping[str, GradedResult]) -> None:
    """Give many held submissions, by id, a new current result. The caller tells the listeners.

    It goes round the session, for speed: rows that were loaded before it are out of date.
    """
    waiting = list(outcomes)
    for start in range(0, len(waiting), _BATCH):
        batch = waiting[start : start + _BATCH]
        rows: list[Columns] = []
        counterexamples: list[Columns] = []
        for submission_id in batch:
            result_id, (columns, found) = new_id(), _columns(outcomes[submission_id])
            rows.append({"id": result_id, "submission_id": submission_id, "is_current": True, **columns})
            counterexamples += ({"result_id": result_id, **each} for each in found)
        current = StoredResult.submission_id.in_(batch), StoredResult.is_current.is_(True)
        connection = db.connection()
        connection.execute(update(StoredResult).where(*current).values(is_current=False))
        connection.execute(insert(StoredResult), rows)
        if counterexamples:
            connection.execute(insert(StoredCounterexample), counterexamples)


def history(submission: Submission) -> Select[StoredResult]:
    number = joinedload(StoredResult.version, innerjoin=True).load_only(ProblemVersion.number)
    return select(StoredResult).where(StoredResult.submission_id == submission.id).options(number)


def restored(stored: StoredResult, lang: str = "en") -> Result:
    found = [{name: getattr(each, name) for name in _COUNTEREXAMPLE_COLUMNS} for each in stored.counterexamples]
    columns = {name: getattr(stored, name) for name in _RESULT_COLUMNS}
    return Result.from_record({**stored.rest, **columns, "counterexamples": found}, lang)


def _columns(outcome: GradedResult) -> tuple[Columns, list[Columns]]:
    """The columns of a result's row, and those of its counterexamples' rows."""
    rest = outcome.result.to_record()
    found = [
        {"position": position, **{name: each.get(name) for name in _COUNTEREXAMPLE_COLUMNS}}
        for position, each in enumerate(rest.pop("counterexamples"))
    ]
    columns = {name: rest.pop(name) for name in _RESULT_COLUMNS}
    reuse_key = None if outcome.result.verdict == "error" else outcome.reuse_key
    return {
        **columns,
        "version_id": outcome.version_id,
        "engine": outcome.engine,
        "reuse_key": reuse_key,
        "rest": rest,
    }, found
