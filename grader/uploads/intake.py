"""Taking an archive's files to be graded, and deleting them."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import delete, insert
from sqlalchemy.orm import Session

from grader.assignments.access import visible_assignment
from grader.bank import dealing, problems
from grader.bank.tables import CourseProblem
from grader.courses.seats import Seat
from grader.grading.variants.naming import variant_named
from grader.messages import Message
from grader.service import audit, jobs
from grader.service.errors import Invalid
from grader.service.folding import folded
from grader.service.settings import Settings
from grader.submissions.answers import Answer
from grader.uploads.archive import Entry, unpack
from grader.uploads.grading import GRADE_FILE
from grader.uploads.layouts import Origin, origins, problem_named
from grader.uploads.tables import Skip, Upload, UploadedFile
from grader.uploads.typed import typed_text


@dataclass(frozen=True)
class HandedIn:
    entry: Entry
    origin: Origin
    answer: Answer


def read_archive(data: bytes, settings: Settings) -> list[HandedIn]:
    """Its files, by student and then by path."""
    entries = unpack(data, settings)
    files = [
        HandedIn(entry, origin, Answer(typed_text(entry.content) if origin.typed else entry.content, None, entry.path))
        for entry, origin in zip(entries, origins([entry.path for entry in entries]), strict=True)
    ]
    return sorted(files, key=lambda file: (folded(file.origin.student), file.entry.path))


def targets(db: Session, seat: Seat, problem: str | None, assignment: str | None) -> list[CourseProblem]:
    """The problems that the files may be for: one, or an assignment's."""
    if problem and not assignment:
        return [problems.named(db, problems.of_course(seat.course), problem)]
    if assignment and not problem:
        return [entry.problem for entry in visible_assignment(db, seat, assignment).problems]
    raise Invalid.field("problem", Message.of("upload-target"))


def take(
    db: Session,
    settings: Settings,
    seat: Seat,
    filename: str,
    files: Sequence[HandedIn],
    among: Sequence[CourseProblem],
) -> Upload:
    """Store the files, and queue each distinct one against its problem's current version."""
    versions = {problem.slug: problem.current for problem in among}
    upload = Upload(course_id=seat.course.id, author=seat.user, filename=filename, problems=list(versions))
    db.add(upload)
    db.flush()
    dealt = {slug: dealing.dealt_numbers(db, version) for slug, version in versions.items()}
    rows, distinct = [], {}
    for position, file in enumerate(files):
        slug = problem_named(file.origin.name, upload.problems)
        skipped: Skip | None = file.entry.fault or (None if slug else "no-problem")
        version_id = versions[slug].id if slug else None
        variant = variant_named(file.entry.path) if slug and dealt[slug] else None
        if slug and dealt[slug] and variant not in dealt[slug]:
            skipped, variant = skipped or "no-variant", None
        digest = None if skipped else file.answer.digest(version_id, variant)
        whose = {"student": file.origin.student, "student_number": file.origin.number, "late": file.origin.late}
        what = {"problem": slug, "version_id": version_id, "variant": variant, "skipped": skipped, "digest": digest}
        where = {"upload_id": upload.id, "position": position, "path": file.entry.path}
        rows.append({**where, **whose, **what, "content": b"" if skipped else file.answer.content})
        if digest:
            alike = {"upload_id": upload.id, "digest": digest}
            distinct[digest] = {"files": alike, "version": version_id, "variant": variant}
    db.connection().execute(insert(UploadedFile), rows)
    seconds = settings.seconds_for(max((version.effort for version in versions.values()), default=1))
    jobs.enqueue_in_bulk(db, GRADE_FILE, list(distinct.values()), owner=upload.job_owner, time_limit=seconds)
    audit.record(db, seat.course, seat.user, "audit.uploaded", filename=filename, count=len(rows))
    return upload


def remove(db: Session, seat: Seat, upload: Upload) -> None:
    jobs.withdraw(db, upload.job_owner)
    db.execute(delete(Upload).where(Upload.id == upload.id))
    audit.record(db, seat.course, seat.user, "audit.upload-deleted", filename=upload.filename)
