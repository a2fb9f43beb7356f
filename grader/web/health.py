"""The health routes, for load balancers and containers."""

from typing import Literal

from fastapi import APIRouter
from fastapi.concurrency import run_in_threadpool

from grader.messages import Message
from grader.service import heartbeats
from grader.service.errors import Unavailable
from grader.service.http.schemas import Out
from grader.service.http.transaction import Tx
from grader.web.failures import DOCUMENTED

router = APIRouter(tags=["Health"], responses=DOCUMENTED)


class HealthOut(Out):
    status: Literal["ok"] = "ok"


@router.get("/healthz")
async def alive() -> HealthOut:
    """200 while the web process is alive."""
    return HealthOut()


@router.get("/readyz")
async def ready(tx: Tx) -> HealthOut:
    """200 when submissions can be both taken and graded; otherwise 503, naming what is missing."""
    if not await tx.run(heartbeats.alive, "worker"):
        raise Unavailable(Message.of("no-worker"))
    if not await tx.run(heartbeats.alive, "scheduler"):
        raise Unavailable(Message.of("no-scheduler"))
    if broker := tx.runtime.broker:
        async with tx.paused():
            if not await run_in_threadpool(broker.answers):
                raise Unavailable(Message.of("broker-unavailable"))
    return HealthOut()
