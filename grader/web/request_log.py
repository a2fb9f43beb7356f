"""Timing and logging each request. Some addresses hold a secret, so only the route's pattern is ever noted."""

import logging
import time

import structlog
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from grader.service import metrics

_METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE")

log = structlog.get_logger(__name__)


class RequestLog:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        started, status = time.monotonic(), None

        async def noted(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            await self.app(scope, receive, noted)
        except Exception:
            status = 500
            raise
        finally:
            if status is not None:
                _note(scope, status, time.monotonic() - started)


def _note(scope: Scope, status: int, seconds: float) -> None:
    method = scope["method"] if scope["method"] in _METHODS else "other"
    metrics.REQUESTS.add(seconds, method, f"{status // 100}xx")
    level = logging.WARNING if status >= 500 else logging.DEBUG
    if logging.getLogger(__name__).isEnabledFor(level):
        route = getattr(scope.get("route"), "path", None)
        log.log(level, "request", method=method, route=route, status=status, seconds=round(seconds, 3))
