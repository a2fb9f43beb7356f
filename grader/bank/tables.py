from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.grading.loading import parse_problem
from grader.grading.problem import Problem
from grader.service.columns import Row


class ProblemVersion(Row):
    """Never changed once it is written."""

    __tablename__ = "problem_versions"
    __table_args__ = (UniqueConstraint("problem_id", "number"),)

    problem_id: Mapped[str] = mapped_column(ForeignKey("problems.id", ondelete="CASCADE"))
    number: Mapped[int]
    author_id: Mapped[str | None] = mapped_column(ForeignKey("users.id", ondelete="SET NULL"))
    digest: Mapped[str]
    definition: Mapped[dict[str, Any]]
    """What is graded against: conventions resolved, files inlined."""
    source: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    """As the teacher wrote it, to edit, export, or resolve under another dialect."""
    models: Mapped[list[str]]
    light_models: Mapped[list[str]]
    """Those of `models` that are graded exactly and cheaply."""
    effort: Mapped[float]

    def parsed(self) -> Problem:
        return parse_problem(self.definition)


class CourseProblem(Row):
    """A name in a course for a series of versions."""

    __tablename__ = "problems"
    __table_args__ = (UniqueConstraint("course_id", "slug"),)

    course_id: Mapped[str] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"))
    slug: Mapped[str]
    draft: Mapped[bool]
    """Not open for practice."""
    current_number: Mapped[int]

    current: Mapped[ProblemVersion] = relationship(
        primaryjoin="and_(CourseProblem.id == foreign(ProblemVersion.problem_id),"
        " CourseProblem.current_number == foreign(ProblemVersion.number))",
        lazy="joined",
        uselist=False,
        viewonly=True,
    )
