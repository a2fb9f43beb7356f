"""Every failure as RFC 9457 problem details, in the reader's language."""

import json
from collections.abc import Callable, Coroutine, Mapping, Sequence
from typing import Any

import structlog
from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from sqlalchemy.exc import OperationalError, TimeoutError
from starlette.exceptions import HTTPException
from starlette.routing import Match, Mount

from grader.grading.errors import Cause, ProblemError
from grader.messages import Message, catalogue
from grader.service.columns import storable
from grader.service.errors import Refusal, TooMany
from grader.service.http.language import language
from grader.web.error_pages import error_page, wants_a_page
from grader.web.validation import cause_of

MEDIA_TYPE = "application/problem+json"

_METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
_STATUS_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "5"}}

_SCHEMA = {
    "title": "ProblemDetails",
    "type": "object",
    "required": ["type", "title", "status", "detail", "code", "causes"],
    "properties": {
        "type": {"type": "string"},
        "title": {"type": "string"},
        "status": {"type": "integer"},
        "detail": {"type": "string", "description": "For people; it may change."},
        "code": {"type": "string", "description": "For programs."},
        "causes": {"type": "array", "items": {"type": "object"}, "description": "Each has `field`, `code` and `text`."},
    },
}
DOCUMENTED: dict[int | str, dict[str, Any]] = {
    "default": {"description": "RFC 9457 problem details", "content": {MEDIA_TYPE: {"schema": _SCHEMA}}}
}

log = structlog.get_logger(__name__)


def problem_details(
    request: Request,
    status: int,
    message: Message,
    causes: Sequence[Cause] = (),
    headers: Mapping[str, str] | None = None,
    members: Mapping[str, str] | None = None,
) -> Response:
    lang, title = language(request), f"http-status.{status}"
    details = {
        "type": "about:blank",
        "title": Message(title if title in catalogue() else "http-status.400").text(lang),
        "status": status,
        "detail": message.text(lang),
        "code": message.code,
        "causes": [cause.to_dict(lang) for cause in causes],
        **(members or {}),
    }
    all_headers = {"Content-Language": lang, **_STATUS_HEADERS.get(status, {}), **(headers or {})}
    if wants_a_page(request):
        return error_page(request, details, all_headers)
    return Response(storable(json.dumps(details, ensure_ascii=False)), status, all_headers, MEDIA_TYPE)


async def refused(request: Request, refusal: Refusal) -> Response:
    headers = {"Retry-After": str(refusal.retry_after_seconds)} if isinstance(refusal, TooMany) else None
    return problem_details(request, refusal.status, refusal.message, refusal.causes, headers, refusal.members)


async def _bad_problem(request: Request, error: ProblemError) -> Response:
    return problem_details(request, 422, Message.of("invalid-problem"), error.causes)


async def _bad_fields(request: Request, error: RequestValidationError) -> Response:
    return problem_details(request, 422, Message.of("invalid-request"), [cause_of(f) for f in error.errors()[:50]])


async def _unrouted(request: Request, error: HTTPException) -> Response:
    if error.status_code == 405:
        allow = {"Allow": ", ".join(method for method in _METHODS if _is_routed(request, method))}
        return problem_details(request, 405, Message.of("method-not-allowed", method=request.method), headers=allow)
    nothing = Message.of("web-page.error.no-page") if wants_a_page(request) else Message.of("not-found.route")
    message = nothing if error.status_code == 404 else Message.of("malformed-request")
    return problem_details(request, error.status_code, message, headers=error.headers)


def _is_routed(request: Request, method: str) -> bool:
    """Whether the request's path has a route for this method. Starlette would look only at the path's first route."""
    scope = {"type": "http", "path": request.scope["path"], "method": method, "headers": []}
    found = [route for route in request.app.routes if route.matches(scope)[0] == Match.FULL]
    return any(method == "GET" or not isinstance(route, Mount) for route in found)


async def _database_away(request: Request, error: Exception) -> Response:
    log.warning("database unavailable", reason=str(error).splitlines()[0])
    return problem_details(request, 503, Message.of("database-unavailable"))


async def _our_fault(request: Request, error: Exception) -> Response:
    """Answers an unexpected exception with a 500. The server logs it once this has been sent."""
    return problem_details(request, 500, Message.of("server-fault"))


HANDLERS: dict[int | type[Exception], Callable[[Request, Any], Coroutine[Any, Any, Response]]] = {
    Refusal: refused,
    ProblemError: _bad_problem,
    RequestValidationError: _bad_fields,
    HTTPException: _unrouted,
    OperationalError: _database_away,
    TimeoutError: _database_away,
    Exception: _our_fault,
}
