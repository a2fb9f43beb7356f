"""A request's body."""

from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.types import Message as AsgiMessage

from grader.messages import Message
from grader.service.errors import TooLarge
from grader.web.failures import refused


class WholeBody:
    """Reads the body, up to a limit, before any route runs: a slow client must never hold a database connection."""

    def __init__(self, app: ASGIApp, most_bytes: int) -> None:
        self.app = app
        self.most_bytes = most_bytes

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
        self._allow(int(request.headers.get("content-length", 0)))
        body = bytearray()
        async for chunk in request.stream():
            body += chunk
            self._allow(len(body))
        return bytes(body)

    def _allow(self, size: int) -> None:
        if size > self.most_bytes:
            raise TooLarge(Message.of("request-too-large.body", most=self.most_bytes))
