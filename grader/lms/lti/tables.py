from datetime import datetime
from typing import Any, Literal

from sqlalchemy import ForeignKey, Index, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.accounts.tables import User
from grader.assignments.tables import Assignment
from grader.bank.tables import CourseProblem
from grader.courses.tables import Course, Role
from grader.service.columns import Row

Product = Literal["moodle", "canvas", "openedx", "other"]
Purpose = Literal["nonce", "window", "choice", "invitation", "course-code"]
ScoreState = Literal["waiting", "failed", "hidden", "pending", "differs", "arrived"]


class Platform(Row):
    """One LMS. Its users are its own, even where another platform states the same issuer."""

    __tablename__ = "lti_platforms"

    name: Mapped[str]
    issuer: Mapped[str]
    product: Mapped[Product]
    active: Mapped[bool] = mapped_column(default=True)
    teaching_accounts: Mapped[bool]
    """Whether its instructors get teaching accounts."""
    frame_origins: Mapped[list[str]]
    """The origins that may frame our pages, besides the issuer's and the authorization endpoint's."""

    registrations: Mapped[list["Registration"]] = relationship(
        back_populates="platform", order_by="Registration.id", cascade="all, delete-orphan"
    )


class Registration(Row):
    """A client id that a platform gave us. Most give one; Open edX gives one for each component."""

    __tablename__ = "lti_registrations"
    __table_args__ = (UniqueConstraint("issuer", "client_id"),)

    platform_id: Mapped[str] = mapped_column(ForeignKey("lti_platforms.id", ondelete="CASCADE"), index=True)
    issuer: Mapped[str]
    client_id: Mapped[str]
    authorization_url: Mapped[str]
    token_url: Mapped[str]
    token_audience: Mapped[str | None]
    """The `aud` of token requests, or None for the token URL."""
    jwks_url: Mapped[str]
    deployments: Mapped[list[str]]
    any_deployment: Mapped[bool]

    platform: Mapped[Platform] = relationship(back_populates="registrations", lazy="joined", innerjoin=True)


class ToolKey(Row):
    """One of our signing keys, published until `retires_at`. Of those whose time has come, the latest signs."""

    __tablename__ = "lti_keys"

    private_pem: Mapped[str]
    public_jwk: Mapped[dict[str, Any]]
    signs_from: Mapped[datetime]
    retires_at: Mapped[datetime | None]


class Ticket(Row):
    """A short-lived secret, by its digest, and what it stands for."""

    __tablename__ = "lti_tickets"

    purpose: Mapped[Purpose]
    digest: Mapped[str] = mapped_column(unique=True)
    expires_at: Mapped[datetime]
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    details: Mapped[dict[str, Any]]

    user: Mapped[User] = relationship()


class Identity(Row):
    """The link from an LMS's user to an account. There is no other way from one to the other."""

    __tablename__ = "lti_identities"
    __table_args__ = (UniqueConstraint("platform_id", "subject"),)

    platform_id: Mapped[str] = mapped_column(ForeignKey("lti_platforms.id", ondelete="CASCADE"))
    subject: Mapped[str]
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), unique=True)
    made_teacher: Mapped[bool] = mapped_column(default=False)
    """Whether the account's teaching right came from the platform's setting, and so goes with it."""

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class CallState:
    """The columns that track calls to the LMS, for a row that has one job at a time."""

    job_id: Mapped[str | None]
    """The latest job, which may have ended."""
    failures: Mapped[int] = mapped_column(default=0)
    """How many calls in a row have failed."""
    reason: Mapped[dict[str, Any] | None]
    """The reason for the last failure, as `Message.to_record` gives it."""


class Context(CallState, Row):
    """A course of an LMS, and the course here that it leads to."""

    __tablename__ = "lti_contexts"
    __table_args__ = (UniqueConstraint("platform_id", "deployment", "external_id"),)

    platform_id: Mapped[str] = mapped_column(ForeignKey("lti_platforms.id", ondelete="CASCADE"))
    deployment: Mapped[str]
    external_id: Mapped[str]
    title: Mapped[str]
    course_id: Mapped[str] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), index=True)
    made_course: Mapped[bool]
    """Whether the course was made for this context, and not linked to it."""
    launched_at: Mapped[datetime]
    services: Mapped[dict[str, Any]]
    """For `roster` and `line_items`, where a launch offered them: the `url`, `scope` and `registration_id`."""
    survey_at: Mapped[datetime | None] = mapped_column(index=True)
    """When to read the roster and the line items next."""
    surveyed_at: Mapped[datetime | None]

    platform: Mapped[Platform] = relationship(lazy="joined", innerjoin=True)
    course: Mapped[Course] = relationship()


class Enrolment(Row):
    """What an LMS course says of someone. Its launches and its roster may disagree: see `roles.reconciled`."""

    __tablename__ = "lti_enrolments"
    __table_args__ = (UniqueConstraint("context_id", "user_id"),)

    context_id: Mapped[str] = mapped_column(ForeignKey("lti_contexts.id", ondelete="CASCADE"))
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    role: Mapped[Role | None]
    """The role that follows from the two below. None for a student who has left with work, whose grades still go."""
    launch_role: Mapped[Role | None]
    roster_role: Mapped[Role | None]
    launched_at: Mapped[datetime | None]


class Column(CallState, Row):
    """A column of the LMS's gradebook: an assignment, one problem of an assignment, or a problem wherever it is set."""

    __tablename__ = "lti_columns"

    context_id: Mapped[str] = mapped_column(ForeignKey("lti_contexts.id", ondelete="CASCADE"), index=True)
    registration_id: Mapped[str] = mapped_column(ForeignKey("lti_registrations.id", ondelete="CASCADE"))
    link_id: Mapped[str | None]
    """The id of the resource link that it belongs to."""
    label: Mapped[str]
    assignment_id: Mapped[str | None] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"))
    problem_id: Mapped[str | None] = mapped_column(ForeignKey("problems.id", ondelete="CASCADE"))
    url: Mapped[str | None]
    """The address of the line item. None until it has been found or made at `line_items_url`."""
    line_items_url: Mapped[str | None]
    paused_until: Mapped[datetime | None]

    context: Mapped[Context] = relationship()
    registration: Mapped[Registration] = relationship()
    assignment: Mapped[Assignment | None] = relationship()
    problem: Mapped[CourseProblem | None] = relationship()


class Score(Row):
    """How one student's grade stands in one column."""

    __tablename__ = "lti_scores"
    __table_args__ = (UniqueConstraint("column_id", "user_id"), Index(None, "due_at", "column_id"))

    column_id: Mapped[str] = mapped_column(ForeignKey("lti_columns.id", ondelete="CASCADE"))
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"))
    state: Mapped[ScoreState]
    due_at: Mapped[datetime | None]
    """When to look at it again. None: only on a change."""
    score: Mapped[float | None]
    """Our score, from 0 to 1, when it was last looked at."""
    stamped_at: Mapped[datetime | None]
    """The timestamp of the last try."""
    sent: Mapped[float | None]
    """The score of that try."""
    confirmed: Mapped[bool]
    """Whether the LMS is known to have taken `sent`. A try that got no answer may or may not have changed its grade."""
    arrived_at: Mapped[datetime | None]
    differs: Mapped[bool] = mapped_column(default=False, server_default=false())
    """Whether the LMS took `sent`, but showed another grade when it was last read back."""
    lms_score: Mapped[float | None]
    """That other grade, from 0 to 1. None if the cell is empty."""
    failures: Mapped[int]
    reason: Mapped[dict[str, Any] | None]

    column: Mapped[Column] = relationship()
    user: Mapped[User] = relationship()


class PendingChange(Row):
    """A note that grades may have moved. Notes are only added and later deleted, so writing one waits for nobody."""

    __tablename__ = "lti_changes"

    course_id: Mapped[str] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), index=True)
    details: Mapped[dict[str, Any]]
