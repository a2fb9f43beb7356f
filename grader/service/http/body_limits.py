"""How large a route's body may be.

A route that says nothing gets `FIELDS`, or `FILES` if it has an `UploadFile` parameter. Any other states its limit:

    @router.put("/draft")
    @takes(ANSWER)
    def save_draft(...): ...
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from fastapi import params
from fastapi.routing import APIRoute

from grader.grading.loading import MAX_PROBLEM_BYTES, MAX_PROBLEM_VALUES
from grader.messages import Message
from grader.notation.limits import MAX_ANSWER_BYTES

Endpoint = TypeVar("Endpoint", bound=Callable[..., Any])


@dataclass(frozen=True)
class BodyLimit:
    max_bytes: int | None
    """The largest body. GRADER_MAX_BODY_BYTES bounds every limit, and is the only bound if this is None."""
    max_values: int = 2_500
    """The most values in a JSON body, counting the entries of its objects and the items of its lists."""
    refusal: Message | None = None
    """What to say of a body past `max_bytes`, if the route knows better than the general words."""


FIELDS = BodyLimit(128_000)
FILES = BodyLimit(None)

# Escaping in JSON or in a form makes a text up to three times as long.
ANSWER = BodyLimit(3 * MAX_ANSWER_BYTES + 128_000, 5_000, Message.of("request-too-large.answer", most=MAX_ANSWER_BYTES))
PROBLEM = BodyLimit(2 * MAX_PROBLEM_BYTES + 128_000, MAX_PROBLEM_VALUES)

_DECLARED: dict[Callable[..., Any], BodyLimit] = {}


def takes(limit: BodyLimit) -> Callable[[Endpoint], Endpoint]:
    """A decorator that gives a route's function its limit."""

    def declare(endpoint: Endpoint) -> Endpoint:
        _DECLARED[endpoint] = limit
        return endpoint

    return declare


def limit_of(route: APIRoute) -> BodyLimit:
    has_file = any(isinstance(field.field_info, params.File) for field in route.dependant.body_params)
    return _DECLARED.get(route.endpoint, FILES if has_file else FIELDS)
