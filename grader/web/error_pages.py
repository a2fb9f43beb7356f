"""Failures as a person in a browser sees them."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote, urlencode

from fastapi import Request, Response
from fastapi.responses import RedirectResponse

from grader.service.pages.page import Renderer


async def mark_as_page(request: Request) -> None:
    request.state.is_page = True


def wants_a_page(request: Request) -> bool:
    """Whether to answer a failure with a page: for a page's route, or a browser at any address outside the API."""
    if request.scope["path"].startswith(("/api/", "/healthz", "/readyz")):
        return False
    return hasattr(request.state, "is_page") or "text/html" in request.headers.get("accept", "")


def error_page(request: Request, details: Mapping[str, Any], headers: Mapping[str, str]) -> Response:
    """The page for a failure, from the problem details that the API would give, or a redirect to sign in."""
    status = details["status"]
    if status == 401 and request.method == "GET" and "authorization" not in request.headers:
        query = request.scope["query_string"].decode("latin-1")
        here = quote(request.scope["path"], errors="replace") + (f"?{query}" if query else "")
        return RedirectResponse("/sign-in" if here == "/" else f"/sign-in?{urlencode({'next': here})}", 303)
    response = Renderer(request).render("web/error.html", status_code=status, membership=None, **details)
    response.headers.update(headers)
    return response
