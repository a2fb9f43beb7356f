from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column

from grader.service.columns import Row


class Override(Row):
    """A score that a person set in place of the computed one. No late penalty applies to it."""

    __tablename__ = "overrides"
    __table_args__ = (Index(None, "assignment_id", "user_id", "problem_id", unique=True),)

    assignment_id: Mapped[str] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"))
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"))
    problem_id: Mapped[str | None] = mapped_column(ForeignKey("problems.id", ondelete="CASCADE"))
    """The problem, or None for the whole assignment."""
    score: Mapped[float]
    reason: Mapped[str]
    """Why it was set. Only staff see it."""
    author_id: Mapped[str | None] = mapped_column(ForeignKey("users.id", ondelete="SET NULL"))
