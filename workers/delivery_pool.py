"""Does the jobs of the delivery lane, each on a thread. They wait on other servers, so they get no grading process.

It polls the database, and so works alike with Redis and without. One thread does all the bookkeeping.
"""

import threading
import time
from collections import Counter
from collections.abc import Mapping
from concurrent import futures
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any

from sqlalchemy.exc import OperationalError

from grader.service import leases
from grader.service.database import Database
from grader.service.jobs import Failure, Job, JobKind
from grader.service.leases import WorkerIdentity
from workers.job_handling import LeaseRenewer, failure_of
from workers.repeating import RepeatingThread

THREADS = 128
THREADS_PER_OWNER = 4
"""The most threads for one owner while half are free. After that it is one, so a few slow servers cannot take all."""

_BUSY_POLL_SECONDS, _IDLE_POLL_SECONDS = 0.05, 0.2
_GRACE_SECONDS = 1


@dataclass(frozen=True, eq=False)
class _RunningJob:
    job: Job
    deadline: float
    output: Future[Any]


class DeliveryPool:
    def __init__(self, database: Database, worker: WorkerIdentity, kinds: Mapping[str, JobKind[Any]]) -> None:
        self._database, self._worker, self._kinds = database, worker, kinds
        self._running: list[_RunningJob] = []
        self._renewer = LeaseRenewer(database, worker)
        self._taking = True
        self._thread = RepeatingThread("deliveries", self._step)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Stops taking jobs, and gives those that are running a moment to end. The worker requeues the rest."""
        self._taking = False
        until = time.monotonic() + _GRACE_SECONDS
        while self._running and time.monotonic() < until:
            time.sleep(_BUSY_POLL_SECONDS)
        self._thread.stop()

    def _step(self) -> float:
        for running in list(self._running):
            self._renew()
            if running.output.done() or time.monotonic() > running.deadline:
                self._running.remove(running)  # first: if settling fails, the job comes back when its lease ends
                self._settle(running)
        while self._taking and len(self._running) < THREADS and (job := self._claim()):
            running = _RunningJob(job, time.monotonic() + job.time_limit, Future())
            self._running.append(running)
            threading.Thread(target=self._run, args=(running,), name="delivery", daemon=True).start()
            self._renew()
        if not self._running:
            return _IDLE_POLL_SECONDS
        futures.wait([running.output for running in self._running], _BUSY_POLL_SECONDS, futures.FIRST_COMPLETED)
        return 0

    def _claim(self) -> Job | None:
        share = THREADS_PER_OWNER if len(self._running) < THREADS // 2 else 1
        served = [owner for owner, count in Counter(each.job.owner for each in self._running).items() if count >= share]
        with self._database.reading() as db:  # on SQLite, a look must not take the write lock
            if not leases.any_delivery(db, passing_over=served):
                return None
        with self._database.writing() as db:
            return leases.claim_delivery(db, self._worker, passing_over=served)

    def _run(self, running: _RunningJob) -> None:
        try:
            running.output.set_result(self._kinds[running.job.kind].run(self._database, running.job))
        except Exception as error:
            running.output.set_exception(error)

    def _settle(self, running: _RunningJob) -> None:
        """Stores a job's output or its failure. A thread past its time cannot be killed, so its output is dropped."""
        job, kind = running.job, self._kinds[running.job.kind]
        failure: Failure = "time"
        if running.output.done():
            try:
                output = running.output.result()
                with self._database.writing() as db:
                    leases.finish(db, job, kind, output)
            except OperationalError:
                raise
            except Exception as error:
                failure = failure_of(job, error)
            else:
                return
        with self._database.writing() as db:
            leases.fail(db, job, kind, failure)

    def _renew(self) -> None:
        self._renewer.renew_if_due(running.job for running in self._running)
