"""Taking an archive's files to be graded, and deleting them."""

from collections.abc import Sequence

from sqlalchemy import delete, insert
from sqlalchemy.orm import Session

from grader.assignments.access import visible_assignment
from grader.bank import problems
from grader.courses.membership import Membership
from grader.messages import Message
from grader.service import jobs
from grader.service.errors import Invalid
from grader.service.settings import Settings
from grader.uploads.queueing import GradingQueue
from grader.uploads.reading import HandedIn, UploadTarget
from grader.uploads.tables import Upload, UploadedFile

_ROWS_PER_INSERT = 200
_BYTES_PER_INSERT = 2_000_000


def target(db: Session, membership: Membership, problem: str | None, assignment: str | None) -> UploadTarget:
    """The problems that the files may be for: one, or an assignment's."""
    if problem and not assignment:
        return UploadTarget([problems.named(db, membership.course, problem).slug], is_assignment=False)
    if assignment and not problem:
        entries = visible_assignment(db, membership, assignment).problems
        return UploadTarget([entry.problem.slug for entry in entries], is_assignment=True)
    raise Invalid.field("problem", Message.of("upload-target"))


def take(
    db: Session,
    settings: Settings,
    membership: Membership,
    filename: str,
    files: Sequence[HandedIn],
    among: UploadTarget,
) -> Upload:
    """Store the files, and queue those whose problem is sure. The others wait for the teacher to match them."""
    upload = Upload(
        course_id=membership.course.id, author=membership.user, filename=filename, problems=list(among.slugs)
    )
    db.add(upload)
    db.flush()
    queue = GradingQueue(db, membership.course, upload)
    batch, size = [], 0
    for position, file in enumerate(files):
        content = file.entry.content
        batch.append({"upload_id": upload.id, "position": position, **_columns(queue, file, content)})
        size += len(content)
        if size > _BYTES_PER_INSERT or len(batch) == _ROWS_PER_INSERT or position == len(files) - 1:
            db.connection().execute(insert(UploadedFile), batch)
            batch, size = [], 0
    queue.send(settings)
    membership.record(db, "audit.uploaded", filename=filename, count=len(files))
    return upload


def remove(db: Session, membership: Membership, upload: Upload) -> None:
    jobs.withdraw(db, upload.job_owner)
    db.execute(delete(Upload).where(Upload.id == upload.id))
    membership.record(db, "audit.upload-deleted", filename=upload.filename)


def _columns(queue: GradingQueue, file: HandedIn, content: bytes) -> dict[str, object]:
    entry, origin, match = file.entry, file.origin, file.match
    return {
        "path": entry.path,
        "name": origin.common_name,
        "student": origin.student,
        "student_number": origin.number,
        "late": origin.late,
        "content": content,
        "reason": match.reason,
        "suggestion": match.suggestion,
        **queue.add(entry.path, content, match.problem, "receipt" if match.reason == "receipt" else entry.fault),
    }
