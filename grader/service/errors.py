"""The exceptions by which a rule refuses a request.

The web layer turns a `Refusal` into problem details, in the reader's language.
"""

from collections.abc import Mapping, Sequence
from typing import ClassVar, TypeVar

from grader.grading.errors import Cause
from grader.messages import Message

T = TypeVar("T")


class SetupError(Exception):
    """The service cannot start as it is set up. The text tells the operator why, and what to try."""


class Refusal(Exception):
    """A request that is not carried out. Its transaction is rolled back."""

    status: ClassVar[int]

    def __init__(self, message: Message, causes: Sequence[Cause] = ()) -> None:
        super().__init__(message.key)
        self.message = message
        self.causes = tuple(causes)
        self.members: Mapping[str, str] = {}
        """What its problem details hold besides the usual."""


class Malformed(Refusal):
    status = 400


class Unauthenticated(Refusal):
    status = 401


class Forbidden(Refusal):
    status = 403


class NotFound(Refusal):
    """The thing does not exist, or the caller may not know that it does."""

    status = 404


class Conflict(Refusal):
    status = 409


class TooLarge(Refusal):
    status = 413


class Invalid(Refusal):
    status = 422

    @classmethod
    def field(cls, field: str, message: Message) -> "Invalid":
        return cls(Message.of("invalid-request"), [Cause(field, message)])


class TooMany(Refusal):
    status = 429

    def __init__(self, message: Message, retry_after_seconds: int) -> None:
        super().__init__(message)
        self.retry_after_seconds = retry_after_seconds


class Unavailable(Refusal):
    status = 503


def or_not_found(found: T | None, message: Message) -> T:
    """What a lookup found. If that is None, it raises NotFound with this message."""
    if found is None:
        raise NotFound(message)
    return found
