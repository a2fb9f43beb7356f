"""How long to wait before calling again a server that has failed."""

import re
from collections.abc import Sequence
from datetime import UTC, timedelta
from email.utils import parsedate_to_datetime

from grader.service.columns import now


def after(failures: int, schedule: Sequence[float]) -> timedelta:
    """The wait after this many failures. `schedule` has the seconds after each, and its last holds from then on."""
    return timedelta(seconds=schedule[min(failures, len(schedule)) - 1])


def retry_after(header: str, most: timedelta) -> timedelta:
    """The wait that a Retry-After header asks for, in seconds or as an HTTP date. Anything else asks for none."""
    if re.fullmatch(r"[0-9]+", header):
        return timedelta(seconds=min(float(header), most.total_seconds()))
    try:
        moment = parsedate_to_datetime(header)
        return max(timedelta(), min(moment.replace(tzinfo=moment.tzinfo or UTC) - now(), most))
    except (ValueError, OverflowError):
        return timedelta()
