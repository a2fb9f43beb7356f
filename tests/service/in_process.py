"""The service on threads of the test's own process, which spares the imports and the start of three processes.

The web server, the scheduler and the delivery pool are the product's own. One thread stands in for Celery and its
processes, so nothing here enforces a time or memory limit: `tests/workers` tests those on real ones.
"""

import logging
import sys
import threading
from contextlib import ExitStack, closing, contextmanager, redirect_stderr
from datetime import timedelta

import structlog

from grader.cli.running import background, sending_heartbeats
from grader.features import JOB_KINDS, open_database
from grader.service import leases, metrics
from grader.service.http.runtime import Runtime
from grader.service.logs import configure_logs
from grader.web import server
from workers.delivery_pool import DeliveryPool
from workers.job_handling import failure_of
from workers.repeating import RepeatingThread

_WORKER = leases.WorkerIdentity("thread", 2, timedelta(minutes=5))
_IDLE_SECONDS = 0.2


class InProcessServer:
    """What `grader serve` runs for a site, on a free loopback port. `output` is its log, as for a `Process`."""

    def __init__(self, site):
        self._log = site.folder / "in-process.log"
        settings, stopping = site.settings, threading.Event()
        metrics.save(site.database)  # what earlier tests counted must not arrive in the middle of a later one
        with ExitStack() as running:
            running.enter_context(_logging_to(self._log, settings))
            self._database = database = running.enter_context(closing(open_database(settings)))
            listener = running.enter_context(server.listen("127.0.0.1", 0))
            site.url = server.address_of(listener)
            for duty in ("web", "worker"):
                running.enter_context(sending_heartbeats(database, duty))
            running.enter_context(background(settings, database, stopping, processes=0, scheduler=True))
            grading = RepeatingThread("grading", self._do_a_job)
            for part in (grading, DeliveryPool(database, _WORKER, JOB_KINDS)):
                part.start()
                running.callback(part.stop)
            runtime = Runtime(settings, database, grading.hurry)
            web = threading.Thread(target=server.serve, args=(runtime, listener, stopping), name="web", daemon=True)
            running.callback(sys.setswitchinterval, sys.getswitchinterval())  # the server shortens it
            web.start()
            running.callback(web.join, 60)
            running.callback(stopping.set)
            self._running = running.pop_all()

    @property
    def output(self):
        return self._log.read_text("utf-8")

    def close(self):
        self._running.close()

    def _do_a_job(self):
        """Does the next job, if there is one, and returns the seconds until it should look again."""
        with self._database.reading() as db:
            if not leases.claimable(db, _WORKER):
                return _IDLE_SECONDS
        with self._database.writing() as db:
            if (job := leases.claim(db, _WORKER)) is None:
                return 0
        kind = JOB_KINDS[job.kind]
        try:
            output = kind.run(self._database, job)
            with self._database.writing() as db:
                leases.finish(db, job, kind, output)
        except Exception as error:
            with self._database.writing() as db:
                leases.fail(db, job, kind, failure_of(job, error))
        return 0


@contextmanager
def _logging_to(path, settings):
    """Sends the service's log to a file during the block, beside pytest's own capture, and then undoes the set-up."""
    root, loggers = logging.getLogger(), [logging.getLogger(name) for name in (None, "grader", "workers")]
    levels, hooks = [each.level for each in loggers], (threading.excepthook, sys.excepthook)
    style, others, root.handlers = structlog.get_config(), root.handlers, []
    with path.open("w", encoding="utf-8", errors="backslashreplace") as file:
        with redirect_stderr(file):
            configure_logs(settings)
        [own] = root.handlers
        root.handlers += others
        try:
            yield
        finally:
            root.removeHandler(own)
            structlog.configure(**style)
            logging.captureWarnings(False)
            threading.excepthook, sys.excepthook = hooks
            for logger, level in zip(loggers, levels, strict=True):
                logger.setLevel(level)
