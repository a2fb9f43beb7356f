"""Recording the outcome of an attempt to deliver an event, and scheduling the next."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Self

from sqlalchemy.orm import Session

from grader.lms import backoff
from grader.lms.webhooks.tables import Delivery, Endpoint
from grader.messages import Message
from grader.service import audit, metrics
from grader.service.columns import now

_JITTER = 0.2
_MORE_TRIES_OF_A_GRADE = 27
"""The extra tries that a grade gets, at the last interval. It is worth waiting out a month's outage."""
_TRIES_KEPT = 12
_GONE = 410
_OVERLOADED = (429, 502, 503, 504)
_LONGEST_UNASKED_PAUSE = timedelta(minutes=1)
"""The longest pause without a Retry-After. It is short, so one failing delivery cannot hold up the rest for hours."""


@dataclass(frozen=True)
class DeliveryAttempt:
    at: datetime
    status: int | None = None
    """The response's status, or None if there was none."""
    trouble: Message | None = None
    """Why it failed, or None for success."""
    response: str = ""
    retry_after: timedelta = timedelta()

    def to_record(self) -> dict[str, Any]:
        trouble = self.trouble.to_record() if self.trouble else None
        return {"at": self.at.isoformat(), "status": self.status, "trouble": trouble, "response": self.response}

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Self:
        trouble = Message.from_record(record["trouble"]) if record["trouble"] else None
        return cls(datetime.fromisoformat(record["at"]), record["status"], trouble, record["response"])


def trouble_with(status: int) -> Message | None:
    if status == _GONE:
        return Message.of("not-delivered.gone")
    by_class = {2: None, 3: Message.of("not-delivered.redirect", status=status)}
    return by_class.get(status // 100, Message.of("not-delivered.status", status=status))


def record_outcome(
    db: Session, endpoint: Endpoint, delivery: Delivery, tried: DeliveryAttempt, schedule: Sequence[float]
) -> None:
    delivery.tries = [*delivery.tries, tried.to_record()][-_TRIES_KEPT:]
    delivery.job_id = delivery.due_at = None
    if tried.trouble is None:
        delivery.state = "delivered"
        return
    delivery.failures += 1
    metrics.DELIVERY_FAILURES.add("webhook")
    pause = tried.retry_after
    if not pause and tried.status in _OVERLOADED:
        pause = min(backoff.after(delivery.failures, schedule), _LONGEST_UNASKED_PAUSE)
    if pause:
        endpoint.paused_until = max(now() + pause, endpoint.paused_until or now())
    if tried.status == _GONE and endpoint.enabled:
        endpoint.enabled, endpoint.gone = False, True
        audit.record(db, endpoint.course, None, "audit.webhook-gone", host=endpoint.host)
    if delivery.type == "grade.changed" and delivery.sequence is not None and not delivery.is_latest_grade:
        delivery.state = "superseded"
    elif delivery.failures > _retries(delivery, schedule):
        delivery.state = "failed"
    else:
        wait = backoff.after(delivery.failures, schedule) * random.uniform(1 - _JITTER, 1 + _JITTER)
        delivery.state = "retrying"
        delivery.due_at = now() + max(wait, tried.retry_after)


def _retries(delivery: Delivery, schedule: Sequence[float]) -> int:
    by_type = {"webhook.test": 0, "grade.changed": len(schedule) + _MORE_TRIES_OF_A_GRADE}
    return by_type.get(delivery.type, len(schedule))
