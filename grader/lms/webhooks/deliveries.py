"""What a teacher can see and do about deliveries, and how long they are kept. Changes need the endpoint's lock."""

from collections import Counter, defaultdict
from collections.abc import Collection
from datetime import UTC, datetime, timedelta

from sqlalchemy import ColumnElement, Select, delete, func, select, update
from sqlalchemy.orm import Session, joinedload

from grader.courses.membership import Membership
from grader.lms.webhooks import outbox
from grader.lms.webhooks.endpoints import locked
from grader.lms.webhooks.tables import NOT_ARRIVED, Delivery, Endpoint, State
from grader.messages import Message
from grader.service.columns import now
from grader.service.database import Database
from grader.service.errors import Conflict, or_not_found

RETENTION = timedelta(days=30)

_AHEAD_OF_ALL = datetime(2000, 1, 1, tzinfo=UTC)
_PURGE_BATCH = 500


def of_endpoints(endpoint_ids: Collection[str], states: Collection[State] = ()) -> Select[Delivery]:
    query = select(Delivery).where(Delivery.endpoint_id.in_(endpoint_ids)).options(joinedload(Delivery.user))
    return query.where(Delivery.state.in_(states)) if states else query


def named(db: Session, endpoint: Endpoint, delivery_id: str) -> Delivery:
    query = of_endpoints([endpoint.id]).where(Delivery.id == delivery_id)
    delivery = db.scalar(query.execution_options(populate_existing=True))
    return or_not_found(delivery, Message.of("not-found.delivery", days=RETENTION.days))


def not_arrived(db: Session, endpoint_ids: Collection[str]) -> dict[str, Counter[State]]:
    """How many deliveries have not arrived, by endpoint id and state. Tests do not count."""
    missing = Delivery.endpoint_id.in_(endpoint_ids), Delivery.state.in_(NOT_ARRIVED), Delivery.type != "webhook.test"
    counts: dict[str, Counter[State]] = defaultdict(Counter)
    query = select(Delivery.endpoint_id, Delivery.state, func.count()).where(*missing)
    for endpoint_id, state, count in db.execute(query.group_by(Delivery.endpoint_id, Delivery.state)):
        counts[endpoint_id][state] = count
    return counts


def send_test(db: Session, endpoint: Endpoint) -> Delivery:
    _wake(endpoint)
    [delivery_id] = outbox.write(db, endpoint.id, [outbox.Note("webhook.test", {})], _AHEAD_OF_ALL)
    return named(db, endpoint, delivery_id)


def replay(db: Session, endpoint: Endpoint, delivery_id: str) -> Delivery:
    """Sends a delivery again with the same id, body and sequence number, so an old grade cannot undo a newer one."""
    _send_again(db, endpoint, _AHEAD_OF_ALL, Delivery.id == delivery_id)
    return named(db, endpoint, delivery_id)


def replay_missing(db: Session, endpoint: Endpoint) -> int:
    return _send_again(db, endpoint, now(), Delivery.state.in_(("retrying", "failed")), Delivery.type != "webhook.test")


def send_all_grades(db: Session, membership: Membership, endpoint: Endpoint) -> int:
    """Sends every grade as a new event, even those that have arrived. Returns how many will be looked at."""
    _wake(endpoint)
    db.execute(update(Delivery).filter_by(endpoint_id=endpoint.id, is_latest_grade=True).values(grade_digest=None))
    membership.record(db, "audit.webhook-grades", host=endpoint.host)
    return len(outbox.write(db, endpoint.id, outbox.every_grade(db, endpoint)))


def purge(database: Database) -> None:
    """Drop old deliveries, except the latest of each grade and what is still on its way to an endpoint that is on."""
    old = Delivery.is_latest_grade.is_(False), Delivery.created_at < now() - RETENTION
    expired = select(Delivery.id).join(Endpoint).where(*old, Delivery.due_at.is_(None) | ~Endpoint.enabled)
    with database.reading() as db:
        endpoint_ids = db.scalars(expired.with_only_columns(Delivery.endpoint_id).distinct()).all()
    for endpoint_id in endpoint_ids:
        batch = expired.where(Delivery.endpoint_id == endpoint_id).limit(_PURGE_BATCH)
        while True:
            with database.writing() as db:
                locked(db, endpoint_id)
                if not (ids := db.scalars(batch).all()):
                    break
                db.execute(delete(Delivery).where(Delivery.id.in_(ids)))


def _send_again(db: Session, endpoint: Endpoint, due_at: datetime, *which: ColumnElement[bool]) -> int:
    _wake(endpoint)
    afresh = update(Delivery).values(state="waiting", due_at=due_at, failures=0, job_id=None)
    return len(db.scalars(afresh.where(Delivery.endpoint_id == endpoint.id, *which).returning(Delivery.id)).all())


def _wake(endpoint: Endpoint) -> None:
    """Ends an endpoint's pause, since a teacher's request outweighs the receiver's Retry-After."""
    if not endpoint.enabled:
        raise Conflict(Message.of("webhook-off"))
    endpoint.paused_until = None
