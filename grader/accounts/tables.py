from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.service.columns import Row

Language = Literal["en", "es"]
Claim = Literal["self", "teacher", "co-teacher"]
Purpose = Literal["password", "set-up", "demo"]


class User(Row):
    __tablename__ = "users"

    email: Mapped[str | None] = mapped_column(unique=True)
    """The address, in lower case. Someone who comes from an LMS may have none."""
    name: Mapped[str | None]
    password_hash: Mapped[str | None]
    is_admin: Mapped[bool] = mapped_column(default=False)
    is_teacher: Mapped[bool] = mapped_column(default=False)
    """Whether the user may create courses. What someone may do inside a course depends on their role there."""
    is_demo: Mapped[bool] = mapped_column(default=False)
    created_by_course_id: Mapped[str | None] = mapped_column(ForeignKey("courses.id", ondelete="SET NULL"))
    """The course whose roster made the account, if one did."""
    claim: Mapped[Claim | None]
    """Who said that the holder owns the address, if it is unconfirmed: they, or a teacher who gave them a link.

    A co-teacher has no teaching account, so no admin has vouched for them: in an LMS, anyone may be an instructor.
    """
    language: Mapped[Language | None]

    @property
    def shown_name(self) -> str:
        return self.name or self.email or self.id


class ApiToken(Row):
    __tablename__ = "api_tokens"

    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    digest: Mapped[str] = mapped_column(unique=True)
    label: Mapped[str | None]

    user: Mapped[User] = relationship(lazy="raise")


class BrowserSession(Row):
    __tablename__ = "browser_sessions"

    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    digest: Mapped[str] = mapped_column(unique=True)
    expires_at: Mapped[datetime]


class Link(Row):
    """A secret address that lets its holder into an account."""

    __tablename__ = "links"

    purpose: Mapped[Purpose]
    digest: Mapped[str] = mapped_column(unique=True)
    expires_at: Mapped[datetime]
    user_id: Mapped[str | None] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    """The account that it opens. None for a set-up link, which makes its account."""
    issuer_id: Mapped[str | None] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"))
    """Who issued it. None if the command line did."""


class LoginAttempt(Row):
    """A login attempt that was wrong, or is being checked. It holds digests: people type passwords in the wrong box."""

    __tablename__ = "tries"

    target: Mapped[str] = mapped_column(index=True)
    client: Mapped[str] = mapped_column(index=True)
