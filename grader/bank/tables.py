from typing import Any, Literal

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.grading.errors import Cause
from grader.grading.loading import parse_problem
from grader.grading.parameters import MAX_ASSIGNED
from grader.grading.result import ENGINE
from grader.grading.spec import ProblemSpec
from grader.service.columns import Json, Row

IfTaken = Literal["skip", "rename", "replace"]
ItemStatus = Literal["waiting", "added", "renamed", "replaced", "unchanged", "faulty", "skipped", "refused", "ignored"]


class ProblemVersion(Row):
    """One version of a problem. It never changes, but for what a later engine finds when it checks it again."""

    __tablename__ = "problem_versions"
    __table_args__ = (UniqueConstraint("problem_id", "number"),)

    problem_id: Mapped[str] = mapped_column(ForeignKey("problems.id", ondelete="CASCADE"))
    number: Mapped[int]
    author_id: Mapped[str | None] = mapped_column(ForeignKey("users.id", ondelete="SET NULL"))
    digest: Mapped[str]
    definition: Mapped[dict[str, Any]]
    """What is graded against: conventions resolved, files inlined."""
    source: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    """The problem as the teacher wrote it, to edit, export, or resolve under another dialect."""
    toml: Mapped[str | None] = mapped_column(deferred=True)
    """The source as TOML, kept only if it has comments."""
    models: Mapped[list[str]]
    light_models: Mapped[list[str]]
    """Those of `models` that are graded exactly and cheaply."""
    effort: Mapped[float]
    checked_by: Mapped[str | None] = mapped_column(default=ENGINE)
    """The engine that last checked it, or is about to."""
    fault_records: Mapped[list[dict[str, Any]] | None] = mapped_column(Json)

    @property
    def faults(self) -> list[Cause]:
        """Why that engine would refuse to publish it."""
        return [Cause.from_record(record) for record in self.fault_records or ()]

    @property
    def has_variants(self) -> bool:
        return "parameters" in self.definition

    def parsed(self) -> ProblemSpec:
        return parse_problem(self.definition)


class StoredVariant(Row):
    """One variant of a version that has parameters. It was checked before it was written, and is never changed."""

    __tablename__ = "variants"
    __table_args__ = (UniqueConstraint("version_id", "number"),)

    version_id: Mapped[str] = mapped_column(ForeignKey("problem_versions.id", ondelete="CASCADE"))
    number: Mapped[int]
    drawn: Mapped[dict[str, Any]]
    """The value of each parameter. With these stored, no later release need draw as this one does."""
    question: Mapped[str]
    """A key that is the same for two variants that ask the same thing."""

    @property
    def is_practice(self) -> bool:
        return self.number > MAX_ASSIGNED


class CourseProblem(Row):
    """A problem of a course: a slug with a series of versions."""

    __tablename__ = "problems"
    __table_args__ = (UniqueConstraint("course_id", "slug"),)

    course_id: Mapped[str] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"))
    slug: Mapped[str]
    draft: Mapped[bool]
    """Whether it is hidden from students. If not, it is open for practice unless an assignment holds it."""
    current_number: Mapped[int]

    current: Mapped[ProblemVersion] = relationship(
        primaryjoin="and_(CourseProblem.id == foreign(ProblemVersion.problem_id),"
        " CourseProblem.current_number == foreign(ProblemVersion.number))",
        lazy="joined",
        uselist=False,
        viewonly=True,
    )

    def title_in(self, lang: str) -> str:
        """The problem's title in this language, or its slug if it has none."""
        return self.current.parsed().title_in(lang) or self.slug


class ImportItem(Row):
    """One file of an import, and what became of it."""

    __tablename__ = "import_items"
    __table_args__ = (UniqueConstraint("import_id", "position"),)

    import_id: Mapped[str] = mapped_column(ForeignKey("imports.id", ondelete="CASCADE"))
    position: Mapped[int]
    name: Mapped[str]
    slug: Mapped[str | None]
    status: Mapped[ItemStatus]
    source: Mapped[dict[str, Any] | None] = mapped_column(deferred=True)
    """The problem, while it waits for its check."""
    toml: Mapped[str | None] = mapped_column(deferred=True)
    """The file's text while it waits, if it is TOML."""
    causes: Mapped[list[dict[str, Any]]] = mapped_column(Json, default=list)

    batch: Mapped["Import"] = relationship(back_populates="items")


class Import(Row):
    __tablename__ = "imports"

    course_id: Mapped[str] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), index=True)
    author_id: Mapped[str] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"))
    if_taken: Mapped[IfTaken]
    is_bundled: Mapped[bool]

    items: Mapped[list[ImportItem]] = relationship(
        back_populates="batch", order_by=ImportItem.position, cascade="all, delete-orphan"
    )
