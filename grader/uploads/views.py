"""Uploads and their files, as the API, the pages and the sheet show them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, Literal, Self

from pydantic import BaseModel, Field
from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

from grader.accounts.views import PersonOut
from grader.courses.tables import Course
from grader.grading.result import Result
from grader.messages import Message
from grader.service.errors import NotFound
from grader.service.paging import Window, part
from grader.service.sheets import Cell
from grader.uploads.tables import Skip, Upload, UploadedFile

_HEADINGS = ("student", "number", "problem", "file", "verdict", "certainty", "score", "late", "details")


class UploadOut(BaseModel):
    id: str
    filename: str
    problems: list[str]
    author: PersonOut | None
    created_at: datetime
    status: Literal["grading", "done"]
    done: int
    total: int
    counts: dict[str, int] = Field(description="Files by verdict, with `skipped` and `queued`.")


class FileOut(BaseModel):
    path: str
    student: str = Field(description="As the path names them.")
    student_number: str | None = Field(description="The LMS's number in the path.")
    late: bool = Field(description="The LMS marked it so.")
    problem: str | None
    variant: int | None = Field(description="As the path names it, where the problem has variants.")
    skipped: Skip | None
    result: dict[str, Any] | None = Field(description="Null until it is graded, and if it was skipped.")
    summary: str = Field(description="The first thing to say of it.")

    @classmethod
    def of(cls, file: UploadedFile, lang: str) -> Self:
        result = Result.from_record(file.record, lang) if file.record else None
        first = Message(f"file-skipped.{file.skipped}") if file.skipped else None
        first = result.messages[0] if result and result.messages else first
        return cls(
            path=file.path,
            student=file.student,
            student_number=file.student_number,
            late=file.late,
            problem=file.problem,
            variant=file.variant,
            skipped=file.skipped,
            result=result.to_dict() if result else None,
            summary=": ".join(filter(None, [first.place(lang), first.text(lang)])) if first else "",
        )


def of_course(course: Course) -> Select[Upload]:
    return select(Upload).where(Upload.course_id == course.id)


def upload_in(db: Session, course: Course, upload_id: str) -> Upload:
    if (upload := db.scalar(of_course(course).where(Upload.id == upload_id))) is None:
        raise NotFound(Message.of("not-found.upload"))
    return upload


def show(db: Session, uploads: Sequence[Upload]) -> list[UploadOut]:
    kind = UploadedFile.upload_id, UploadedFile.verdict, UploadedFile.skipped
    query = select(*kind, func.count()).where(UploadedFile.upload_id.in_([upload.id for upload in uploads]))
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for upload_id, verdict, skipped, count in db.execute(query.group_by(*kind)):
        counts[upload_id][verdict or ("skipped" if skipped else "queued")] += count
    return [_show(upload, counts[upload.id]) for upload in uploads]


def files(db: Session, upload: UploadOut, window: Window, lang: str) -> tuple[list[FileOut], str | None]:
    """A page in the order of students, and the next cursor."""
    positions, next_cursor = part(range(upload.total), window)
    query = select(UploadedFile).where(UploadedFile.upload_id == upload.id, UploadedFile.position.in_(positions))
    return [FileOut.of(file, lang) for file in db.scalars(query.order_by(UploadedFile.position))], next_cursor


def sheet(listed: Sequence[FileOut], lang: str) -> Iterator[list[Cell]]:
    """Verdicts are the API's, in every language. A counterexample stays in its sentence, or 0011 would become 11."""
    yield [Message(f"uploads-page.{heading}").text(lang) for heading in _HEADINGS]
    for file in listed:
        result = file.result or {"verdict": "skipped" if file.skipped else "queued"}
        judged = [result.get(key) for key in ("verdict", "certainty", "score")]
        yield [
            file.student,
            file.student_number,
            file.problem,
            file.path,
            *judged,
            1 if file.late else None,
            file.summary,
        ]


def _show(upload: Upload, counts: Counter[str]) -> UploadOut:
    return UploadOut(
        id=upload.id,
        filename=upload.filename,
        problems=upload.problems,
        author=PersonOut.model_validate(upload.author) if upload.author else None,
        created_at=upload.created_at,
        status="grading" if counts["queued"] else "done",
        done=counts.total() - counts["queued"],
        total=counts.total(),
        counts=dict(sorted(counts.items())),
    )
