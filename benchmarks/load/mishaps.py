"""Ways to break an installation. Each strikes while answers arrive, and then mends what an operator would."""

import os
import signal
import time
from collections.abc import Callable

import redis
from sqlalchemy import func, select

from benchmarks.load.installation import Installation
from grader.service.jobs import Job, Lane
from grader.submissions.tables import Submission
from tests.service.programs import eventually

Mishap = Callable[[Installation], None]

_ACCEPTED_WITHOUT_REDIS = 5


def kill_a_child(installation: Installation) -> None:
    os.kill(_busy_process(installation), signal.SIGKILL)


def pause_a_worker(installation: Installation) -> None:
    """Another worker takes its jobs over, and it then comes back with late results."""
    worker, lease = installation.worker_of(_busy_process(installation)), installation.site.settings.lease_seconds
    with installation.site.database.writing() as db:
        db.connection()  # so that it is not paused while it holds SQLite's only write lock
        worker.signal_group(signal.SIGSTOP)
    time.sleep(lease + 2)
    worker.signal_group(signal.SIGCONT)


def kill_a_worker(installation: Installation) -> None:
    installation.worker_of(_busy_process(installation)).kill()


def kill_the_web_server(installation: Installation) -> None:
    _accept(installation, 1)
    installation.web.kill()
    installation.web = installation.start_web()


def empty_redis(installation: Installation) -> None:
    _accept(installation, 1)
    with redis.Redis.from_url(installation.site.redis.url) as client:
        client.flushall()


def stop_redis(installation: Installation) -> None:
    """It comes back only once answers have been accepted without it."""
    installation.site.redis.stop()
    _accept(installation, _ACCEPTED_WITHOUT_REDIS)
    time.sleep(installation.site.settings.lease_seconds / 3)
    installation.site.redis.start()


def crash_postgresql(installation: Installation) -> None:
    _busy_process(installation)
    installation.postgres.stop()
    installation.postgres.start()


OF_PROCESSES: dict[str, Mishap] = {
    "kill -9 of a worker's child": kill_a_child,
    "a worker paused past its lease": pause_a_worker,
    "kill -9 of a whole worker": kill_a_worker,
    "kill -9 of the web process": kill_the_web_server,
}
OF_SERVERS: dict[str, Mishap] = {
    "Redis emptied": empty_redis,
    "Redis down": stop_redis,
    "PostgreSQL crashed and restarted": crash_postgresql,
}


def _busy_process(installation: Installation) -> int:
    """One that holds a heavy job, and so is likely to hold it still when it is struck."""

    def look() -> int | None:
        with installation.site.database.reading() as db:
            pids = db.scalars(select(Job.pid).filter_by(status="running", lane=int(Lane.HEAVY)))
            return next((pid for pid in pids if installation.worker_of(pid)), None)

    return eventually(look, "a heavy job to start")


def _accept(installation: Installation, more: int) -> None:
    def count() -> int:
        with installation.site.database.reading() as db:
            return db.execute(select(func.count()).select_from(Submission)).scalar_one()

    wanted = count() + more
    eventually(lambda: count() >= wanted, "answers to be accepted")
