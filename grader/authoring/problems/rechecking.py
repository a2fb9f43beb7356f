"""Checks stored problems again under a new engine, whose readers may refuse what an earlier one took.

Nothing about such a problem changes, and its grades stand. What the check finds is kept for its staff to see.
"""

from collections.abc import Sequence

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from grader.assignments import variant_assignment
from grader.bank.tables import CourseProblem, ProblemVersion
from grader.grading.errors import Cause
from grader.grading.result import ENGINE
from grader.grading.variants.filling import filled
from grader.grading.verify import verify
from grader.service.database import Database
from grader.service.jobs import Job, JobKind, enqueue_in_bulk

_AT_ONCE = 500
_VARIANTS = 3
"""How many of a problem's variants are checked. A few will do: they share their texts, but for the values."""
_SECONDS = 600

_IS_DUE = ProblemVersion.checked_by.is_distinct_from(ENGINE)
_DUE = select(ProblemVersion.id).select_from(CourseProblem).join(CourseProblem.current).where(_IS_DUE).limit(_AT_ONCE)


def start_rechecks(database: Database) -> None:
    """Queues a job for each current version that this engine has not checked. It does so once, however many call it."""
    with database.reading() as db:
        due = db.scalars(_DUE).all()
    if due:
        with database.writing() as db:
            mark = update(ProblemVersion).where(ProblemVersion.id.in_(due), _IS_DUE).values(checked_by=ENGINE)
            payloads = [{"version": version_id} for version_id in db.scalars(mark.returning(ProblemVersion.id))]
            enqueue_in_bulk(db, RECHECK, payloads, owner="rechecks", time_limit=_SECONDS)


def _recheck(database: Database, job: Job) -> Sequence[Cause]:
    with database.reading() as db:
        if (version := db.get(ProblemVersion, job.payload["version"])) is None:
            return ()
        if version.has_variants and version.faults:
            return version.faults  # A few variants cannot clear it. Saving it again checks them all.
        problem = version.parsed()
        drawings = [each.drawn for each in db.scalars(variant_assignment.assigned(version).limit(_VARIANTS))]
    found = (verify(filled(problem, drawn)).causes for drawn in (drawings if problem.has_variants else [{}]))
    return next(filter(None, found), ())


def _store(db: Session, job: Job, causes: Sequence[Cause]) -> None:
    if version := db.get(ProblemVersion, job.payload["version"]):
        version.fault_records = [cause.to_record() for cause in causes]


RECHECK = JobKind("recheck-problem", _recheck, store=_store)
