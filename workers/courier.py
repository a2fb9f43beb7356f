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
from grader.service.leases import Claimant
from workers.job_handling import LeaseRenewer, failure_of
from workers.repeating import Repeating

THREADS = 128
THREADS_AN_OWNER = 4
"""The most threads for one owner while half are free. After that it is one, so a few slow servers cannot take all."""

_BUSY_POLL_SECONDS, _IDLE_POLL_SECONDS = 0.05, 0.2
_GRACE_SECONDS = 1


@dataclass(frozen=True, eq=False)
class _Errand:
    job: Job
    deadline: float
    output: Future[Any]


class Courier:
    def __init__(self, database: Database, worker: Claimant, kinds: Mapping[str, JobKind[Any]]) -> None:
        self._database, self._worker, self._kinds = database, worker, kinds
        self._errands: list[_Errand] = []
        self._renewer = LeaseRenewer(database, worker)
        self._taking = True
        self._thread = Repeating("courier", self._step)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Stops taking jobs, and gives those that are running a moment to end. The worker requeues the rest."""
        self._taking = False
        until = time.monotonic() + _GRACE_SECONDS
        while self._errands and time.monotonic() < until:
            time.sleep(_BUSY_POLL_SECONDS)
        self._thread.stop()

    def _step(self) -> float:
        for errand in list(self._errands):
            self._renew()
            if errand.output.done() or time.monotonic() > errand.deadline:
                self._errands.remove(errand)  # first: if settling fails, the job comes back when its lease ends
                self._settle(errand)
        while self._taking and len(self._errands) < THREADS and (job := self._claim()):
            errand = _Errand(job, time.monotonic() + job.time_limit, Future())
            self._errands.append(errand)
            threading.Thread(target=self._run, args=(errand,), name="delivery", daemon=True).start()
            self._renew()
        if not self._errands:
            return _IDLE_POLL_SECONDS
        futures.wait([errand.output for errand in self._errands], _BUSY_POLL_SECONDS, futures.FIRST_COMPLETED)
        return 0

    def _claim(self) -> Job | None:
        share = THREADS_AN_OWNER if len(self._errands) < THREADS // 2 else 1
        served = [owner for owner, count in Counter(each.job.owner for each in self._errands).items() if count >= share]
        with self._database.reading() as db:  # on SQLite, a look must not take the write lock
            if not leases.any_delivery(db, passing_over=served):
                return None
        with self._database.writing() as db:
            return leases.claim_delivery(db, self._worker, passing_over=served)

    def _run(self, errand: _Errand) -> None:
        try:
            errand.output.set_result(self._kinds[errand.job.kind].run(self._database, errand.job))
        except Exception as error:
            errand.output.set_exception(error)

    def _settle(self, errand: _Errand) -> None:
        """Stores a job's output or its failure. A thread past its time cannot be killed, so its output is dropped."""
        job, kind = errand.job, self._kinds[errand.job.kind]
        failure: Failure = "time"
        if errand.output.done():
            try:
                output = errand.output.result()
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
        self._renewer.renew_if_due(errand.job for errand in self._errands)
