"""The Celery app. Its one task is a wake-up: which job to do is decided in the database."""

import time
from typing import Any

from celery import Celery, bootsteps

from grader.service import celery_internals
from grader.service.broker import QUEUE
from grader.service.leases import WorkerIdentity
from grader.service.settings import Settings


def create_app(settings: Settings, worker: WorkerIdentity) -> Celery:
    app = celery_internals.new_app(include=["workers.tasks"])
    app.conf.update(
        grader_settings=settings,
        grader_worker=worker,
        task_default_queue=QUEUE,
        task_ignore_result=True,
        # A forked child would inherit threads' locks and open SQLite files.
        worker_pool_start_method="spawn",
        worker_proc_alive_timeout=120,
        worker_lost_wait=1,
        # In kilobytes. A process that has grown is replaced between tasks, before it meets the cap during one.
        worker_max_memory_per_child=settings.memory_limit_mb * 1024 // 4,
        **(_redis(settings.broker_url) if settings.broker_url else _embedded()),
    )
    app.steps["consumer"].add(_PauseBeforeReconnecting)
    return app


class _PauseBeforeReconnecting(bootsteps.StartStopStep):  # type: ignore[misc]
    """Waits a second before Celery reconnects, since a Redis replica takes connections but refuses each command."""

    def stop(self, consumer: Any) -> None:
        if consumer.blueprint.state == bootsteps.RUN:
            time.sleep(1)


def _redis(url: str) -> dict[str, Any]:
    celery_internals.never_restore_redis_messages()  # the scheduler repeats a wake-up that is lost
    # Remote control stays on: without it, a worker does not consume again after an outage.
    return {
        "broker_url": url,
        "broker_transport_options": {"ack_emulation": False},
        "broker_connection_retry_on_startup": True,
        "broker_connection_max_retries": None,
        "broker_channel_error_retry": True,  # a failover shows as a refused command, not as a lost connection
        "worker_prefetch_multiplier": 1,
        "worker_cancel_long_running_tasks_on_connection_loss": False,
    }


def _embedded() -> dict[str, Any]:
    return {
        "broker_url": "memory://localhost",
        "broker_transport": celery_internals.EMBEDDED_TRANSPORT,
        "broker_transport_options": {"polling_interval": 0.02},
        "worker_prefetch_multiplier": 0,
        "worker_enable_remote_control": False,
    }
