"""The base classes and field types of request and response bodies."""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import Annotated, Generic, TypeVar

from fastapi import Depends, Query
from pydantic import AfterValidator, AwareDatetime, BaseModel, ConfigDict, Field, StringConstraints
from pydantic_core import PydanticCustomError

from grader.messages import Message
from grader.service.paging import Page, R, Window

Item = TypeVar("Item")

SLUG = r"^[A-Za-z0-9][A-Za-z0-9._-]*$"
CURSOR = r"^[0-9a-f]{32}$"
ONE_LINE = r"^[^\x00-\x1f\x7f]*$"


class In(BaseModel):
    """A request's body. An unknown key is refused: it is most likely a misspelt one."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Out(BaseModel):
    model_config = ConfigDict(from_attributes=True)


def rejected(message: Message) -> PydanticCustomError:
    """The error for a validator to raise, so that the cause is worded in the reader's language."""
    return PydanticCustomError("message", message.key, {"message": message})


def _in_reach(moment: datetime) -> datetime:
    if not 2000 <= moment.year < 3000:
        raise rejected(Message.of("bad-value.year"))
    return moment.astimezone(UTC)


Slug = Annotated[str, StringConstraints(max_length=100, pattern=SLUG)]
Line = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200, pattern=ONE_LINE)]
Limit = Annotated[int, Query(ge=1, le=500, description="The most items on a page.")]
Time = Annotated[AwareDatetime, AfterValidator(_in_reach)]


class Listing(Out, Generic[Item]):
    items: list[Item]
    next_cursor: str | None = Field(description="Pass it as `cursor` for the next page; null on the last.")


def listing(page: Page[R], show: Callable[[R], Item]) -> Listing[Item]:
    return Listing(items=[show(row) for row in page.rows], next_cursor=page.next_cursor)


async def _window(
    cursor: Annotated[str | None, Query(pattern=CURSOR, description="A page's `next_cursor`.")] = None,
    limit: Limit = Window.limit,
) -> Window:
    return Window(cursor, limit)


Paging = Annotated[Window, Depends(_window)]
