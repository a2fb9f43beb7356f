from datetime import datetime
from typing import Any, Literal

import httpx
from sqlalchemy import BigInteger, ForeignKey, Index, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.accounts.tables import Language, User
from grader.courses.tables import Course
from grader.service.columns import Json, Row

Topic = Literal["submission.graded", "grade.changed", "regrade.applied"]
EventType = Literal[Topic, "webhook.test"]
State = Literal["waiting", "retrying", "delivered", "failed", "superseded"]

NOT_ARRIVED: tuple[State, ...] = ("waiting", "retrying", "failed")


class Peer(Row):
    """Another server, with which a course shares a secret. Signing needs the secret itself, so it is no digest."""

    __abstract__ = True

    course_id: Mapped[str] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), index=True)
    enabled: Mapped[bool] = mapped_column(default=True)
    secret: Mapped[str]
    former_secret: Mapped[str | None]
    former_secret_until: Mapped[datetime | None]


class Endpoint(Peer):
    """An address that gets a course's events. Changing it or its deliveries, but not adding one, needs its lock."""

    __tablename__ = "webhook_endpoints"

    url: Mapped[str]
    events: Mapped[list[str]]
    language: Mapped[Language]
    sequence: Mapped[int] = mapped_column(BigInteger, default=0)
    """The last number given to an event."""
    gone: Mapped[bool] = mapped_column(default=False)
    """Whether it is off because it answered 410."""
    paused_until: Mapped[datetime | None]
    """The end of a pause that it asked for with Retry-After, or got for answering that it is overloaded."""

    course: Mapped[Course] = relationship()

    @property
    def host(self) -> str:
        """The address's host, for logs, since the rest of an address may hold a token."""
        return httpx.URL(self.url).host


class Delivery(Row):
    """One event for one endpoint. Its id is the `webhook-id`."""

    __tablename__ = "webhook_deliveries"
    __table_args__ = (
        Index(None, "endpoint_id", "id"),
        Index(None, "endpoint_id", "due_at", "id"),
        Index(None, "endpoint_id", "state"),
        Index("ix_webhook_deliveries_grade", "user_id", "endpoint_id", "assignment_id", "problem_id"),
        Index(None, "is_latest_grade", "created_at"),
    )

    endpoint_id: Mapped[str] = mapped_column(ForeignKey("webhook_endpoints.id", ondelete="CASCADE"))
    type: Mapped[EventType]
    user_id: Mapped[str | None] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"))
    assignment_id: Mapped[str | None]
    """The assignment. Like `problem_id` it is no foreign key, so that a teacher can still delete what it names."""
    problem_id: Mapped[str | None]
    """The problem, or None for the grade of an assignment."""
    details: Mapped[dict[str, Any]]
    """What else the body is made from."""

    sequence: Mapped[int | None] = mapped_column(BigInteger)
    body: Mapped[str | None] = mapped_column(deferred=True)
    """The event as JSON. It is fixed, with the sequence number, just before the first try."""
    is_latest_grade: Mapped[bool] = mapped_column(default=False)
    grade_digest: Mapped[str | None]
    """A digest of the grade that it tells, so that the same is not told again."""

    state: Mapped[State] = mapped_column(default="waiting")
    due_at: Mapped[datetime | None]
    """The time of the next try, if there is to be one."""
    job_id: Mapped[str | None]
    """The job that is sending it, for as long as that job exists."""
    failures: Mapped[int] = mapped_column(default=0)
    """How many tries have failed since it was made or replayed."""
    tries: Mapped[list[dict[str, Any]]] = mapped_column(Json, default=list)
    """The last few tries, as records of `DeliveryAttempt`."""

    user: Mapped[User | None] = relationship()


class Sender(Peer):
    __tablename__ = "webhook_senders"

    name: Mapped[str]

    course: Mapped[Course] = relationship()


class SenderUser(Row):
    """The link from a sender's id for someone to an account. There is no other way from one to the other."""

    __tablename__ = "webhook_users"
    __table_args__ = (UniqueConstraint("sender_id", "external_id"),)

    sender_id: Mapped[str] = mapped_column(ForeignKey("webhook_senders.id", ondelete="CASCADE"))
    external_id: Mapped[str]
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), unique=True)

    user: Mapped[User] = relationship()


class Receipt(Row):
    """An incoming message that was accepted."""

    __tablename__ = "webhook_receipts"
    __table_args__ = (UniqueConstraint("sender_id", "message_id"),)

    sender_id: Mapped[str] = mapped_column(ForeignKey("webhook_senders.id", ondelete="CASCADE"))
    message_id: Mapped[str]
    digest: Mapped[str]
    submission_id: Mapped[str] = mapped_column(ForeignKey("submissions.id", ondelete="CASCADE"), unique=True)
