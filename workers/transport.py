"""Kombu's in-memory transport, made to run on Celery's event loop.

Without the loop, Celery uses a pool whose idle processes share a lock: kill the one that holds it, and the
others wait for ever. On the loop, each process has its own pipe.
"""

import socket
from contextlib import suppress
from queue import Empty
from typing import Any

from kombu.transport import memory

_bell, _bell_push = socket.socketpair()
_bell.setblocking(False)
_bell_push.setblocking(False)


class Channel(memory.Channel):  # type: ignore[misc]
    def _put(self, queue: str, message: dict[str, Any], **options: Any) -> None:
        super()._put(queue, message, **options)
        with suppress(BlockingIOError):  # it is ringing already
            _bell_push.send(b"!")


class Transport(memory.Transport):  # type: ignore[misc]
    Channel = Channel
    implements = memory.Transport.implements.extend(asynchronous=True)

    def register_with_event_loop(self, connection: object, loop: Any) -> None:
        loop.add_reader(_bell.fileno(), self._deliver_all)

    def _deliver_all(self) -> None:
        with suppress(BlockingIOError):
            _bell.recv(4096)
        with suppress(Empty):
            while True:
                self.cycle.get(self._deliver)
