"""One transaction a request, committed before the response is sent. A GET's transaction only reads.

A plain route asks for `Db`. A route that waits is `async`, asks for `Tx`, and does its database work in `tx.run`.
"""

import asyncio
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Annotated, Any, Concatenate, ParamSpec, TypeVar

from anyio import CancelScope
from fastapi import Depends, Request
from fastapi.concurrency import run_in_threadpool
from sqlalchemy import delete
from sqlalchemy.orm import Session

from grader.messages import Message
from grader.service import heartbeats
from grader.service.errors import Invalid, Unavailable
from grader.service.http import cookies
from grader.service.http.runtime import CurrentRuntime, Runtime
from grader.service.jobs import Job, JobKind, Lane, Payload, enqueue

P = ParamSpec("P")
T = TypeVar("T")

_LONGEST_QUEUE_SECONDS = 120
_WORKER_START_SECONDS = 20


class Transaction:
    def __init__(self, runtime: Runtime, credential: str | None, *, writes: bool) -> None:
        self.runtime = runtime
        self.db = runtime.database.session(writes=writes)
        self._gates = runtime.gates(credential, writes=writes)
        self._passed: list[asyncio.Semaphore] = []

    async def run(self, rule: Callable[Concatenate[Session, P], T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        """Call a function of the session, off the event loop."""
        return await run_in_threadpool(rule, self.db, *args, **kwargs)

    async def run_and_commit(
        self, rule: Callable[Concatenate[Session, P], T], /, *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Calls a function of the session and commits, in one visit to a thread."""

        def both() -> T:
            outcome = rule(self.db, *args, **kwargs)
            self.db.commit()
            return outcome

        return await run_in_threadpool(both)

    @asynccontextmanager
    async def paused(self) -> AsyncIterator[None]:
        """Commit, and hold no connection or lock during the block. Rows are read afresh afterwards."""
        await self.commit()
        self._leave()
        yield
        self.db.expire_all()
        await self.enter()

    async def wait_for(self, job_id: str, seconds: float) -> None:
        async with self.paused():
            await self.runtime.watcher.wait(job_id, seconds)

    async def ask(
        self, kind: JobKind[Payload], payload: Payload, *, owner: str, lane: Lane = Lane.INTERACTIVE, effort: float = 1
    ) -> dict[str, Any]:
        """Have a worker do a job that stores nothing, and return its output. The transaction is paused meanwhile."""
        seconds = self.runtime.settings.seconds_for(effort)
        job_id = (await self.run(enqueue, kind, payload, lane=lane, owner=owner, time_limit=seconds)).id
        deadline = time.monotonic() + _LONGEST_QUEUE_SECONDS + kind.tries * seconds
        while True:
            await self.wait_for(job_id, _WORKER_START_SECONDS)
            hopeless = self.runtime.watcher.closed or time.monotonic() > deadline
            if hopeless or not await self.run(_worth_waiting, job_id):
                break
        job = await self.run(_collect, job_id)
        if job is not None and job.output is not None:
            return job.output
        await self.commit()
        if job is not None and job.failure in ("time", "memory"):
            raise Invalid(Message.of("too-much-work"))
        raise Unavailable(Message.of("job-failed") if job and job.status == "done" else Message.of("no-worker"))

    async def enter(self) -> None:
        for gate in self._gates:
            await gate.acquire()
            self._passed.append(gate)

    async def commit(self) -> None:
        if self.db.in_transaction():
            await run_in_threadpool(self.db.commit)
        if self.db.info.pop("enqueued", False) and self.runtime.wake:
            self.runtime.wake()

    async def close(self) -> None:
        try:
            if self.db.in_transaction():
                with CancelScope(shield=True):
                    await run_in_threadpool(self.db.close)
        finally:
            self._leave()

    def _leave(self) -> None:
        while self._passed:
            self._passed.pop().release()


def _worth_waiting(db: Session, job_id: str) -> bool:
    job = db.get(Job, job_id)
    return job is not None and job.status != "done" and heartbeats.alive(db, "worker") > 0


def _collect(db: Session, job_id: str) -> Job | None:
    return db.scalar(delete(Job).where(Job.id == job_id).returning(Job).execution_options(populate_existing=True))


async def _transaction(request: Request, runtime: CurrentRuntime) -> AsyncIterator[Transaction]:
    credential = request.headers.get("authorization") or cookies.read(request, "session") or None
    transaction = Transaction(runtime, credential, writes=request.method not in ("GET", "HEAD"))
    try:
        await transaction.enter()
        yield transaction
        await transaction.commit()
    finally:
        await transaction.close()


Tx = Annotated[Transaction, Depends(_transaction, scope="function")]


async def _session(transaction: Tx) -> Session:
    return transaction.db


Db = Annotated[Session, Depends(_session)]
