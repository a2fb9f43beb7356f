"""A thread that calls a function again and again, and goes on after an exception."""

import threading
from collections.abc import Callable

import structlog
from sqlalchemy.exc import OperationalError

_PAUSE_AFTER_FAILURE = 2

log = structlog.get_logger(__name__)


class RepeatingThread:
    def __init__(self, name: str, step: Callable[[], float]) -> None:
        """`step` returns the seconds until it should be called again."""
        self._step = step
        self._stopping = False
        self._bell = threading.Event()
        self._thread = threading.Thread(target=self._repeat, name=name, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def hurry(self) -> None:
        """Cut the present pause short, or else the next."""
        self._bell.set()

    def stop(self) -> None:
        self._stopping = True
        self.hurry()
        self._thread.join(timeout=2)

    def _repeat(self) -> None:
        while not self._stopping:
            pause: float = _PAUSE_AFTER_FAILURE
            try:
                pause = self._step()
            except OperationalError as error:
                log.warning("database unavailable", thread=self._thread.name, reason=str(error.orig))
            except Exception:
                log.exception("step failed", thread=self._thread.name)
            self._bell.wait(pause)
            self._bell.clear()
