"""Queueing an upload's files against the current versions of their problems."""

from collections.abc import Sequence

from sqlalchemy.orm import Session

from grader.assignments import variant_assignment
from grader.bank import problems
from grader.bank.tables import ProblemVersion
from grader.courses.tables import Course
from grader.grading.variants.file_names import variant_named
from grader.service import jobs
from grader.service.settings import Settings
from grader.submissions.answers import Answer
from grader.uploads.grading import GRADE_FILE
from grader.uploads.tables import Skip, Upload


class GradingQueue:
    """Collects the files of one upload that are to be graded, so that equal ones become one job."""

    def __init__(self, db: Session, course: Course, upload: Upload) -> None:
        self._db, self._course, self._upload = db, course, upload
        self._versions: dict[str, tuple[ProblemVersion, Sequence[int]]] = {}
        self._payloads: dict[str, jobs.Payload] = {}

    def add(self, path: str, content: bytes, slug: str | None, skipped: Skip | None = None) -> dict[str, object]:
        """The file's columns as an answer to this problem, with no result yet. If it can be graded, its job is noted.

        A job stores its result by the digest, so one that is under way cannot reach a file that has changed problem.
        """
        columns: dict[str, object] = dict.fromkeys(("version_id", "variant", "digest", "verdict", "record"))
        if slug is None:
            return columns | {"problem": None, "skipped": skipped or "no-problem"}
        version, assigned = self._current(slug)
        columns |= {"problem": slug, "version_id": version.id, "skipped": skipped}
        variant = variant_named(path) if assigned else None
        if skipped or (assigned and variant not in assigned):
            return columns | {"skipped": skipped or "no-variant"}
        digest = Answer(content, None, path).digest(version.id, variant)
        alike = {"upload_id": self._upload.id, "digest": digest}
        self._payloads[digest] = {"files": alike, "version": version.id, "variant": variant}
        return columns | {"variant": variant, "digest": digest}

    def send(self, settings: Settings) -> None:
        seconds = settings.seconds_for(max((version.effort for version, _ in self._versions.values()), default=1))
        payloads = list(self._payloads.values())
        jobs.enqueue_in_bulk(self._db, GRADE_FILE, payloads, owner=self._upload.job_owner, time_limit=seconds)

    def _current(self, slug: str) -> tuple[ProblemVersion, Sequence[int]]:
        if slug not in self._versions:
            version = problems.named(self._db, self._course, slug).current
            self._versions[slug] = version, variant_assignment.assigned_numbers(self._db, version)
        return self._versions[slug]
