"""What the grading processes and the delivery threads both do for a job: renew its lease, and name its failure."""

import time
from collections.abc import Iterable

import structlog

from grader.service import leases
from grader.service.database import Database
from grader.service.jobs import Failure, Job
from grader.service.leases import WorkerIdentity

_RENEWALS_PER_LEASE = 4

log = structlog.get_logger(__name__)


class LeaseRenewer:
    """Renews the leases of running jobs, several times in the life of each lease."""

    def __init__(self, database: Database, worker: WorkerIdentity) -> None:
        self._database, self._worker = database, worker
        self._due_at = 0.0

    def renew_if_due(self, jobs: Iterable[Job]) -> None:
        if time.monotonic() > self._due_at:
            with self._database.writing() as db:
                for job in jobs:
                    leases.renew(db, job, self._worker)
            self.restart()

    def restart(self) -> None:
        """Counts the time to the next renewal from now, as after a lease was taken."""
        self._due_at = time.monotonic() + self._worker.lease.total_seconds() / _RENEWALS_PER_LEASE


def failure_of(job: Job, error: Exception) -> Failure:
    """The kind of failure that an exception from a job means. An unexpected exception is logged."""
    if isinstance(error, MemoryError):
        return "memory"
    log.error("job raised", job=job.id, kind=job.kind, exc_info=error)
    return "fault"
