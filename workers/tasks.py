"""What runs in each process of the pool."""

from functools import cache

from celery import current_app, shared_task, signals

from grader.service.broker import WORK_TASK
from workers.runner import JobRunner


@cache
def _runner() -> JobRunner:
    return JobRunner(current_app.conf.grader_settings, current_app.conf.grader_worker)


def _start(**_: object) -> None:
    _runner().start()


def _work() -> None:
    _runner().work()


def _keep_our_logging(**_: object) -> None:
    """Does nothing. Celery leaves logging alone if anything listens to this signal."""


signals.setup_logging.connect(_keep_our_logging)
signals.worker_process_init.connect(_start)
shared_task(name=WORK_TASK)(_work)
