"""Lets any number of requests wait for jobs, at the cost of one query every few milliseconds for them all."""

import asyncio
import math
import time
from contextlib import suppress
from itertools import count

from sqlalchemy.exc import SQLAlchemyError

from grader.service import jobs
from grader.service.database import Database

_POLL_SECONDS = 0.05
_FRESH_SECONDS, _POLLS_PER_FULL_CHECK = 0.5, 10
"""How long a job is looked at on every poll, and how seldom after that. Most end at once; the rest may be hundreds."""
_IDS_PER_QUERY = 5000


class JobWatcher:
    def __init__(self, database: Database) -> None:
        self.closed = False
        self._database = database
        self._waiters: dict[asyncio.Event, tuple[str, float]] = {}
        self._polling: asyncio.Task[None] | None = None

    async def wait(self, job_id: str, seconds: float) -> None:
        """Waits until the job has ended, the time is up or the server stops. Holds no thread and no connection."""
        if self.closed:
            return
        ended = asyncio.Event()
        self._waiters[ended] = job_id, time.monotonic()
        if self._polling is None or self._polling.done():
            self._polling = asyncio.create_task(self._poll())
        try:
            with suppress(TimeoutError):
                await asyncio.wait_for(ended.wait(), seconds)
        finally:
            del self._waiters[ended]

    def close(self) -> None:
        self.closed = True
        for ended in self._waiters:
            ended.set()

    async def _poll(self) -> None:
        polls = count(1)
        while self._waiters:
            await asyncio.sleep(_POLL_SECONDS)
            since = time.monotonic() - _FRESH_SECONDS if next(polls) % _POLLS_PER_FULL_CHECK else -math.inf
            if not (waiters := {ended: job_id for ended, (job_id, began) in self._waiters.items() if began > since}):
                continue
            try:
                unfinished = await asyncio.to_thread(self._unfinished, list(set(waiters.values())))
            except SQLAlchemyError:  # the database may be back before the waiters' time is up
                await asyncio.sleep(0.5)
                continue
            for ended, job_id in waiters.items():
                if job_id not in unfinished:
                    ended.set()

    def _unfinished(self, ids: list[str]) -> set[str]:
        with self._database.reading() as db:
            batches = (ids[start : start + _IDS_PER_QUERY] for start in range(0, len(ids), _IDS_PER_QUERY))
            return {job_id for batch in batches for job_id in jobs.unfinished(db, batch)}
