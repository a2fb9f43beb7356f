"""The headers of every response."""

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.types import Message as AsgiMessage

from grader.service.http import cookies
from grader.service.http.policy import content_policy

_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": content_policy(),
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class SecurityHeaders:
    """Middleware that adds strict default headers. A response that sets one of these headers itself keeps its own.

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
