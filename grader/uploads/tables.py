from typing import Any, Literal

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.accounts.tables import User
from grader.grading.result import Verdict
from grader.service.columns import Row
from grader.service.zips import Fault
from grader.uploads.matching import Reason

Skip = Literal[Fault, "no-problem", "no-variant", "left-out", "receipt"]


class Upload(Row):
    __tablename__ = "uploads"

    course_id: Mapped[str] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), index=True)
    author_id: Mapped[str | None] = mapped_column(ForeignKey("users.id", ondelete="SET NULL"))
    filename: Mapped[str]
    problems: Mapped[list[str]]
    """The slugs of the problems that its files could be for, in order."""

    author: Mapped[User | None] = relationship(lazy="joined")

    @property
    def job_owner(self) -> str:
        return f"upload {self.id}"


class UploadedFile(Row):
    __tablename__ = "uploaded_files"
    __table_args__ = (Index(None, "upload_id", "digest"),)

    upload_id: Mapped[str] = mapped_column(ForeignKey("uploads.id", ondelete="CASCADE"))
    position: Mapped[int]
    path: Mapped[str]
    name: Mapped[str]
    """The part of the path that tells the problem. Staff match all the files of one name at once."""
    reason: Mapped[Reason]
    """Why it has its problem, or has none."""
    suggestion: Mapped[str | None]
    """The likeliest problem of a file that waits for one."""
    student: Mapped[str]
    """The student's name as the path gives it, unless staff have corrected it. They need no account."""
    student_number: Mapped[str | None]
    late: Mapped[bool]
    skipped: Mapped[Skip | None]
    problem: Mapped[str | None]
    version_id: Mapped[str | None] = mapped_column(ForeignKey("problem_versions.id", ondelete="CASCADE"))
    variant: Mapped[int | None]
    """The variant that the path names, where the problem has variants."""
    content: Mapped[bytes] = mapped_column(deferred=True)
    digest: Mapped[str | None]
    """A digest of the content and the version. Equal files are graded once."""
    verdict: Mapped[Verdict | None]
    record: Mapped[dict[str, Any] | None]
    """The result, without traces."""
