"""Texts, times and numbers as the reader of the page that is being rendered expects them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from zoneinfo import ZoneInfo

from babel.dates import format_datetime
from babel.numbers import format_decimal, format_percent
from markupsafe import Markup

from grader.messages import Message, Param, catalogue
from grader.service.columns import now

_NOTHING = "—"
_TIME_PATTERNS = {
    "en": {"this year": "EEE, MMM d, h:mm a", "another": "MMM d, y, h:mm a"},
    "es": {"this year": "EEE d MMM, HH:mm", "another": "d MMM y, HH:mm"},
}


@dataclass(frozen=True)
class Locale:
    lang: str
    time_zone: str


_reader: ContextVar[Locale] = ContextVar("reader")
"""The language and time zone of the page being rendered. An imported macro could not see them in its context."""


@contextmanager
def read_by(reader: Locale) -> Iterator[None]:
    token = _reader.set(reader)
    try:
        yield
    finally:
        _reader.reset(token)


def t(key: str, /, **params: Param) -> str:
    """A text of the catalogue. With `count=1`, the text `KEY.one` if there is one."""
    if params.get("count") == 1 and f"{key}.one" in catalogue():
        key = f"{key}.one"
    return Message(key, params).text(_reader.get().lang)


def texts_under(prefixes: Iterable[str]) -> dict[str, str]:
    """The catalogue's texts under these prefixes, for scripts, which fill in the parameters themselves."""
    return _texts_under(tuple(prefixes), _reader.get().lang)


@cache
def _texts_under(prefixes: tuple[str, ...], lang: str) -> dict[str, str]:
    starts = tuple(f"{prefix}." for prefix in prefixes)
    return {key: entry[lang] for key, entry in catalogue().items() if f"{key}.".startswith(starts)}


def when(moment: datetime | None, time_zone: str | None = None) -> str:
    """A `<time>` element, in the course's zone unless another is given, with that zone's offset from UTC.

    An offset is shown because abbreviations such as CST are ambiguous. The tooltip has the zone's name.
    """
    if moment is None:
        return _NOTHING
    reader = _reader.get()
    zone = ZoneInfo(time_zone or reader.time_zone)
    local = moment.astimezone(zone)
    pattern = _TIME_PATTERNS[reader.lang]["this year" if local.year == now().astimezone(zone).year else "another"]
    shown = f"{format_datetime(local, pattern, tzinfo=zone, locale=reader.lang)} {_offset(local)}"
    return Markup('<time datetime="{}" title="{}">{}</time>').format(local.isoformat(timespec="seconds"), zone, shown)


def _offset(local: datetime) -> str:
    """A time's offset as text, such as UTC, UTC−5 or UTC+5:30."""
    sign, hours, minutes = (text := f"{local:%z}")[0].replace("-", "−"), int(text[1:3]), int(text[3:5])
    return f"UTC{sign}{hours}:{minutes:02}" if minutes else f"UTC{sign}{hours}" if hours else "UTC"


def percent(fraction: float | None) -> str:
    """A fraction as a percentage: 0.875 is 87.5%. Only 1 is shown as 100%."""
    if fraction is None:
        return _NOTHING
    return format_percent(min(fraction, 0.999) if fraction < 1 - 1e-9 else fraction, "0.#%", _reader.get().lang)


def number(value: float | None) -> str:
    """A number as text, with two decimals at most."""
    return _NOTHING if value is None else format_decimal(value, "#,##0.##", _reader.get().lang)
