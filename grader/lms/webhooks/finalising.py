"""Fixing an event's body and sequence number, just before its first try.

It cannot be done with the change: on PostgreSQL, two that overlap do not see each other. Here the change has been
committed, and the endpoint's lock is held while the state is read and numbered. So a higher number never tells an
older state, and each change is followed by an event that has seen it.
"""

import hashlib
import json
from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.lms.webhooks.payloads import Data, data_of
from grader.lms.webhooks.tables import Delivery, Endpoint

_GRADE_ITSELF = ("score", "possible", "pending", "overridden", "hidden", "hidden_until")


def finalise_payload(db: Session, endpoint: Endpoint, delivery: Delivery) -> None:
    """Gives a delivery its body and sequence number. If there is nothing to tell, the delivery is deleted."""
    # Before the grade is read: only changes committed by now are sure to be in it.
    others = _of_same_grade(db, delivery) if delivery.type == "grade.changed" else None
    data = data_of(db, endpoint, delivery)
    if data is None or (others is not None and not _take_over(db, delivery, others, data)):
        db.delete(delivery)
        return
    delivery.sequence = endpoint.sequence = endpoint.sequence + 1
    timestamp = delivery.created_at.isoformat().replace("+00:00", "Z")
    event = {"type": delivery.type, "timestamp": timestamp, "sequence": delivery.sequence, "data": data}
    delivery.body = json.dumps(event, separators=(",", ":"))


def _of_same_grade(db: Session, delivery: Delivery) -> Sequence[Delivery]:
    """The other deliveries about the same grade: the latest that has a body, and those that have none yet."""
    same = {name: getattr(delivery, name) for name in ("endpoint_id", "type", "user_id", "assignment_id", "problem_id")}
    query = select(Delivery).filter_by(**same).where(Delivery.id != delivery.id)
    return db.scalars(query.where(Delivery.is_latest_grade | Delivery.sequence.is_(None))).all()


def _take_over(db: Session, delivery: Delivery, others: Sequence[Delivery], grade: Data) -> bool:
    """Make it the one that tells this grade, unless the grade is no news."""
    latest = next((other for other in others if other.is_latest_grade), None)
    for other in others:
        if other is not latest:
            db.delete(other)
    digest = _digest(grade)
    if (grade["score"] is None) if latest is None else (latest.grade_digest == digest):
        return False
    if latest is not None:
        latest.is_latest_grade, latest.due_at = False, None
        latest.state = "delivered" if latest.state == "delivered" else "superseded"
    delivery.is_latest_grade, delivery.grade_digest = True, digest
    return True


def _digest(grade: Data) -> str:
    parts = [(part["problem"], part["weight"], part["score"]) for part in grade["problems"]]
    return hashlib.sha256(json.dumps([parts, *(grade[name] for name in _GRADE_ITSELF)]).encode()).hexdigest()
