"""A thread in each grading process that renews the job's lease, enforces its time limit and sends heartbeats."""

import faulthandler
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import SQLAlchemyError

from grader.features import JOB_KINDS
from grader.service import heartbeats, leases
from grader.service.database import Database
from grader.service.jobs import Job
from grader.service.leases import WorkerIdentity
from workers.job_handling import LeaseRenewer

_TICK_SECONDS = 0.1
_BACKSTOP_SECONDS = 10


class Watchdog:
    def __init__(self, database: Database, worker: WorkerIdentity) -> None:
        self._database = database
        self._worker = worker
        self._parent = os.getppid()
        self._lock = threading.Lock()
        self._job: Job | None = None
        self._renewer = LeaseRenewer(database, worker)
        self._deadline = self._next_beat = 0.0
        self._backstop: float | None = None
        """The deadline for which the backstop timer is set, or None if it is not set."""

    def start(self) -> None:
        threading.Thread(target=self._watch, name="watchdog", daemon=True).start()

    @contextmanager
    def guarding(self, job: Job) -> Iterator[None]:
        """Watches a job during the block. Past its time limit the process ends: compiled code cannot be interrupted."""
        with self._lock:
            self._job, self._deadline = job, time.monotonic() + job.time_limit
            self._renewer.restart()
            self._set_backstop()
        try:
            yield
        finally:
            with self._lock:
                self._job = None
                if self._deadline - time.monotonic() < self._worker.lease.total_seconds():
                    self._lift_backstop()  # storing the output may take that long, and hold up the next tick too

    def _set_backstop(self) -> None:
        """Sets a timer that ends the process even if a job holds the interpreter's lock and this thread never runs.

        Setting it starts a thread, so a run of short jobs shares one. The next tick with no job in hand lifts it.
        """
        if self._backstop is None or abs(self._deadline - self._backstop) > _BACKSTOP_SECONDS / 2:
            faulthandler.dump_traceback_later(self._deadline + _BACKSTOP_SECONDS - time.monotonic(), exit=True)
            self._backstop = self._deadline

    def _lift_backstop(self) -> None:
        if self._backstop is not None:
            faulthandler.cancel_dump_traceback_later()
            self._backstop = None

    def _watch(self) -> None:
        while os.getppid() == self._parent:
            try:
                self._enforce_deadline()
                self._report()
            except (SQLAlchemyError, MemoryError):
                time.sleep(1)
            time.sleep(_TICK_SECONDS)
        os._exit(1)

    def _enforce_deadline(self) -> None:
        with self._lock:
            if self._job is None:
                self._lift_backstop()
            elif time.monotonic() > self._deadline:
                try:
                    with self._database.writing() as db:
                        leases.fail(db, self._job, JOB_KINDS[self._job.kind], "time")
                finally:
                    os._exit(1)

    def _report(self) -> None:
        if (job := self._job) is not None:
            self._renewer.renew_if_due([job])
        if time.monotonic() > self._next_beat:
            with self._database.writing() as db:
                heartbeats.beat(db, "worker", self._worker.name)
            self._next_beat = time.monotonic() + heartbeats.BEAT_SECONDS
