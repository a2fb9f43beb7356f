"""The queue. It is a table, so a job is committed with whatever asked for it; the broker only wakes workers."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum
from typing import Any, Generic, Literal, TypeVar

from sqlalchemy import Index, bindparam, delete, func, insert, select, text, union_all
from sqlalchemy.orm import Mapped, Session, mapped_column

from grader.messages import Message
from grader.service.columns import Row, new_id, now
from grader.service.database import Database
from grader.service.errors import TooMany
from grader.service.statements import run_prepared

Output = TypeVar("Output")
Payload = dict[str, Any]

Failure = Literal["time", "memory", "fault", "lost"]
"""Why a try ended with no output: the time limit, the memory cap, an exception, or a worker that fell silent."""


class Lane(IntEnum):
    """The job queues, in the order in which they are served. A worker keeps one process free of HEAVY and BULK."""

    INTERACTIVE = 0
    LIGHT = 1
    HEAVY = 2
    BULK = 3
    DELIVERY = 4
    """Calls to other servers, done by threads and never by a grading process. The owner is the server called."""


class Job(Row):
    """A piece of background work. Its row is deleted when it ends, or stays as `done` until a request reads it."""

    __tablename__ = "jobs"
    __table_args__ = (Index(None, "status", "lane", "turn", "id"), Index(None, "owner", "lane", "turn"))

    kind: Mapped[str]
    payload: Mapped[dict[str, Any]]
    lane: Mapped[int]
    owner: Mapped[str]
    """Whose turn the job uses up, which is usually a user's id."""
    turn: Mapped[int]
    time_limit: Mapped[float]
    status: Mapped[Literal["queued", "running", "done"]] = mapped_column(default="queued")
    not_before: Mapped[datetime]
    tries_left: Mapped[int]
    """How many tries remain, counting the one that is running."""
    token: Mapped[str | None]
    lease_until: Mapped[datetime | None]
    worker: Mapped[str | None]
    pid: Mapped[int | None]
    output: Mapped[dict[str, Any] | None]
    failure: Mapped[Failure | None]


@dataclass(frozen=True)
class JobKind(Generic[Output]):
    """What workers do with the jobs of one name. List it in `grader.features`."""

    name: str
    run: Callable[[Database, Job], Output]
    """The work, which can be killed or run twice. It may read, in short transactions; only a delivery may write."""
    store: Callable[[Session, Job, Output], None] | None = None
    """Writes the output, exactly once. Without it, the output is a JSON object for the request that awaits it."""
    give_up: Callable[[Session, Job, Failure], None] | None = None
    """Runs in place of `store`, exactly once, when the last try has failed."""
    tries: int = 3


_MANY = 200
_IN_LANE = Job.lane == bindparam("in_lane")
_DUE_TURNS = select(Job.turn).where(Job.status == "queued", _IN_LANE, Job.not_before <= bindparam("now"))
_NOW_SERVED = _DUE_TURNS.order_by(Job.turn).limit(1)
_IS_QUEUED = (Job.status != "running") & (Job.status != "done")
"""The condition that a job is queued. As an equality, it could make PostgreSQL walk the whole lane's index."""
_OWN_LAST = select(func.max(Job.turn)).where(_IS_QUEUED, _IN_LANE, Job.owner == bindparam("of_owner"))
_TURNS = union_all(select(_NOW_SERVED.scalar_subquery().label("turn")), _OWN_LAST).subquery()
_NEXT_TURN = select(1 + func.coalesce(func.max(_TURNS.c.turn), 0))
_ENQUEUE = insert(Job).values(turn=_NEXT_TURN.scalar_subquery()).inline()
_UNFINISHED = select(Job.id).where(Job.id.in_(bindparam("ids", expanding=True)), Job.status != "done")


def enqueue(
    db: Session,
    kind: JobKind[Any],
    payload: Payload,
    *,
    lane: Lane,
    owner: str,
    time_limit: float,
    not_before: datetime | None = None,
) -> Job:
    """Adds a job to the queue, and returns a copy of it that is not in the session."""
    at = now()
    columns = {"id": new_id(), "kind": kind.name, "payload": payload, "lane": int(lane), "owner": owner}
    columns |= {"time_limit": time_limit, "not_before": not_before or at, "tries_left": kind.tries}
    run_prepared(db, _ENQUEUE, **columns, in_lane=int(lane), of_owner=owner, now=at)
    db.info["enqueued"] = True
    return Job(**columns)


def enqueue_in_bulk(
    db: Session, kind: JobKind[Any], payloads: Sequence[Payload], *, owner: str, time_limit: float
) -> None:
    """Adds many jobs to the bulk lane, in a few statements.

    Each takes one of the owner's turns, as if it came alone.
    """
    if not payloads:
        return
    shared = {"kind": kind.name, "lane": int(Lane.BULK), "owner": owner, "time_limit": time_limit}
    shared |= {"not_before": now(), "tries_left": kind.tries}
    turns = enumerate(payloads, next_turn(db, Lane.BULK, owner))
    db.execute(insert(Job), [{"payload": payload, "turn": turn, **shared} for turn, payload in turns])
    if len(payloads) >= _MANY and db.get_bind().dialect.name == "postgresql":
        db.execute(text("ANALYZE (SKIP_LOCKED) jobs"))  # else plans made for a near-empty table would read it whole
    db.info["enqueued"] = True


def withdraw(db: Session, owner: str) -> None:
    """Drop the owner's jobs that have not begun."""
    db.execute(delete(Job).where(Job.owner == owner, Job.status == "queued"))


def next_turn(db: Session, lane: int, owner: str) -> int:
    """The turn for the owner's next job. A lane is served in rounds, and this is the first where the owner has none.

    So however many jobs someone has waiting, at most two of them come before a newcomer's.
    """
    turn: int = run_prepared(db, _NEXT_TURN, in_lane=int(lane), of_owner=owner, now=now()).scalar_one()
    return turn


def unfinished(db: Session, job_ids: Collection[str]) -> set[str]:
    return set(run_prepared(db, _UNFINISHED, ids=list(job_ids)).scalars())


def require_room(db: Session, kind: JobKind[Any], owner: str, most: int, refusal: Message) -> None:
    """Refuses with TooMany if the owner already has `most` unfinished jobs of this kind."""
    waiting = select(func.count()).where(Job.owner == owner, Job.status != "done", Job.kind == kind.name)
    if db.execute(waiting).scalar_one() >= most:
        raise TooMany(refusal, retry_after_seconds=2)
