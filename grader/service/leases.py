"""A worker's side of the queue. It holds a job by a lease that it renews, and writes only under the lease's token."""

import os
import secrets
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import structlog
from sqlalchemy import ColumnElement, Update, bindparam, delete, func, select, update
from sqlalchemy.orm import Session

from grader.service import metrics
from grader.service.columns import now
from grader.service.database import Database, advisory_lock
from grader.service.delivery_hold import HELD
from grader.service.jobs import Failure, Job, JobKind, Lane, Output, next_turn
from grader.service.statements import run_prepared

RETRY_DELAY = timedelta(seconds=1)
_UNREAD_OUTPUT_LIFE = timedelta(hours=1)
_UNHELD = {"token": None, "lease_until": None, "worker": None, "pid": None}
_DUE = (Job.status == "queued", Job.not_before <= bindparam("now"))
_HEAVY = Job.lane.between(int(Lane.HEAVY), int(Lane.BULK))
_DELIVERIES = ~HELD & (Job.lane == int(Lane.DELIVERY)) & Job.owner.not_in(bindparam("passing_over", expanding=True))
_STILL_HELD = (Job.id == bindparam("job"), Job.token == bindparam("held_with"))


def _taking(lanes: ColumnElement[bool]) -> Update:
    first = select(Job.id).where(*_DUE, lanes).order_by(Job.lane, Job.turn, Job.id).limit(1)
    first_free = first.with_for_update(skip_locked=True).correlate(None).scalar_subquery()
    return update(Job).where(Job.id == first_free).returning(*Job.__table__.columns)


_TAKE_LIGHT, _TAKE_HEAVY, _TAKE_DELIVERY = map(_taking, (Job.lane < int(Lane.HEAVY), _HEAVY, _DELIVERIES))
_DUE_LANES = select(Job.lane).where(*_DUE, Job.lane < int(Lane.DELIVERY)).order_by(Job.lane).limit(bindparam("most"))
_ANY_DELIVERY = select(Job.id).where(*_DUE, _DELIVERIES).limit(1)
_HEAVY_IN_HAND = select(func.count()).where(Job.status == "running", _HEAVY, Job.worker == bindparam("name"))
_END = delete(Job).where(*_STILL_HELD)
_ANSWER = update(Job).where(*_STILL_HELD)
_OVERDUE = (Job.status == "running") & (Job.lease_until < bindparam("now"))
_ABANDONED = (Job.status == "done") & (Job.created_at < bindparam("long_ago"))
_TO_SWEEP = select(*Job.__table__.columns).where(_OVERDUE | _ABANDONED)

log = structlog.get_logger(__name__)


@dataclass(frozen=True)
class WorkerIdentity:
    """What the queue knows of a worker: its name, its number of processes and the length of its leases."""

    name: str
    processes: int
    lease: timedelta


def claim(db: Session, worker: WorkerIdentity) -> Job | None:
    """Take the job whose turn it is, in the first lane that has one."""
    if job := _take(db, _TAKE_LIGHT, worker):
        return job
    if not claimable(db, worker):  # the usual case, which needs no lock
        return None
    advisory_lock(db, f"heavy work of {worker.name}")
    return (_heavy_places(db, worker) and _take(db, _TAKE_HEAVY, worker)) or _take(db, _TAKE_LIGHT, worker)


def claimable(db: Session, worker: WorkerIdentity) -> int:
    """How many of the worker's processes would find a job now."""
    lanes: list[int] = list(run_prepared(db, _DUE_LANES, now=now(), most=worker.processes).scalars())
    heavy = sum(lane >= Lane.HEAVY for lane in lanes)
    return len(lanes) - heavy + (heavy and min(heavy, _heavy_places(db, worker)))


def count_due(db: Session, at_most: int) -> int:
    return len(run_prepared(db, _DUE_LANES, now=now(), most=at_most).all())


def claim_delivery(db: Session, worker: WorkerIdentity, *, passing_over: Collection[str]) -> Job | None:
    """Take the delivery whose turn it is, among those of other owners than these."""
    return _take(db, _TAKE_DELIVERY, worker, passing_over=list(passing_over))


def any_delivery(db: Session, *, passing_over: Collection[str]) -> bool:
    return run_prepared(db, _ANY_DELIVERY, now=now(), passing_over=list(passing_over)).first() is not None


def renew(db: Session, job: Job, worker: WorkerIdentity) -> None:
    db.execute(update(Job).where(Job.id == job.id, Job.token == job.token).values(lease_until=now() + worker.lease))


def finish(db: Session, job: Job, kind: JobKind[Output], output: Output) -> bool:
    """Write the output and end the job. False, and nothing is written, if the job has gone to someone else."""
    ending = {"status": "done", "output": output, **_UNHELD} if kind.store is None else {}
    if not run_prepared(db, _ANSWER if ending else _END, job=job.id, held_with=job.token, **ending).rowcount:
        return False
    if kind.store is not None:
        kind.store(db, job, output)
    metrics.JOBS.add((now() - job.created_at).total_seconds(), job.kind, Lane(job.lane).name.lower())
    return True


def fail(db: Session, job: Job, kind: JobKind[Any], failure: Failure) -> None:
    """Spend a try: queue the job again, or give up after the last."""
    if (held := _still_held(db, job)) is None:
        return
    log.warning("job failed", job=held.id, kind=held.kind, failure=failure, tries_left=held.tries_left - 1)
    metrics.JOB_FAILURES.add(held.kind, failure)
    if held.tries_left > 1:
        lane = max(held.lane, int(Lane.HEAVY)) if failure in ("time", "memory") else held.lane
        again = {"lane": lane, "turn": next_turn(db, lane, held.owner), "not_before": now() + RETRY_DELAY}
        _set(held, status="queued", tries_left=held.tries_left - 1, failure=failure, **again, **_UNHELD)
    elif kind.store is None:
        _set(held, status="done", failure=failure, **_UNHELD)
    else:
        if kind.give_up is not None:
            kind.give_up(db, held, failure)
        db.delete(held)


def hand_back(db: Session, worker: WorkerIdentity) -> None:
    """Queue again, at no cost in tries, what a worker that was told to stop had not finished."""
    db.execute(update(Job).where(Job.status == "running", Job.worker == worker.name).values(status="queued", **_UNHELD))


def sweep(database: Database, kinds: Mapping[str, JobKind[Any]]) -> None:
    """Take back the jobs whose leases ran out, and drop outputs whose requests are long gone."""
    times = {"now": now(), "long_ago": now() - _UNREAD_OUTPUT_LIFE}
    found = [row._asdict() for row in database.fetch(_TO_SWEEP, **times)]
    for job in (Job(**row) for row in found if row["status"] == "running"):
        try:
            with database.writing() as db:
                # It may have been renewed since, or be locked by a process that was paused as it wrote.
                still = select(Job.id).where(Job.id == job.id, _OVERDUE).with_for_update(skip_locked=True)
                if db.scalar(still, times):
                    fail(db, job, kinds[job.kind], "lost")
        except Exception:
            log.exception("job not taken back", job=job.id, kind=job.kind)
    if any(row["status"] == "done" for row in found):
        with database.writing() as db:
            run_prepared(db, delete(Job).where(_ABANDONED), **times)


def _take(db: Session, taking: Update, worker: WorkerIdentity, **values: object) -> Job | None:
    """Leases the job that the statement selects, and returns a copy of it that is in no session."""
    lease = {"token": secrets.token_hex(16), "lease_until": now() + worker.lease, "worker": worker.name}
    row = run_prepared(db, taking, now=now(), status="running", pid=os.getpid(), **lease, **values).mappings().first()
    return None if row is None else Job(**row)


def _heavy_places(db: Session, worker: WorkerIdentity) -> int:
    """How many more heavy jobs the worker may start. One process is kept free of them, unless it is the only one."""
    in_hand: int = run_prepared(db, _HEAVY_IN_HAND, name=worker.name).scalar_one()
    return max(0, max(1, worker.processes - 1) - in_hand)


def _still_held(db: Session, job: Job) -> Job | None:
    return db.scalar(select(Job).where(Job.id == job.id, Job.token == job.token).with_for_update())


def _set(job: Job, **values: object) -> None:
    for column, value in values.items():
        setattr(job, column, value)
