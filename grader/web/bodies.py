"""Reading a request's body, within the limits of its route."""

from collections.abc import Iterable, Mapping

from fastapi import APIRouter
from fastapi.routing import APIRoute
from starlette.requests import ClientDisconnect, Request
from starlette.routing import compile_path
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.types import Message as AsgiMessage

from grader.grading.validation.structure import MAX_DEPTH, json_excess
from grader.messages import Message
from grader.service.errors import TooLarge
from grader.service.http.body_limits import FIELDS, BodyLimit, limit_of
from grader.web.failures import refused

_MAX_ESCAPES = 100_000
"""The most escapes such as `%20` in a URL-encoded form. Decoding takes over two hundred bytes for each."""


class WholeBody:
    """Reads and checks the body before any route runs: a slow client must never hold a database connection."""

    def __init__(self, app: ASGIApp, routers: Mapping[str, Iterable[APIRouter]], max_bytes: int) -> None:
        """`routers` are listed under their prefixes. `max_bytes` bounds the limit of every route."""
        self.app = app
        self._max_bytes = max_bytes
        self._special_routes = [
            (route.methods or (), compile_path(prefix + route.path)[0], limit)
            for prefix, listed in routers.items()
            for router in listed
            for route in router.routes
            if isinstance(route, APIRoute) and (limit := limit_of(route)) != FIELDS
        ]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        request = Request(scope, receive)
        try:
            unread: list[AsgiMessage] = [{"type": "http.request", "body": await self._read(request)}]
        except ClientDisconnect:
            return None
        except TooLarge as refusal:
            return await (await refused(request, refusal))(scope, receive, send)

        async def replay() -> AsgiMessage:
            return unread.pop() if unread else await receive()

        return await self.app(scope, replay, send)

    async def _read(self, request: Request) -> bytes:
        limit, body = self._limit(request.method, request.scope["path"]), bytearray()
        self._check_size(int(request.headers.get("content-length", 0)), limit)
        async for chunk in request.stream():
            body += chunk
            self._check_size(len(body), limit)
        whole = bytes(body)
        if "urlencoded" in request.headers.get("content-type", "").lower() and whole.count(b"%") > _MAX_ESCAPES:
            raise TooLarge(Message.of("request-too-large.escapes", most=_MAX_ESCAPES))
        match json_excess(whole, limit.max_values):  # whatever type it states: some routes read JSON under any
            case "values":
                raise TooLarge(Message.of("request-too-large.values", most=limit.max_values))
            case "depth":
                raise TooLarge(Message.of("request-too-large.depth", most=MAX_DEPTH))
        return whole

    def _limit(self, method: str, path: str) -> BodyLimit:
        found = (limit for methods, pattern, limit in self._special_routes if method in methods and pattern.match(path))
        return next(found, FIELDS)

    def _check_size(self, size: int, limit: BodyLimit) -> None:
        most = min(limit.max_bytes or self._max_bytes, self._max_bytes)
        if size > most:
            own_words = limit.refusal if most == limit.max_bytes else None
            raise TooLarge(own_words or Message.of("request-too-large.body", most=most))
