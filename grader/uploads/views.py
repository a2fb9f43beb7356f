"""Uploads and their files, as the API, the pages and the sheet show them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, Literal, Self

from pydantic import BaseModel, Field
from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

from grader.accounts.views import PersonOut
from grader.bank.tables import CourseProblem, ProblemVersion
from grader.courses.tables import Course
from grader.grading.result import Result
from grader.messages import Message
from grader.service.errors import or_not_found
from grader.service.paging import Window
from grader.service.sheets import Cell
from grader.service.views import view_of
from grader.uploads.corrections import FOLLOWS_ITS_NAME, IS_GRADABLE
from grader.uploads.matching import Reason
from grader.uploads.tables import Skip, Upload, UploadedFile

_LAST_POSITION = 2**31 - 1
_HEADINGS = ("student", "number", "problem", "file", "verdict", "certainty", "score", "late", "details")
_NEWER_VERSION = (
    select(ProblemVersion.id)
    .join(CourseProblem, CourseProblem.id == ProblemVersion.problem_id)
    .where(ProblemVersion.id == UploadedFile.version_id, ProblemVersion.number != CourseProblem.current_number)
)
_IS_OUTDATED = _NEWER_VERSION.exists() & IS_GRADABLE
_IS_UNMATCHED = (UploadedFile.skipped == "no-problem") & IS_GRADABLE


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
    unmatched: int = Field(description="Skipped files that wait for staff to say which problem they answer.")
    outdated: list[str] = Field(description="The problems that have a newer version than its files were graded by.")


class NameOut(BaseModel):
    """The files of one name, apart from any that staff have matched one by one."""

    name: str = Field(description="The path, without what names the student.")
    files: int
    unmatched: int = Field(description="How many of them wait for a problem.")
    problems: list[str] = Field(description="Those that the others are graded as.")
    suggestion: str | None = Field(description="The likeliest problem of those that wait.")
    reason: Reason
    text: str = Field(description="How the name was matched, or why it was not.")


class FileOut(BaseModel):
    id: str
    path: str
    name: str
    student: str = Field(description="As the path names them, unless staff have corrected it.")
    student_number: str | None = Field(description="The LMS's number in the path.")
    late: bool = Field(description="The LMS marked it so.")
    problem: str | None
    variant: int | None = Field(description="As the path names it, where the problem has variants.")
    skipped: Skip | None
    reason: Reason = Field(description="Why it has its problem, or has none.")
    outdated: bool = Field(description="Its problem has a newer version than it was graded by.")
    result: dict[str, Any] | None = Field(description="Null until it is graded, and if it was skipped.")
    summary: str = Field(description="The first thing to say of it.")

    @classmethod
    def of(cls, file: UploadedFile, outdated: bool, lang: str) -> Self:
        result = Result.from_record(file.record, lang) if file.record else None
        cause = f"file-match.{file.reason}" if file.skipped == "no-problem" else f"file-skipped.{file.skipped}"
        first = Message(cause) if file.skipped else None
        first = result.messages[0] if result and result.messages else first
        summary = ": ".join(filter(None, [first.place(lang), first.text(lang)])) if first else ""
        return view_of(cls, file, outdated=outdated, result=result.to_dict() if result else None, summary=summary)


def of_course(course: Course) -> Select[Upload]:
    return select(Upload).where(Upload.course_id == course.id)


def upload_in(db: Session, course: Course, upload_id: str) -> Upload:
    return or_not_found(db.scalar(of_course(course).where(Upload.id == upload_id)), Message.of("not-found.upload"))


def file_in(db: Session, upload: Upload, file_id: str) -> UploadedFile:
    file = db.scalar(select(UploadedFile).filter_by(upload_id=upload.id, id=file_id))
    return or_not_found(file, Message.of("not-found.uploaded-file"))


def show(db: Session, uploads: Sequence[Upload]) -> list[UploadOut]:
    theirs = UploadedFile.upload_id.in_([upload.id for upload in uploads])
    kind = UploadedFile.upload_id, UploadedFile.verdict, UploadedFile.skipped
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    unmatched: Counter[str] = Counter()
    query = select(*kind, func.count(), func.count().filter(_IS_UNMATCHED)).where(theirs).group_by(*kind)
    for upload_id, verdict, skipped, count, waiting in db.execute(query):
        counts[upload_id][verdict or ("skipped" if skipped else "queued")] += count
        unmatched[upload_id] += waiting
    stale = select(UploadedFile.upload_id, UploadedFile.problem).where(theirs, _IS_OUTDATED).distinct()
    outdated = {(upload_id, slug) for upload_id, slug in db.execute(stale)}
    return [
        _show(each, counts[each.id], unmatched[each.id], [s for s in each.problems if (each.id, s) in outdated])
        for each in uploads
    ]


def show_file(db: Session, file: UploadedFile, lang: str) -> FileOut:
    return FileOut.of(file, bool(db.scalar(select(UploadedFile.id).filter_by(id=file.id).where(_IS_OUTDATED))), lang)


def files(db: Session, upload: UploadOut, window: Window, lang: str) -> tuple[list[FileOut], str | None]:
    """A page of files in the order of students, and the next cursor.

    That is a position, and positions may have gaps.
    """
    start = min(int(window.cursor or "0", 16), _LAST_POSITION)
    query = select(UploadedFile, _IS_OUTDATED).where(
        UploadedFile.upload_id == upload.id, UploadedFile.position >= start
    )
    rows = db.execute(query.order_by(UploadedFile.position).limit(window.limit + 1)).all()
    next_cursor = f"{rows[-1][0].position:032x}" if len(rows) > window.limit else None
    return [FileOut.of(file, outdated, lang) for file, outdated in rows[: window.limit]], next_cursor


def names(db: Session, upload: UploadOut, lang: str) -> list[NameOut]:
    """How each distinct name was matched. Those with files that wait come first."""
    kind = UploadedFile.name, UploadedFile.skipped, UploadedFile.reason, UploadedFile.problem, UploadedFile.suggestion
    query = select(*kind, func.count().label("files")).filter_by(upload_id=upload.id).where(FOLLOWS_ITS_NAME)
    groups = defaultdict(list)
    for row in db.execute(query.group_by(*kind).order_by(func.count().desc(), UploadedFile.reason)):
        groups[row.name].append(row)
    shown = []
    for name, rows in groups.items():
        waiting = [row for row in rows if row.skipped == "no-problem"]
        first = (waiting or rows)[0]
        shown.append(
            NameOut(
                name=name,
                files=sum(row.files for row in rows),
                unmatched=sum(row.files for row in waiting),
                problems=sorted({row.problem for row in rows} - {None}),
                suggestion=first.suggestion,
                reason=first.reason,
                text=Message(f"file-match.{first.reason}").text(lang),
            )
        )
    return sorted(shown, key=lambda each: (not each.unmatched, each.name.casefold(), each.name))


def answered_twice(db: Session, upload: UploadOut) -> set[tuple[str, str | None, str | None]]:
    """The student, their number and the problem, wherever several files are graded as one answer."""
    answer = UploadedFile.student, UploadedFile.student_number, UploadedFile.problem
    query = select(*answer).filter_by(upload_id=upload.id, skipped=None).group_by(*answer).having(func.count() > 1)
    return {(student, number, slug) for student, number, slug in db.execute(query)}


def sheet(listed: Sequence[FileOut], lang: str) -> Iterator[list[Cell]]:
    """The rows of an upload's sheet.

    A counterexample stays in its sentence, or a spreadsheet would make 0011 into 11.
    """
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
            f"{Message('uploads-page.outdated.file').text(lang)} {file.summary}" if file.outdated else file.summary,
        ]


def _show(upload: Upload, counts: Counter[str], unmatched: int, outdated: list[str]) -> UploadOut:
    return view_of(
        UploadOut,
        upload,
        status="grading" if counts["queued"] else "done",
        done=counts.total() - counts["queued"],
        total=counts.total(),
        counts=dict(sorted(counts.items())),
        unmatched=unmatched,
        outdated=outdated,
    )
