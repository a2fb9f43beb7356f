"""One process of the pool: it claims jobs and does them, one at a time."""

import sys
import threading
import time
from contextlib import suppress

import structlog
from sqlalchemy.exc import OperationalError

from grader.features import JOB_KINDS, open_database
from grader.grading.grade import warm
from grader.service import leases, tallies
from grader.service.broker import Broker
from grader.service.jobs import Failure, Job
from grader.service.leases import Claimant
from grader.service.logs import configure_logs
from grader.service.settings import Settings
from workers.keeper import Keeper

_SHIFT_SECONDS = 1
"""A wake-up is answered for this long. Between tasks, Celery can stop the process or replace it."""

log = structlog.get_logger(__name__)


class Runner:
    def __init__(self, settings: Settings, worker: Claimant) -> None:
        self._settings = settings
        self._worker = worker
        self._database = open_database(settings)
        self._broker = Broker(settings.broker_url) if settings.broker_url else None
        self._keeper = Keeper(self._database, worker)

    def start(self) -> None:
        configure_logs(self._settings)
        _cap_memory(self._settings.memory_limit_mb)
        self._keeper.start()
        tallies.keep_saving(self._database)
        # Compiling takes seconds on a new installation. Most answers need no kernel, and need not wait for it.
        threading.Thread(target=warm, name="warm", daemon=True).start()

    def work(self) -> None:
        """Do jobs until none is left. If the shift ends first, ask for another."""
        until = time.monotonic() + _SHIFT_SECONDS
        try:
            while time.monotonic() < until:
                with self._database.writing() as db:
                    job = leases.claim(db, self._worker)
                if job is None:
                    return
                self._do(job)
        except OperationalError as error:
            log.warning("database unavailable; a job in hand comes back when its lease ends", reason=str(error.orig))
            return
        if self._broker:
            self._broker.wake()

    def _do(self, job: Job) -> None:
        kind, started = JOB_KINDS[job.kind], time.monotonic()
        failure: Failure
        try:
            with self._keeper.guarding(job):
                output = kind.run(self._database, job)
            with self._database.writing() as db:
                stored = leases.finish(db, job, kind, output)
        except OperationalError:
            raise
        except MemoryError:
            failure = "memory"
        except Exception:
            log.exception("job raised", job=job.id, kind=job.kind)
            failure = "fault"
        else:
            seconds = round(time.monotonic() - started, 3)
            log.info("job done" if stored else "job done too late", job=job.id, kind=job.kind, seconds=seconds)
            return
        with self._database.writing() as db:
            leases.fail(db, job, kind, failure)


def _cap_memory(megabytes: int) -> None:
    """Past the cap an allocation raises MemoryError. Only Linux enforces it."""
    if sys.platform == "linux":
        import resource

        _, ceiling = resource.getrlimit(resource.RLIMIT_DATA)
        with suppress(ValueError):  # the system's own limit is lower
            resource.setrlimit(resource.RLIMIT_DATA, (megabytes * 2**20, ceiling))
