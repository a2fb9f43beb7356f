"""One process of the pool: it claims jobs and does them, one at a time."""

import gc
import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import TypeVar

import structlog
from sqlalchemy.exc import OperationalError

from grader.features import JOB_KINDS, open_database
from grader.grading.grade import warm
from grader.service import leases, metrics
from grader.service.broker import Broker
from grader.service.jobs import Job, Lane
from grader.service.leases import WorkerIdentity
from grader.service.logs import configure_logs
from grader.service.settings import Settings
from workers.job_handling import failure_of
from workers.watchdog import Watchdog

T = TypeVar("T")

_HEAVY_NICENESS = 10
_PAUSE_SECONDS = 0.25
_TASK_SECONDS = 1
"""How long one Celery task goes on taking jobs. Between tasks, Celery can stop the process or replace it."""

log = structlog.get_logger(__name__)


class JobRunner:
    def __init__(self, settings: Settings, worker: WorkerIdentity) -> None:
        self._settings = settings
        self._worker = worker
        self._database = open_database(settings)
        self._broker = Broker(settings.broker_url) if settings.broker_url else None
        self._watchdog = Watchdog(self._database, worker)
        self._heavy_thread = ThreadPoolExecutor(1, "heavy")

    def start(self) -> None:
        configure_logs(self._settings)
        _cap_memory(self._settings.memory_limit_mb)
        gc.freeze()  # else each full collection goes through all that was imported
        self._heavy_thread.submit(_lower_priority)
        self._watchdog.start()
        metrics.keep_saving(self._database)
        # Compiling takes seconds on a new installation. Most answers need no kernel, and need not wait for it.
        threading.Thread(target=warm, name="warm", daemon=True).start()

    def work(self) -> None:
        """Does jobs until none is left. If its time is up first, it sends another wake-up."""
        until = time.monotonic() + _TASK_SECONDS
        try:
            job = self._claim()
            while job is not None:
                job = self._do(job, claim_until=until)
        except OperationalError as error:
            log.warning("database unavailable; a job in hand comes back when its lease ends", reason=str(error.orig))
            return
        if self._broker and time.monotonic() >= until:
            self._broker.wake()

    def _claim(self) -> Job | None:
        with self._database.writing() as db:
            return leases.claim(db, self._worker)

    def _do(self, job: Job, claim_until: float) -> Job | None:
        """Does one job, and returns the next if it has claimed one."""
        kind, started = JOB_KINDS[job.kind], time.monotonic()
        try:
            with self._watchdog.guarding(job):
                output = self._with_retries(lambda: self._run(job))
            stored, following = self._with_retries(lambda: self._finish(job, output, claim_until))
        except OperationalError:
            raise
        except Exception as error:
            failure = failure_of(job, error)
        else:
            seconds = round(time.monotonic() - started, 3)
            log.info("job done" if stored else "job done too late", job=job.id, kind=job.kind, seconds=seconds)
            return following
        with self._database.writing() as db:
            leases.fail(db, job, kind, failure)
        return self._claim() if time.monotonic() < claim_until else None

    def _run(self, job: Job) -> object:
        """Runs a job. Heavy work has a thread of its own, since a priority that was lowered cannot be raised again."""
        run = partial(JOB_KINDS[job.kind].run, self._database, job)
        return run() if job.lane < Lane.HEAVY else self._heavy_thread.submit(run).result()

    def _finish(self, job: Job, output: object, claim_until: float) -> tuple[bool, Job | None]:
        """Stores the job's output and claims the next job, in one commit."""
        with self._database.writing() as db:
            stored = leases.finish(db, job, JOB_KINDS[job.kind], output)
            return stored, leases.claim(db, self._worker) if time.monotonic() < claim_until else None

    def _with_retries(self, step: Callable[[], T]) -> T:
        """Retries a step while the database is away, for up to a lease, so the job loses neither its work nor a try."""
        until = time.monotonic() + self._settings.lease_seconds
        while True:
            try:
                return step()
            except OperationalError:
                if time.monotonic() > until:
                    raise
            time.sleep(_PAUSE_SECONDS)


def _lower_priority() -> None:
    """Lowers this thread's priority below the web server's and light jobs'. Only Linux has priorities by thread."""
    if sys.platform == "linux":
        os.nice(_HEAVY_NICENESS)


def _cap_memory(megabytes: int) -> None:
    """Limits the process's memory, so that an allocation past it raises MemoryError. Only Linux enforces it."""
    if sys.platform == "linux":
        import resource

        _, ceiling = resource.getrlimit(resource.RLIMIT_DATA)
        with suppress(ValueError):  # the system's own limit is lower
            resource.setrlimit(resource.RLIMIT_DATA, (megabytes * 2**20, ceiling))
