"""What is done for every request."""

from starlette.datastructures import MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.types import Message as AsgiMessage

from grader.messages import Message
from grader.service.errors import TooLarge
from grader.service.http import cookies
from grader.service.http.policy import content_policy
from grader.web.failures import refused

_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": content_policy(),
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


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


class SecurityHeaders:
    """Strict defaults. A response that sets one of these headers itself keeps its own.

    Pages may be framed only by the LMS that launched them, or by those in a route's `request.state.frame_ancestors`.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def stamped(message: AsgiMessage) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                request = Request(scope)
                if ancestors := getattr(request.state, "frame_ancestors", None) or cookies.frame_ancestors(request):
                    headers.setdefault("Content-Security-Policy", content_policy(frame_ancestors=ancestors))
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        await self.app(scope, receive, stamped)
