from datetime import datetime
from typing import Any, Literal

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.bank.tables import CourseProblem, ProblemVersion
from grader.grading.result import Verdict
from grader.service.columns import Row

Ending = Literal["applied", "discarded", "superseded"]


class Regrade(Row):
    __tablename__ = "regrades"

    problem_id: Mapped[str] = mapped_column(ForeignKey("problems.id", ondelete="CASCADE"), index=True)
    version_id: Mapped[str] = mapped_column(ForeignKey("problem_versions.id", ondelete="CASCADE"))
    """What the answers are graded against."""
    ending: Mapped[Ending | None]
    ended_at: Mapped[datetime | None]
    effects: Mapped[dict[str, Any] | None]
    """What applying it did, as the fields of `Effects`."""

    problem: Mapped[CourseProblem] = relationship()
    version: Mapped[ProblemVersion] = relationship()

    @property
    def job_owner(self) -> str:
        """The owner of its jobs. Each regrade has its own turns, so a small one does not wait for a large one."""
        return f"regrade {self.id}"


class RegradedAnswer(Row):
    """The new result of all the submissions that hold one answer. It is kept only until its regrade ends."""

    __tablename__ = "regraded_answers"
    __table_args__ = (UniqueConstraint("regrade_id", "answer_digest"),)

    regrade_id: Mapped[str] = mapped_column(ForeignKey("regrades.id", ondelete="CASCADE"))
    answer_digest: Mapped[str]
    verdict: Mapped[Verdict | None]
    """The new verdict, or None until it is graded."""
    score: Mapped[float | None]
    record: Mapped[dict[str, Any] | None]
    reuse_key: Mapped[str | None]
