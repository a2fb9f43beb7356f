"""The base of every table, and column types that behave alike on SQLite and PostgreSQL."""

import json
import re
import secrets
import time
from datetime import UTC, datetime
from typing import Any, ClassVar, Literal

from sqlalchemy import DateTime, Dialect, Double, MetaData, Text, TypeDecorator
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

UNSTORABLE = re.compile("[\0\ud800-\udfff]")
"""The characters that cannot be stored: PostgreSQL holds no NUL in text, and UTF-8 has no lone surrogates."""


def now() -> datetime:
    return datetime.now(UTC)


def new_id() -> str:
    """A new id for a row. Ids cannot be guessed, and they sort by the time of making, so lists are paged by id."""
    return f"{time.time_ns() // 1000:014x}{secrets.token_hex(9)}"


def storable(text: str) -> str:
    return UNSTORABLE.sub("\N{REPLACEMENT CHARACTER}", text)


class SafeText(TypeDecorator[str]):
    """A text column that takes any Python string, by replacing what cannot be stored. Keep exact text as bytes."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        return None if value is None else storable(value)


_HALF_A_PAIR = re.compile(r"\\ud[89ab]..(?!\\ud[c-f])|(?<!\\ud[89ab]..)\\ud[c-f]|\\\\ud")
"""Finds what may be the escape of a lone surrogate in JSON."""


class Json(TypeDecorator[Any]):
    """JSON as text, which keeps the order of keys and takes `\\u0000`. What queries need gets a column of its own."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: Any, dialect: Dialect) -> str | None:
        if value is None:
            return None
        # ASCII, since one emoji would make Python hold each copy of a long text in four bytes a character.
        text = json.dumps(value, separators=(",", ":"))
        return storable(json.dumps(value, ensure_ascii=False)) if _HALF_A_PAIR.search(text) else text

    def process_result_value(self, value: str | None, dialect: Dialect) -> Any:
        return None if value is None else json.loads(value)


class Moment(TypeDecorator[datetime]):
    """An aware time, in UTC. SQLite would drop the zone without converting."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.astimezone(UTC)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is None:
            return None
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


class Row(DeclarativeBase):
    """The base class of every table. It adds an opaque id and the time at which the row was made."""

    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar = {
        str: SafeText,
        Literal: SafeText,
        float: Double,
        datetime: Moment,
        dict[str, Any]: Json,
        list[str]: Json,
    }

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id, sort_order=-2)
    created_at: Mapped[datetime] = mapped_column(default=now, sort_order=-1)
