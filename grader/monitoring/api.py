from hmac import compare_digest
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response
from fastapi.concurrency import run_in_threadpool
from prometheus_client import CONTENT_TYPE_LATEST

from grader.accounts.guards import Admin, identify
from grader.messages import Message
from grader.monitoring.prometheus import exposition
from grader.monitoring.status import StatusOut, status
from grader.service.errors import Forbidden, Unauthenticated
from grader.service.http.runtime import CurrentRuntime
from grader.service.http.transaction import Db, Tx

router = APIRouter(tags=["Administration"])
metrics_router = APIRouter(tags=["Health"])


async def _broker_answers(tx: Tx) -> bool | None:
    if (broker := tx.runtime.broker) is None:
        return None
    async with tx.paused():
        return await run_in_threadpool(broker.answers)


BrokerAnswers = Annotated[bool | None, Depends(_broker_answers)]


def _scraper(request: Request, runtime: CurrentRuntime, db: Db) -> None:
    token, sent = runtime.settings.metrics_token, request.headers.get("authorization", "")
    if token and compare_digest(sent.encode(), f"Bearer {token}".encode()):
        return
    if (user := identify(request, db)) is None:
        raise Unauthenticated(Message.of("unauthenticated.no-token"))
    if not user.is_admin:
        raise Forbidden(Message.of("admins-only"))


@router.get("/status")
def read_status(_: Admin, broker: BrokerAnswers, db: Db) -> StatusOut:
    """Processes, queues, deliveries and grading times of the whole installation. For admins."""
    return status(db, broker)


@metrics_router.get(
    "/metrics",
    dependencies=[Depends(_scraper)],
    response_class=Response,
    responses={200: {"content": {"text/plain": {}}}},
)
def read_metrics(broker: BrokerAnswers, db: Db) -> Response:
    """For Prometheus. The bearer token is GRADER_METRICS_TOKEN, or an admin's."""
    return Response(exposition(db, broker), media_type=CONTENT_TYPE_LATEST)
