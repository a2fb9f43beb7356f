"""The state of the installation, read from the database. So every web server tells the same."""

from collections import Counter
from datetime import datetime
from importlib.metadata import version
from typing import Literal, get_args

from pydantic import BaseModel, Field
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.lms.lti.tables import Score
from grader.lms.webhooks.tables import NOT_ARRIVED, Delivery, Endpoint
from grader.service import delivery_hold, heartbeats, metrics
from grader.service.columns import now
from grader.service.jobs import Job, Lane

Trouble = Literal["no-worker", "no-scheduler", "no-broker", "slow-queue", "deliveries-held", "failing-deliveries"]

_PATIENCE_SECONDS = {"interactive": 30, "light": 30, "heavy": 300, "delivery": 300}
"""How long a job may wait in each lane before the queue counts as slow. Bulk work may wait for any time."""


class LaneOut(BaseModel):
    lane: str
    waiting: int
    running: int
    oldest_seconds: float = Field(description="How long the oldest waiting job has been due; 0 if none waits.")


class ProcessesOut(BaseModel):
    host: str
    duty: heartbeats.Duty
    count: int


class DeliveriesOut(BaseModel):
    channel: Literal["webhook", "lti"]
    waiting: int
    failing: int = Field(description="The last try failed, and another will come.")
    failed: int = Field(description="Given up on, until a teacher sends them again.")


class GradingOut(BaseModel):
    kind: str
    model: str
    count: int
    mean_seconds: float


class JobFailuresOut(BaseModel):
    job: str
    cause: str
    count: int


class StatusOut(BaseModel):
    troubles: list[Trouble] = Field(description="Empty when all is well.")
    at: datetime
    release: str
    database: str
    broker: Literal["none", "up", "down"]
    processes: list[ProcessesOut]
    lanes: list[LaneOut]
    deliveries: list[DeliveriesOut]
    grading: list[GradingOut] = Field(description="Since the database was made, like `job_failures`.")
    job_failures: list[JobFailuresOut]

    def on_duty(self) -> dict[heartbeats.Duty, int]:
        return {duty: sum(p.count for p in self.processes if p.duty == duty) for duty in get_args(heartbeats.Duty)}


def status(db: Session, broker_answers: bool | None) -> StatusOut:
    """The present state of the installation. `broker_answers` is None where there is no broker."""
    processes = Counter((each.host, each.duty) for each in heartbeats.present(db))
    found = StatusOut(
        troubles=[],
        at=now(),
        release=version("automata-grader"),
        database=db.get_bind().dialect.name,
        broker="none" if broker_answers is None else "up" if broker_answers else "down",
        processes=[ProcessesOut(host=host, duty=duty, count=n) for (host, duty), n in sorted(processes.items())],
        lanes=_lanes(db),
        deliveries=[_webhooks(db), _scores(db)],
        grading=[
            GradingOut(kind=kind, model=model, count=histogram.count, mean_seconds=histogram.seconds / histogram.count)
            for (kind, model), histogram in metrics.GRADING.read(db).items()
        ],
        job_failures=[
            JobFailuresOut(job=job, cause=cause, count=n) for (job, cause), n in metrics.JOB_FAILURES.read(db).items()
        ],
    )
    found.troubles = _troubles(found, delivery_hold.is_held(db))
    return found


def _troubles(found: StatusOut, deliveries_held: bool) -> list[Trouble]:
    waits = {lane.lane: lane.oldest_seconds for lane in found.lanes} | ({"delivery": 0} if deliveries_held else {})
    holds: dict[Trouble, bool] = {
        "no-worker": not found.on_duty()["worker"],
        "no-scheduler": not found.on_duty()["scheduler"],
        "no-broker": found.broker == "down",
        "slow-queue": any(waits[lane] > most for lane, most in _PATIENCE_SECONDS.items()),
        "deliveries-held": deliveries_held,
        "failing-deliveries": any(each.failing or each.failed for each in found.deliveries),
    }
    return [trouble for trouble, does in holds.items() if does]


def _lanes(db: Session) -> list[LaneOut]:
    at = now()
    query = select(Job.lane, Job.status, func.count(), func.min(Job.not_before)).where(Job.not_before <= at)
    groups = {(lane, state): (n, since) for lane, state, n, since in db.execute(query.group_by(Job.lane, Job.status))}
    lanes = []
    for lane in Lane:
        (waiting, since), (running, _) = (groups.get((lane, state), (0, at)) for state in ("queued", "running"))
        oldest = (at - since).total_seconds()
        lanes.append(LaneOut(lane=lane.name.lower(), waiting=waiting, running=running, oldest_seconds=oldest))
    return lanes


def _webhooks(db: Session) -> DeliveriesOut:
    """Counts the webhook deliveries that have not arrived, apart from tests and endpoints that were turned off."""
    wanted = Delivery.endpoint_id.in_(select(Endpoint.id).where(Endpoint.enabled | Endpoint.gone))
    missing = select(Delivery.state, func.count()).where(wanted, Delivery.state.in_(NOT_ARRIVED))
    counts = Counter(dict(db.execute(missing.where(Delivery.type != "webhook.test").group_by(Delivery.state)).all()))
    return DeliveriesOut(
        channel="webhook", waiting=counts["waiting"], failing=counts["retrying"], failed=counts["failed"]
    )


def _scores(db: Session) -> DeliveriesOut:
    missing = select(Score.state, func.count(), func.count(Score.due_at)).where(Score.state.in_(("waiting", "failed")))
    counts = {state: (count, due) for state, count, due in db.execute(missing.group_by(Score.state))}
    (waiting, _), (failed, due) = (counts.get("waiting", (0, 0)), counts.get("failed", (0, 0)))
    return DeliveriesOut(channel="lti", waiting=waiting, failing=due, failed=failed - due)
