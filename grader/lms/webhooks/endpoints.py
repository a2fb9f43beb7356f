"""Setting up the addresses to which a course's events go."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import Select, func, select, update
from sqlalchemy.orm import Session

from grader.accounts.tables import Language
from grader.courses.membership import Membership
from grader.courses.tables import Course
from grader.lms.webhooks import outbox, signing
from grader.lms.webhooks.tables import Delivery, Endpoint, Topic
from grader.messages import Message
from grader.service.columns import now
from grader.service.database import advisory_lock
from grader.service.errors import Conflict, NotFound

MAX_PER_COURSE = 10


def of_course(course: Course) -> Select[Endpoint]:
    return select(Endpoint).filter_by(course_id=course.id)


def named(db: Session, course: Course, endpoint_id: str, *, lock: bool) -> Endpoint:
    endpoint = locked(db, endpoint_id) if lock else db.get(Endpoint, endpoint_id)
    if endpoint is None or endpoint.course_id != course.id:
        raise NotFound(Message.of("not-found.webhook"))
    return endpoint


def locked(db: Session, endpoint_id: str) -> Endpoint | None:
    """An endpoint, locked until the transaction ends. The lock does not hold up those who write new events."""
    query = select(Endpoint).filter_by(id=endpoint_id).with_for_update(key_share=True)
    return db.scalar(query.execution_options(populate_existing=True))


def add(db: Session, membership: Membership, url: str, events: Sequence[Topic], language: Language) -> Endpoint:
    advisory_lock(db, f"webhooks of {membership.course.id}")
    if (
        db.execute(select(func.count()).where(Endpoint.course_id == membership.course.id)).scalar_one()
        >= MAX_PER_COURSE
    ):
        raise Conflict(Message.of("too-many-webhooks", most=MAX_PER_COURSE))
    endpoint = Endpoint(
        course_id=membership.course.id, url=url, events=list(events), language=language, secret=signing.new_secret()
    )
    db.add(endpoint)
    db.flush()
    membership.record(db, "audit.webhook-added", host=endpoint.host)
    return endpoint


def change(
    db: Session,
    membership: Membership,
    endpoint: Endpoint,
    *,
    url: str | None = None,
    events: Sequence[Topic] | None = None,
    language: Language | None = None,
    enabled: bool | None = None,
) -> None:
    """Changes what is not None. Turning an endpoint on, or mending its address, sends at once what has waited."""
    was_on, former_url, had_grades = endpoint.enabled, endpoint.url, "grade.changed" in endpoint.events
    endpoint.url, endpoint.language = url or endpoint.url, language or endpoint.language
    endpoint.events = list(events or endpoint.events)
    endpoint.enabled = was_on if enabled is None else enabled
    endpoint.gone = endpoint.gone and not endpoint.enabled
    if endpoint.enabled != was_on:
        key = "audit.webhook-on" if endpoint.enabled else "audit.webhook-off"
        membership.record(db, key, host=endpoint.host)
    if url or events or language:
        membership.record(db, "audit.webhook-changed", host=endpoint.host)
    is_back = endpoint.enabled and not was_on
    if is_back or endpoint.url != former_url:
        endpoint.paused_until = None
        db.execute(update(Delivery).filter_by(endpoint_id=endpoint.id, state="retrying").values(due_at=now()))
    if "grade.changed" in endpoint.events and (is_back or not had_grades):
        # Changes may have been missed, or have waited so long that they were dropped.
        outbox.write(db, endpoint.id, outbox.every_grade(db, endpoint))


def rotate(db: Session, membership: Membership, endpoint: Endpoint, overlap: timedelta) -> None:
    signing.rotate(endpoint, overlap)
    membership.record(db, "audit.webhook-secret", host=endpoint.host)


def remove(db: Session, membership: Membership, endpoint: Endpoint) -> None:
    """Deletes an endpoint with its deliveries."""
    membership.record(db, "audit.webhook-removed", host=endpoint.host)
    db.delete(endpoint)
