"""Runs the periodic tasks, and repeats the wake-ups that Redis lost or never got.

It works on the database itself, so it needs neither the broker nor a free process. Any number may run.
"""

from contextlib import suppress
from functools import partial

from sqlalchemy.exc import OperationalError

from grader.features import PERIODIC_TASKS, PeriodicTask
from grader.service import heartbeats, leases
from grader.service.broker import Broker
from grader.service.columns import new_id
from grader.service.database import Database
from grader.service.settings import Settings
from workers.repeating import RepeatingThread


class Scheduler:
    def __init__(self, settings: Settings, database: Database) -> None:
        self._database = database
        self._name = new_id()
        tasks = [PeriodicTask(heartbeats.BEAT_SECONDS, self._beat), *PERIODIC_TASKS]
        if settings.broker_url:
            tasks.append(PeriodicTask(1, partial(_wake_for_waiting_jobs, Broker(settings.broker_url))))
        self._threads = [RepeatingThread("periodic", partial(self._do, task)) for task in tasks]

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        for thread in self._threads:
            thread.stop()
        with suppress(OperationalError), self._database.writing() as db:
            heartbeats.leave(db, self._name)

    def _do(self, task: PeriodicTask) -> float:
        task.run(self._database)
        return task.every_seconds

    def _beat(self, database: Database) -> None:
        with database.writing() as db:
            heartbeats.beat(db, "scheduler", self._name)


def _wake_for_waiting_jobs(broker: Broker, database: Database) -> None:
    with database.reading() as db:
        processes = leases.count_due(db, at_most=heartbeats.alive(db, "worker"))
    broker.wake(processes)
