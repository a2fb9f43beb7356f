"""Lists, a page at a time. A cursor is the id of the last row shown, so a page costs the same at any depth."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from sqlalchemy import Select
from sqlalchemy.orm import Session

from grader.service.columns import Row

R = TypeVar("R", bound=Row)
T = TypeVar("T")


@dataclass(frozen=True)
class Window:
    cursor: str | None = None
    limit: int = 100


@dataclass(frozen=True)
class Page(Generic[R]):
    rows: Sequence[R]
    next_cursor: str | None


def page(db: Session, query: Select[R], window: Window, *, newest_first: bool = False) -> Page[R]:
    key = query.column_descriptions[0]["entity"].id
    if window.cursor is not None:
        query = query.where(key < window.cursor if newest_first else key > window.cursor)
    rows = db.scalars(query.order_by(key.desc() if newest_first else key).limit(window.limit + 1)).all()
    shown = rows[: window.limit]
    return Page(shown, shown[-1].id if len(rows) > window.limit else None)


def page_of_list(items: Sequence[T], window: Window) -> tuple[Sequence[T], str | None]:
    """A page of a list that is in another order than that of ids, and the next cursor, which here is a position."""
    start = int(window.cursor or "0", 16)
    end = start + window.limit
    return items[start:end], f"{end:032x}" if end < len(items) else None
