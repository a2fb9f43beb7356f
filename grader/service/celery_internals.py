"""Everything that we use of Celery, Kombu and Billiard beyond their documented interfaces.

`pyproject.toml` bounds their versions for this module's sake. `tests/workers/test_celery_internals.py` holds each
assumption, so run it before raising the bound.
"""

import os
import signal
import socket
from contextlib import suppress
from importlib import import_module
from queue import Empty
from types import ModuleType
from typing import Any

import billiard
from celery import Celery
from celery.loaders.app import AppLoader
from celery.worker import state
from kombu.transport import memory

EMBEDDED_TRANSPORT = f"{__name__}:_EmbeddedTransport"

_bell, _bell_push = socket.socketpair()
_bell.setblocking(False)
_bell_push.setblocking(False)


def new_app(**options: Any) -> Celery:
    """A Celery app that leaves `sys.path` alone."""
    return Celery("grader", loader=_Loader, **options)


class _Loader(AppLoader):  # type: ignore[misc]
    """A loader that leaves `sys.path` alone. Celery's own puts the working folder on it during each import.

    Another thread that is walking the path then skips an entry, and a file in that folder can stand in for a module.
    """

    def import_from_cwd(self, module: str, imp: object = None, package: str | None = None) -> ModuleType:
        return import_module(module, package)


def run_worker(app: Celery, name: str, processes: int) -> None:
    """Runs a worker on this thread, until `ask_worker_to_stop`."""
    controller = app.WorkController(
        hostname=name,
        concurrency=processes,
        pool_cls="prefork",
        without_mingle=True,
        without_gossip=True,
        without_heartbeat=True,
    )
    controller.timer.call_repeatedly(0.25, lambda: None)  # an idle loop would take five seconds to see a stop
    controller.start()


def ask_worker_to_stop() -> None:
    state.should_stop = 0  # the exit code


def tasks_in_hand() -> int:
    """How many tasks this process's worker has taken and not yet finished."""
    return len(state.reserved_requests)


def kill_pool() -> None:
    for process in billiard.active_children():
        with suppress(ProcessLookupError):
            os.kill(process.pid, getattr(signal, "SIGKILL", signal.SIGTERM))


def never_restore_redis_messages() -> None:
    """Stops Kombu, in this whole process, from putting back a message that was taken. It has no setting for that.

    Its attempt to put one back on a connection that it has lost can end the worker with an AttributeError.
    """
    from kombu.transport import redis

    redis.Channel.do_restore = False


def queue_length(connection: Any, queue: str) -> int:
    """How many messages wait in a queue on Redis, where it is a list of the same name."""
    return int(connection.default_channel.client.llen(queue))


def try_writing(connection: Any, queue: str) -> None:
    """Makes a write that changes nothing. A replica of Redis answers a ping, but raises here."""
    connection.default_channel.client.lrem(queue, 1, "")


class _EmbeddedChannel(memory.Channel):  # type: ignore[misc]
    def _put(self, queue: str, message: dict[str, Any], **options: Any) -> None:
        super()._put(queue, message, **options)
        with suppress(BlockingIOError):  # it is ringing already
            _bell_push.send(b"!")


class _EmbeddedTransport(memory.Transport):  # type: ignore[misc]
    """Kombu's in-memory transport, made to run on Celery's event loop.

    Without the loop, Celery uses a pool whose idle processes share a lock: kill the one that holds it, and the
    others wait for ever. On the loop, each process has its own pipe.
    """

    Channel = _EmbeddedChannel
    implements = memory.Transport.implements.extend(asynchronous=True)

    def register_with_event_loop(self, connection: object, loop: Any) -> None:
        loop.add_reader(_bell.fileno(), self._deliver_all)

    def _deliver_all(self) -> None:
        with suppress(BlockingIOError):
            _bell.recv(4096)
        with suppress(Empty):
            while True:
                self.cycle.get(self._deliver)
