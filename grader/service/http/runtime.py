"""What one web process holds for all its requests."""

import asyncio
from typing import Annotated

from fastapi import Depends, Request

from grader.service.broker import Broker
from grader.service.database import CONNECTIONS, Database
from grader.service.http.watcher import Watcher
from grader.service.settings import Settings


class Runtime:
    def __init__(self, settings: Settings, database: Database) -> None:
        self.settings = settings
        self.database = database
        self.broker = Broker(settings.broker_url) if settings.broker_url else None
        self.watcher = Watcher(database)
        self._connections = asyncio.Semaphore(CONNECTIONS)
        self._writers = asyncio.Semaphore(1) if database.is_sqlite else self._connections

    def gate(self, *, writes: bool) -> asyncio.Semaphore:
        """Requests queue here for the database. Were they to queue in threads, its holders would find none left."""
        return self._writers if writes else self._connections


async def _runtime(request: Request) -> Runtime:
    runtime: Runtime = request.app.state.runtime
    return runtime


Running = Annotated[Runtime, Depends(_runtime)]
