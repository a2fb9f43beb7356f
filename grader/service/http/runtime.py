"""What one web process holds for all its requests."""

import asyncio
from collections.abc import Callable
from typing import Annotated
from weakref import WeakValueDictionary

from fastapi import Depends, Request

from grader.service.broker import Broker
from grader.service.database import CONNECTIONS, Database
from grader.service.http.watcher import JobWatcher
from grader.service.settings import Settings

_REQUESTS_PER_CALLER = 2


class Runtime:
    def __init__(
        self, settings: Settings, database: Database, wake_own_worker: Callable[[], None] | None = None
    ) -> None:
        self.settings = settings
        self.database = database
        self.broker = Broker(settings.broker_url) if settings.broker_url else None
        self.wake = self.broker.wake_soon if self.broker else wake_own_worker
        """Tells workers of a new job. Without it they find the job a moment later."""
        self.watcher = JobWatcher(database)
        self.polling = asyncio.Semaphore(2)
        """Limits the short reads that come in crowds. More threads for them would only slow down submitting."""
        self._readers = asyncio.Semaphore(CONNECTIONS // 2)  # apart, so that no answer queues behind a crowd of readers
        self._writers = asyncio.Semaphore(1 if database.is_sqlite else CONNECTIONS // 2)
        self._callers: WeakValueDictionary[tuple[str, bool], asyncio.Semaphore] = WeakValueDictionary()

    def gates(self, credential: str | None, *, writes: bool) -> tuple[asyncio.Semaphore, ...]:
        """The semaphores that a request passes before it uses the database. Waiting in threads would use them all up.

        A caller's requests first queue among themselves, so that however many they are, few stand before another's.
        """
        common = self._writers if writes else self._readers
        if credential is None:
            return (common,)
        return self._callers.setdefault((credential, writes), asyncio.Semaphore(_REQUESTS_PER_CALLER)), common


async def _runtime(request: Request) -> Runtime:
    runtime: Runtime = request.app.state.runtime
    return runtime


CurrentRuntime = Annotated[Runtime, Depends(_runtime)]
