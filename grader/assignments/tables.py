from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.bank.tables import CourseProblem
from grader.grading.result import Feedback
from grader.service.columns import Row

CountedAttempt = Literal["best", "last"]
FeedbackTiming = Literal["immediately", "after-due", "after-close", "never"]

TIMES = ("opens_at", "due_at", "closes_at")
RULES = ("title", "draft", *TIMES, "late_penalty", "attempt_limit", "counted_attempt", "feedback", "feedback_timing")
"""The columns of an assignment that its teacher sets."""


class AssignmentProblem(Row):
    __tablename__ = "assignment_problems"
    __table_args__ = (UniqueConstraint("assignment_id", "problem_id"),)

    assignment_id: Mapped[str] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"))
    problem_id: Mapped[str] = mapped_column(ForeignKey("problems.id", ondelete="CASCADE"), index=True)
    position: Mapped[int]
    weight: Mapped[float]

    problem: Mapped[CourseProblem] = relationship(lazy="joined", innerjoin=True)


class Assignment(Row):
    """A set of problems with its rules. `grader.assignments.terms` works out what they mean for one student."""

    __tablename__ = "assignments"
    __table_args__ = (UniqueConstraint("course_id", "slug"),)

    course_id: Mapped[str] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"))
    slug: Mapped[str]
    title: Mapped[str]
    draft: Mapped[bool]
    opens_at: Mapped[datetime | None]
    due_at: Mapped[datetime | None]
    late_penalty: Mapped[float | None]
    """The share of the score lost for each day, or part of one, after the due time. None: late work is refused."""
    closes_at: Mapped[datetime | None]
    """When late work stops being taken."""
    attempt_limit: Mapped[int | None]
    """The most attempts at each problem."""
    counted_attempt: Mapped[CountedAttempt]
    feedback: Mapped[Feedback]
    feedback_timing: Mapped[FeedbackTiming]

    problems: Mapped[list[AssignmentProblem]] = relationship(
        order_by=AssignmentProblem.position, cascade="all, delete-orphan"
    )


class Extension(Row):
    """One student's exception to an assignment's terms."""

    __tablename__ = "extensions"
    __table_args__ = (UniqueConstraint("assignment_id", "user_id"),)

    assignment_id: Mapped[str] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"))
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    due_at: Mapped[datetime | None]
    extra_attempts: Mapped[int]
