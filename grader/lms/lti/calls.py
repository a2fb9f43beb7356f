"""Making one request to a platform, and wording its failure."""

import re
from datetime import timedelta
from typing import Any, TypeVar

import httpx
from pydantic import BaseModel, ValidationError

from grader.lms import backoff
from grader.lms.lti.claims import one_line
from grader.messages import Message
from grader.service import outbound

Shape = TypeVar("Shape", bound=BaseModel)

CALL_SECONDS = 15
_LONGEST_PAUSE = timedelta(hours=1)
_PAUSE_WHEN_THROTTLED = timedelta(seconds=5)


class LmsError(Exception):
    """A call that failed. `status` is set if the platform refused this very request, and so may take another."""

    def __init__(self, message: Message, status: int | None = None, retry_after: timedelta = timedelta()) -> None:
        super().__init__(message.key)
        self.message, self.status, self.retry_after = message, status, retry_after


def call(http: httpx.Client, method: str, url: str, **options: Any) -> httpx.Response:
    """Makes a request and returns its successful response, or raises `LmsError`."""
    try:
        response = http.request(method, url, **options)
    except outbound.Unreachable as error:
        raise LmsError(error.message) from None
    except UnicodeError:  # a token that no header can hold
        raise LmsError(Message.of("lti-trouble.unreadable", host=httpx.URL(url).host)) from None
    if response.is_success:
        return response
    status = response.status_code
    wait = backoff.retry_after(response.headers.get("retry-after", ""), _LONGEST_PAUSE)
    if status == 429 or (status == 403 and "rate limit exceeded" in response.text[:5000].lower()):  # Canvas's is 403
        raise LmsError(Message.of("lti-trouble.throttled", status=status), retry_after=wait or _PAUSE_WHEN_THROTTLED)
    if status >= 500 or status == 408:
        raise LmsError(Message.of("lti-trouble.down", status=status), retry_after=wait)
    raise LmsError(Message.of("lti-trouble.refused", status=status, said=_said(response)), status)


def _said(response: httpx.Response) -> str:
    """The platform's own words for a refusal, from the usual places in JSON. A page of HTML says nothing short."""
    text = "" if "html" in response.headers.get("content-type", "") else response.text[:5000]
    worded = (re.search(rf'"{key}"\s*:\s*"([^"\\]+)"', text) for key in ("error_description", "message", "error"))
    return one_line(next((found[1] for found in worded if found), text)) or response.reason_phrase


def parsed(response: httpx.Response, shape: type[Shape]) -> Shape:
    try:
        return shape.model_validate_json(response.content)
    except ValidationError:
        raise LmsError(Message.of("lti-trouble.unreadable", host=response.url.host)) from None


def fetch(http: httpx.Client, method: str, url: str, shape: type[Shape], **options: Any) -> Shape:
    return parsed(call(http, method, url, **options), shape)
