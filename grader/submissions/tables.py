from datetime import datetime
from typing import Any, Literal

from sqlalchemy import ColumnElement, ForeignKey, Index, UniqueConstraint, exists, func, text
from sqlalchemy.ext.hybrid import hybrid_property
from sqlalchemy.orm import Mapped, column_property, mapped_column, relationship

from grader.accounts.tables import User
from grader.assignments.tables import Assignment
from grader.bank.tables import CourseProblem, ProblemVersion
from grader.courses.tables import Course, Member
from grader.grading.parameters import MAX_ASSIGNED
from grader.grading.result import Certainty, Got, Verdict
from grader.service.columns import Json, Row
from grader.service.jobs import Job

Status = Literal["queued", "running", "done"]

_UNSCORED = text("score IS NULL")


class StoredCounterexample(Row):
    __tablename__ = "counterexamples"
    __table_args__ = (UniqueConstraint("result_id", "position"),)

    result_id: Mapped[str] = mapped_column(ForeignKey("results.id", ondelete="CASCADE"))
    position: Mapped[int]
    word: Mapped[str]
    expected: Mapped[Literal["accept", "reject"]]
    got: Mapped[Got]
    expected_output: Mapped[str | None]
    output: Mapped[str | None]
    trace: Mapped[dict[str, Any] | None]


class StoredResult(Row):
    """One result of a submission. Only `is_current` ever changes: a regrade or a person's mark adds a row."""

    __tablename__ = "results"
    __table_args__ = (
        Index(
            "ix_results_one_current",
            "submission_id",
            unique=True,
            sqlite_where=text("is_current"),
            postgresql_where=text("is_current"),
        ),
        # It holds all that grades and groups are made from, so a page of them reads none of these wide rows.
        Index("ix_results_for_grades", "submission_id", "is_current", "verdict", "score", "certainty", "fingerprint"),
        Index("ix_results_unscored", "submission_id", sqlite_where=_UNSCORED, postgresql_where=_UNSCORED),
    )

    submission_id: Mapped[str] = mapped_column(ForeignKey("submissions.id", ondelete="CASCADE"))
    version_id: Mapped[str] = mapped_column(ForeignKey("problem_versions.id"))
    is_current: Mapped[bool]
    engine: Mapped[str]
    reuse_key: Mapped[str | None] = mapped_column(index=True)
    """The key by which an equal answer reuses this result. An error or a person's mark has none."""
    verdict: Mapped[Verdict]
    certainty: Mapped[Certainty | None]
    score: Mapped[float | None]
    """The score from 0 to 1, before any late penalty."""
    fingerprint: Mapped[str | None]
    rest: Mapped[dict[str, Any]] = mapped_column(Json)
    """What else `Result.to_record` holds. Messages are keys with parameters, worded when they are read."""

    version: Mapped[ProblemVersion] = relationship()
    counterexamples: Mapped[list[StoredCounterexample]] = relationship(
        order_by=StoredCounterexample.position, lazy="selectin", cascade="all, delete-orphan"
    )


class Submission(Row):
    __tablename__ = "submissions"
    __table_args__ = (
        UniqueConstraint("user_id", "idempotency_key"),
        Index(None, "course_id", "id"),
        Index(None, "problem_id", "id"),
        Index(None, "user_id", "problem_id", "assignment_id", "id"),
        Index("ix_submissions_for_grades", "assignment_id", "user_id", "accepted_at", "id", "problem_id"),
    )

    course_id: Mapped[str] = mapped_column(ForeignKey("courses.id"))
    problem_id: Mapped[str] = mapped_column(ForeignKey("problems.id"))
    version_id: Mapped[str] = mapped_column(ForeignKey("problem_versions.id"))
    """The version that was current at acceptance. A result names the one that it was graded against."""
    user_id: Mapped[str] = mapped_column(ForeignKey("users.id"))
    assignment_id: Mapped[str | None] = mapped_column(ForeignKey("assignments.id"))
    accepted_at: Mapped[datetime]
    answer: Mapped[bytes] = mapped_column(deferred=True)
    filename: Mapped[str | None]
    """The name of the file, which is kept byte for byte. None for typed text, which is kept in UTF-8."""
    model: Mapped[str | None]
    variant_seed: Mapped[int | None]
    """The variant's number. None for a problem that is the same for everyone."""
    variant_drawn: Mapped[dict[str, Any] | None]
    """The values that its author was given. Whichever version grades the answer is filled with these."""
    answer_digest: Mapped[str]
    """A digest that is the same for submissions that a version grades alike. It covers `variant_drawn` too."""
    lane: Mapped[int]
    job_id: Mapped[str]
    """The job of the first grading, or of the latest retry. The job's row is gone once that has ended."""
    idempotency_key: Mapped[str | None]
    request_digest: Mapped[str | None]
    """A digest of what was sent with the idempotency key."""
    comment: Mapped[str | None]
    """The staff's comment to the student."""
    is_by_student: Mapped[bool] = column_property(
        exists().where(Member.course_id == course_id, Member.user_id == user_id, Member.role == "student"),
        deferred=True,
    )
    """Whether its author is now a student of the course."""

    course: Mapped[Course] = relationship()
    problem: Mapped[CourseProblem] = relationship()
    version: Mapped[ProblemVersion] = relationship()
    user: Mapped[User] = relationship()
    assignment: Mapped[Assignment | None] = relationship()
    job: Mapped[Job | None] = relationship(primaryjoin="foreign(Submission.job_id) == Job.id", viewonly=True)
    result: Mapped[StoredResult | None] = relationship(
        primaryjoin="and_(Submission.id == StoredResult.submission_id, StoredResult.is_current.is_(True))",
        viewonly=True,
    )

    @hybrid_property
    def counts(self) -> bool:
        """Whether it counts towards a grade. All do but answers to a practice variant."""
        return (self.variant_seed or 0) <= MAX_ASSIGNED

    @counts.inplace.expression
    @classmethod
    def _counts(cls) -> ColumnElement[bool]:
        return func.coalesce(cls.variant_seed, 0) <= MAX_ASSIGNED

    @property
    def status(self) -> Status:
        if self.result is not None:
            return "done"
        return "running" if self.job is not None and self.job.status == "running" else "queued"


class GroupComment(Row):
    """The staff's comment to everyone whose wrong answer has this language, now or later."""

    __tablename__ = "group_comments"
    __table_args__ = (UniqueConstraint("problem_id", "fingerprint"),)

    problem_id: Mapped[str] = mapped_column(ForeignKey("problems.id", ondelete="CASCADE"))
    fingerprint: Mapped[str]
    text: Mapped[str]
