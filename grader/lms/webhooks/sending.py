"""The job that sends an endpoint's due deliveries one after another, and the periodic task that starts such jobs.

A job holds a delivery for as long as the job exists. If its worker dies, the delivery is due again.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta

import httpx
import structlog
from sqlalchemy import bindparam, exists, func, or_, select
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session, undefer

from grader.lms import backoff
from grader.lms.webhooks import retries, signing
from grader.lms.webhooks.endpoints import locked
from grader.lms.webhooks.finalising import finalise_payload
from grader.lms.webhooks.retries import DeliveryAttempt
from grader.lms.webhooks.tables import Delivery, Endpoint
from grader.messages import Message
from grader.service import outbound
from grader.service.columns import Moment, now
from grader.service.database import Database, advisory_lock
from grader.service.jobs import Job, JobKind, Lane, enqueue
from grader.service.settings import Settings
from grader.service.statements import run_prepared

_JOBS_PER_ENDPOINT = 4
_JOB_SECONDS = 10
"""How long one job sends. Then it ends, so that endpoints take turns."""
_SPARE_SECONDS = 120
_RESPONSE_BYTES = 500
_LONGEST_PAUSE = timedelta(days=1)
_NOW = bindparam("now", type_=Moment)
_IS_FREE = ~exists().where(Job.id == Delivery.job_id)
_WANTING = select(Endpoint.id).where(
    Endpoint.enabled,
    or_(Endpoint.paused_until.is_(None), Endpoint.paused_until <= _NOW),
    exists().where(Delivery.endpoint_id == Endpoint.id, Delivery.due_at <= _NOW, _IS_FREE),
    select(func.count()).where(Job.owner == Endpoint.id).scalar_subquery() < _JOBS_PER_ENDPOINT,
)

_sqlite_turn = threading.Lock()

log = structlog.get_logger(__name__)


@dataclass(frozen=True)
class SignedRequest:
    delivery_id: str
    url: str
    headers: dict[str, str]
    body: bytes


def dispatch(database: Database) -> None:
    """Queues one more job for each endpoint with a delivery to send, so a backlog or a slow one soon has several."""
    if not database.fetch(_WANTING, now=now()):
        return
    seconds = database.settings.webhook_timeout + _JOB_SECONDS + _SPARE_SECONDS
    with database.writing() as db:
        advisory_lock(db, "webhook dispatch")
        for endpoint_id in run_prepared(db, _WANTING, now=now()).scalars().all():
            enqueue(db, SEND, {}, lane=Lane.DELIVERY, owner=endpoint_id, time_limit=seconds)


def _work(database: Database, job: Job) -> None:
    settings, until = database.settings, time.monotonic() + _JOB_SECONDS
    sent: tuple[SignedRequest, DeliveryAttempt] | None = None
    with outbound.client(
        settings, seconds=settings.webhook_timeout, most_bytes=_RESPONSE_BYTES, truncate=True, confidential=True
    ) as http:
        while True:
            with _writing(database) as db:
                if (endpoint := locked(db, job.owner)) is None:
                    return
                if sent:
                    _settle(db, job, endpoint, *sent, settings)
                if time.monotonic() > until or (delivery := _next(db, job, endpoint)) is None:
                    return
                request = _signed_request(db, job, endpoint, delivery, settings)
            sent = (request, _post(http, request)) if request else None


@contextmanager
def _writing(database: Database) -> Iterator[Session]:
    """A writing transaction. SQLite's one lock has no queue, so there it is then left free for as long again."""
    if not database.is_sqlite:
        with database.writing() as db:
            yield db
        return
    with _sqlite_turn:
        with database.writing() as db:
            db.connection()
            began = time.monotonic()
            yield db
        time.sleep(time.monotonic() - began)


def _next(db: Session, job: Job, endpoint: Endpoint) -> Delivery | None:
    if not endpoint.enabled or (endpoint.paused_until and endpoint.paused_until > now()):
        return None
    due = select(Delivery).filter_by(endpoint_id=endpoint.id).where(Delivery.due_at <= now())
    # A job that a stopping worker handed back finds its own delivery still held.
    due = due.where(or_(_IS_FREE, Delivery.job_id == job.id)).options(undefer(Delivery.body))
    return db.scalar(due.order_by(Delivery.due_at, Delivery.id).limit(1))


def _signed_request(
    db: Session, job: Job, endpoint: Endpoint, delivery: Delivery, settings: Settings
) -> SignedRequest | None:
    try:
        if delivery.body is None:
            finalise_payload(db, endpoint, delivery)
    except SQLAlchemyError:
        raise
    except Exception:  # one event that cannot be worded must not stand in the way of the rest
        log.exception("event not made", delivery=delivery.id)
        tried = DeliveryAttempt(now(), trouble=Message.of("not-delivered.fault"))
        retries.record_outcome(db, endpoint, delivery, tried, settings.webhook_retry_seconds)
    if delivery.body is None:
        return None
    delivery.job_id, body = job.id, delivery.body.encode()
    return SignedRequest(delivery.id, endpoint.url, signing.headers_for(endpoint, delivery.id, body), body)


def _post(http: httpx.Client, request: SignedRequest) -> DeliveryAttempt:
    at, headers = now(), {"Content-Type": "application/json", **request.headers}
    try:
        response = http.post(request.url, content=request.body, headers=headers)
    except outbound.Unreachable as error:
        return DeliveryAttempt(at, trouble=error.message)
    status, wait = response.status_code, backoff.retry_after(response.headers.get("retry-after", ""), _LONGEST_PAUSE)
    return DeliveryAttempt(at, status, retries.trouble_with(status), response.content.decode(errors="replace"), wait)


def _settle(
    db: Session, job: Job, endpoint: Endpoint, request: SignedRequest, tried: DeliveryAttempt, settings: Settings
) -> None:
    """Records an attempt, unless the delivery was replayed or taken over meanwhile, or the address has changed."""
    if (
        (delivery := db.get(Delivery, request.delivery_id))
        and delivery.job_id == job.id
        and endpoint.url == request.url
    ):
        retries.record_outcome(db, endpoint, delivery, tried, settings.webhook_retry_seconds)
        if tried.trouble:
            log.info("webhook not delivered", delivery=delivery.id, host=endpoint.host, reason=tried.trouble.text())


SEND: JobKind[None] = JobKind("webhooks", _work, store=lambda *_: None, tries=1)
