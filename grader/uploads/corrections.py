"""What staff change in an upload: the problem or the student of its files, and grading them again."""

from collections.abc import Iterable, Mapping, Sequence
from typing import get_args

from sqlalchemy import ColumnElement, select, update
from sqlalchemy.orm import Session

from grader.courses.membership import Membership
from grader.messages import Message
from grader.service import jobs
from grader.service.database import advisory_lock
from grader.service.errors import Conflict, Invalid
from grader.service.settings import Settings
from grader.service.zips import Fault
from grader.uploads.matching import Reason
from grader.uploads.queueing import GradingQueue
from grader.uploads.tables import Upload, UploadedFile

IS_GRADABLE = UploadedFile.reason.not_in(("receipt", "not-kept")) & (
    UploadedFile.skipped.is_(None) | UploadedFile.skipped.not_in(get_args(Fault))
)
"""The condition that a file's content is stored, and is a student's."""
FOLLOWS_ITS_NAME = IS_GRADABLE & (UploadedFile.reason != "chosen-for-file")


def match_names(
    db: Session, settings: Settings, membership: Membership, upload: Upload, chosen: Mapping[str, str | None]
) -> None:
    """Grade the files of each name as answers to the chosen problem. With None, leave them out."""
    advisory_lock(db, upload.job_owner)
    names = set(db.scalars(select(UploadedFile.name).filter_by(upload_id=upload.id).where(FOLLOWS_ITS_NAME)))
    if unknown := chosen.keys() - names:
        raise Invalid.field("names", Message.of("bad-match.name", name=min(unknown)))
    _check_problems(upload, chosen.values(), "names")
    queue = GradingQueue(db, membership.course, upload)
    for slug in set(chosen.values()):
        named = UploadedFile.name.in_([name for name in chosen if chosen[name] == slug])
        _assign(db, queue, upload, named & FOLLOWS_ITS_NAME, slug, "chosen-for-name")
    queue.send(settings)
    membership.record(db, "audit.upload-corrected", filename=upload.filename)


def correct_file(
    db: Session,
    settings: Settings,
    membership: Membership,
    upload: Upload,
    file: UploadedFile,
    changes: Mapping[str, str | None],
) -> None:
    """Give one file another `student`, another `problem`, or both. What is chosen for its name then leaves it alone."""
    advisory_lock(db, upload.job_owner)
    if (student := changes.get("student")) and student != file.student:
        file.student, file.student_number = student, None
        db.flush()
    if "problem" in changes:
        _check_problems(upload, [changes["problem"]], "problem")
        this = (UploadedFile.id == file.id) & IS_GRADABLE
        if db.scalar(select(UploadedFile.id).where(this)) is None:
            raise Conflict(Message.of("bad-match.no-content"))
        queue = GradingQueue(db, membership.course, upload)
        _assign(db, queue, upload, this, changes["problem"], "chosen-for-file")
        queue.send(settings)
    db.refresh(file)
    membership.record(db, "audit.upload-corrected", filename=upload.filename)


def grade_again(db: Session, settings: Settings, membership: Membership, upload: Upload) -> None:
    """Grade every matched file against the current version of its problem."""
    advisory_lock(db, upload.job_owner)
    jobs.withdraw(db, upload.job_owner)
    queue = GradingQueue(db, membership.course, upload)
    for slug in upload.problems:
        _requeue(db, queue, upload, (UploadedFile.problem == slug) & IS_GRADABLE, slug)
    queue.send(settings)
    membership.record(db, "audit.upload-regraded", filename=upload.filename)


def _check_problems(upload: Upload, slugs: Iterable[str | None], field: str) -> None:
    if unknown := set(filter(None, slugs)) - set(upload.problems):
        raise Invalid.field(field, Message.of("bad-match.problem", slug=min(unknown), slugs=upload.problems))


def _assign(
    db: Session, queue: GradingQueue, upload: Upload, which: ColumnElement[bool], slug: str | None, reason: Reason
) -> None:
    _requeue(db, queue, upload, which & UploadedFile.problem.is_distinct_from(slug), slug)
    chosen = {"reason": reason, "suggestion": None} | ({} if slug else {"skipped": "left-out"})
    files = update(UploadedFile).filter_by(upload_id=upload.id).where(which)
    db.execute(files.values(chosen).execution_options(synchronize_session=False))


def _requeue(db: Session, queue: GradingQueue, upload: Upload, which: ColumnElement[bool], slug: str | None) -> None:
    files = select(UploadedFile.id, UploadedFile.path, UploadedFile.content).filter_by(upload_id=upload.id).where(which)
    rows: Sequence[dict[str, object]] = [
        {"id": file_id, **queue.add(path, content, slug)}
        for file_id, path, content in db.execute(files.execution_options(yield_per=20))
    ]
    if rows:
        db.execute(update(UploadedFile), rows)
