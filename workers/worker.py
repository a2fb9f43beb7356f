"""A Celery worker on a thread, so that it runs the same alone and beside the web server."""

import logging
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta

from sqlalchemy.exc import OperationalError

from grader.features import JOB_KINDS
from grader.service import celery_internals, heartbeats, leases
from grader.service.broker import WORK_TASK
from grader.service.columns import new_id
from grader.service.database import Database
from grader.service.settings import Settings
from workers.app import create_app
from workers.delivery_pool import DeliveryPool
from workers.repeating import RepeatingThread

_GRACE_SECONDS = 3
_BUSY_POLL_SECONDS, _IDLE_POLL_SECONDS = 0.05, 0.2


class Worker:
    def __init__(self, settings: Settings, database: Database, processes: int, on_exit: Callable[[], None]) -> None:
        """`on_exit` is called when Celery ends, whether or not it was asked to."""
        name = f"{new_id()[-8:]}@{socket.gethostname()}"
        self._identity = leases.WorkerIdentity(name, processes, timedelta(seconds=settings.lease_seconds))
        self._database = database
        self._on_exit = on_exit
        self._celery = create_app(settings, self._identity)
        self._thread = threading.Thread(target=self._run, name="celery", daemon=True)
        self._poller = None if settings.broker_url else RepeatingThread("poller", self._poll)
        self._deliveries = DeliveryPool(database, self._identity, JOB_KINDS)

    def start(self) -> None:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or numpy reserves memory for every core, in each process
        os.environ["PYTHONSAFEPATH"] = "1"  # or each process of the pool starts with the working folder on its path
        self._thread.start()
        self._deliveries.start()
        if self._poller:
            self._poller.start()

    def hurry(self) -> None:
        """Looks for jobs at once, since this process has just queued one. With Redis, the broker does that."""
        if self._poller:
            self._poller.hurry()

    def stop(self) -> None:
        """Stops the worker. Running jobs get a few seconds to end, and the rest go back to the queue."""
        if self._poller:
            self._poller.stop()
        celery_internals.ask_worker_to_stop()
        self._deliveries.stop()
        self._thread.join(_GRACE_SECONDS)
        for library in ("celery", "multiprocessing"):  # they would report these deaths as accidents
            logging.getLogger(library).setLevel(logging.CRITICAL)
        celery_internals.kill_pool()
        self._thread.join(1)
        with suppress(OperationalError), self._database.writing() as db:
            leases.hand_back(db, self._identity)
            heartbeats.leave(db, self._identity.name)

    def _run(self) -> None:
        if sys.platform != "win32":
            # The pool inherits this. A signal to the whole group, such as Ctrl-C, is then ours alone to act on.
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
        try:
            celery_internals.run_worker(self._celery, self._identity.name, self._identity.processes)
        finally:
            self._on_exit()

    def _poll(self) -> float:
        """Looks for jobs and wakes the pool. It is needed because no other process can reach the in-memory broker."""
        wanted = 0
        if (idle := self._identity.processes - celery_internals.tasks_in_hand()) > 0:
            with self._database.reading() as db:
                wanted = min(idle, leases.claimable(db, self._identity))
            for _ in range(wanted):
                self._celery.send_task(WORK_TASK)
        return _BUSY_POLL_SECONDS if wanted or celery_internals.tasks_in_hand() else _IDLE_POLL_SECONDS
