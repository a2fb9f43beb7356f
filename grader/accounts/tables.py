from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.service.columns import Row


class User(Row):
    __tablename__ = "users"

    email: Mapped[str | None] = mapped_column(unique=True)
    """In lower case. Someone who comes from an LMS may have none."""
    name: Mapped[str | None]
    password_hash: Mapped[str | None]
    is_admin: Mapped[bool] = mapped_column(default=False)
    is_teacher: Mapped[bool] = mapped_column(default=False)
    """May create courses. What someone may do inside a course depends on their role there."""
    is_demo: Mapped[bool] = mapped_column(default=False)
    created_by_course_id: Mapped[str | None] = mapped_column(ForeignKey("courses.id", ondelete="SET NULL"))
    """The course whose roster made the account, if one did."""


class ApiToken(Row):
    __tablename__ = "api_tokens"

    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    digest: Mapped[str] = mapped_column(unique=True)
    label: Mapped[str | None]

    user: Mapped[User] = relationship(lazy="raise")
