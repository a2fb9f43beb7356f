from datetime import datetime

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from grader.service.columns import Row


class Draft(Row):
    """One person's work in progress on a problem. It is never graded, and no page shows it to anyone else."""

    __tablename__ = "drafts"
    __table_args__ = (UniqueConstraint("user_id", "problem_id", "variant"),)

    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"))
    problem_id: Mapped[str] = mapped_column(ForeignKey("problems.id", ondelete="CASCADE"), index=True)
    variant: Mapped[int]
    """The variant's number, or 0 for a problem that is the same for everyone."""
    text: Mapped[str]
    editor: Mapped[str | None]
    """What else the page needs to show the work as it was left, such as the drawing. The server does not read it."""
    revision: Mapped[int]
    writer: Mapped[str | None]
    """The open page that saved this revision."""
    saved_at: Mapped[datetime]
