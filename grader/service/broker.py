"""Waking workers through Redis, by task name. A wake-up that is lost costs a second: the scheduler repeats it."""

import threading
import time

import structlog
from kombu import Connection

from grader.service import celery_internals

WORK_TASK = "grader.work"
QUEUE = "grader"

_MERGE_SECONDS = 0.05
_PATIENCE_SECONDS = 0.5

log = structlog.get_logger(__name__)


class Broker:
    def __init__(self, url: str) -> None:
        self._celery = celery_internals.new_app(set_as_current=False)
        # By default a send to a frozen Redis blocks for half a minute.
        quick = {"max_retries": 0, "socket_timeout": _PATIENCE_SECONDS, "socket_connect_timeout": _PATIENCE_SECONDS}
        self._celery.conf.update(broker_url=url, broker_transport_options=quick, task_publish_retry=False)
        self._connection: Connection | None = None
        self._sending = threading.Lock()
        self._wanted = threading.Event()
        self._sender: threading.Thread | None = None
        self._reachable = True

    def wake(self, processes: int = 1) -> None:
        """Makes sure that this many wake-ups are queued, so none pile up while workers are busy. It never raises."""
        try:
            if processes:
                self._send(processes)
        except Exception as error:
            if self._reachable:
                log.warning("broker unreachable; jobs wait in the database", reason=str(error))
            self._reachable = False
        else:
            self._reachable = True

    def wake_soon(self) -> None:
        """Asks for a wake-up without waiting. A thread sends one for all the calls of the last few milliseconds."""
        if self._sender is None:
            self._sender = threading.Thread(target=self._send_wanted, name="wake-ups", daemon=True)
            self._sender.start()
        self._wanted.set()

    def answers(self) -> bool:
        """Whether Redis would take a wake-up now."""
        try:
            with self._celery.connection_for_write() as connection:
                celery_internals.try_writing(connection, QUEUE)
        except Exception:
            return False
        return True

    def _send(self, wanted: int) -> None:
        """Sends wake-ups. A connection that fails is dropped: after a failover it would lead to the former primary."""
        with self._sending:
            connection, self._connection = self._connection or self._celery.connection_for_write(), None
            try:
                for _ in range(wanted - celery_internals.queue_length(connection, QUEUE)):
                    self._celery.send_task(WORK_TASK, queue=QUEUE, ignore_result=True, connection=connection)
            except Exception:
                connection.collect()
                raise
            self._connection = connection

    def _send_wanted(self) -> None:
        while self._wanted.wait():
            self._wanted.clear()
            self.wake()
            time.sleep(_MERGE_SECONDS)
