"""Times in a course's time zone, where each year one hour may be skipped and one repeated."""

from datetime import UTC, datetime, timedelta
from typing import Literal
from zoneinfo import ZoneInfo

from grader.messages import Message

RepeatedHour = Literal["first", "second"]


def instant(time: datetime, zone: str, repeated_hour: RepeatedHour | None = None) -> datetime | Message:
    """The moment that a time means, or why it means none or two. One with no offset is read in the zone."""
    if time.tzinfo is not None:
        return time
    first, second = (time.replace(tzinfo=ZoneInfo(zone), fold=fold) for fold in (0, 1))
    early, late = first.astimezone(UTC), second.astimezone(UTC)
    if early > late:
        return Message.of("skipped-time", time=f"{time:%H:%M}", zone=zone)
    if early < late and repeated_hour is None:
        offsets = {"first": first.isoformat()[-6:], "second": second.isoformat()[-6:]}
        return Message.of("repeated-time", time=f"{time:%H:%M}", zone=zone, **offsets)
    return late if repeated_hour == "second" else early


def last_moment(deadline: datetime) -> datetime:
    """The last moment that is still in time. A deadline of 23:59 includes that minute; one with seconds is exact."""
    return deadline if deadline.second or deadline.microsecond else deadline.replace(second=59, microsecond=999_999)


def on_the_clock(moment: datetime, zone: str) -> datetime:
    return moment.astimezone(ZoneInfo(zone)).replace(tzinfo=None)


def shifted(moment: datetime, days: int, zone: str) -> datetime:
    """The same time on the clock, some days on. Of a repeated time the later is taken; a skipped one moves ahead."""
    time = on_the_clock(moment, zone) + timedelta(days=days)
    return max(time.replace(tzinfo=ZoneInfo(zone), fold=fold).astimezone(UTC) for fold in (0, 1)) if days else moment
