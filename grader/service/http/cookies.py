"""The one place that names cookies and gives them their attributes."""

from datetime import timedelta
from typing import Literal

from starlette.requests import Request
from starlette.responses import Response

from grader.service.http.origin import origin

Cookie = Literal["session", "language", "theme"]

A_YEAR = timedelta(days=365)


def read(request: Request, cookie: Cookie) -> str | None:
    return request.cookies.get(_name(request, cookie))


def write(request: Request, response: Response, cookie: Cookie, value: str, lasts: timedelta | None = A_YEAR) -> None:
    """With `lasts=None`, until the browser closes."""
    max_age = None if lasts is None else int(lasts.total_seconds())
    response.set_cookie(
        _name(request, cookie), value, max_age, secure=_is_secure(request), httponly=True, samesite="lax"
    )


def clear(request: Request, response: Response, cookie: Cookie) -> None:
    write(request, response, cookie, "", timedelta(0))


def _name(request: Request, cookie: Cookie) -> str:
    """The prefix stops a neighbouring subdomain, of which a university has many, from planting the cookie."""
    return f"__Host-grader-{cookie}" if _is_secure(request) else f"grader-{cookie}"


def _is_secure(request: Request) -> bool:
    return request.scope["scheme"] == "https" or origin(request).startswith("https:")
