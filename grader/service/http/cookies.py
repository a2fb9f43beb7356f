"""The one place that names cookies and gives them their attributes.

Inside an LMS's frame a browser keeps only partitioned cookies. Those have names of their own, and are read first.
"""

import re
from datetime import timedelta
from typing import Literal

from starlette.requests import Request
from starlette.responses import Response

from grader.service.http.origin import origin

Cookie = Literal["session", "known", "language", "theme", "ancestors"]

A_YEAR = timedelta(days=365)

_ORIGINS = re.compile(r"https?://[\w.:\[\]-]+( https?://[\w.:\[\]-]+)*", re.ASCII)


def read(request: Request, cookie: Cookie) -> str | None:
    """A cookie's value.

    A frame's counts only while `write` would replace it: an LMS on our site shares our partition.
    """
    framed = request.cookies.get(_name(request, f"framed-{cookie}")) if frame_ancestors(request) else None
    return framed or request.cookies.get(_name(request, cookie))


def write(request: Request, response: Response, cookie: Cookie, value: str, lasts: timedelta | None = A_YEAR) -> None:
    """Sets a cookie. With `lasts=None`, it lasts until the browser closes."""
    if frame_ancestors(request):
        return _write_partitioned(request, response, f"framed-{cookie}", value, lasts)
    max_age = None if lasts is None else int(lasts.total_seconds())
    response.set_cookie(
        _name(request, cookie), value, max_age, secure=_is_secure(request), httponly=True, samesite="lax"
    )
    return None


def clear(request: Request, response: Response, cookie: Cookie) -> None:
    write(request, response, cookie, "", timedelta(0))


def enter_frame(request: Request, response: Response, ancestors: str) -> None:
    """Lets these origins frame our pages from this response on, but only where the browser is inside their frame."""
    request.state.framed_by = ancestors
    write(request, response, "ancestors", ancestors, None)


def frame_ancestors(request: Request) -> str | None:
    ancestors = getattr(request.state, "framed_by", None) or request.cookies.get(_name(request, "framed-ancestors"), "")
    return ancestors if _ORIGINS.fullmatch(ancestors) else None


def read_launch(request: Request, state: str) -> str | None:
    return request.cookies.get(_name(request, f"launch-{state}"))


def write_launch(request: Request, response: Response, state: str, value: str, lasts: timedelta, framed: bool) -> None:
    """Sets an LTI login's cookie, which must come back with another site's POST. Over HTTP that rules out SameSite."""
    if framed or _is_secure(request):
        _write_partitioned(request, response, f"launch-{state}", value, lasts)
    else:
        max_age = int(lasts.total_seconds())
        response.set_cookie(_name(request, f"launch-{state}"), value, max_age, httponly=True, samesite=None)


def _write_partitioned(request: Request, response: Response, name: str, value: str, lasts: timedelta | None) -> None:
    """Sets a partitioned cookie. Before Python 3.14, Starlette cannot write that attribute."""
    max_age = None if lasts is None else int(lasts.total_seconds())
    response.set_cookie(_name(request, name), value, max_age, secure=True, httponly=True, samesite="none")
    header, written = response.raw_headers[-1]
    response.raw_headers[-1] = header, written + b"; Partitioned"


def _name(request: Request, cookie: str) -> str:
    """A cookie's full name. The prefix stops a neighbouring subdomain, as a university has many, from planting it."""
    return f"__Host-grader-{cookie}" if _is_secure(request) else f"grader-{cookie}"


def _is_secure(request: Request) -> bool:
    return request.scope["scheme"] == "https" or origin(request).startswith("https:")
