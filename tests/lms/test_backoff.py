from datetime import timedelta
from email.utils import format_datetime

import pytest

from grader.lms.backoff import retry_after
from grader.service.columns import now

DAY = timedelta(days=1)


def test_retry_after_is_seconds_or_a_date_up_to_a_limit():
    assert retry_after("120", DAY) == timedelta(minutes=2)
    in_an_hour = format_datetime(now() + timedelta(hours=1), usegmt=True)
    assert retry_after(in_an_hour, DAY).total_seconds() == pytest.approx(3600, abs=60)
    assert retry_after("9" * 5000, DAY) == retry_after("Fri, 31 Dec 9999 23:59:59 -0000", DAY) == DAY
    assert not any(retry_after(header, DAY) for header in ["", "soon", "-5", "²", "Sun, 06 Nov 1994 08:49:37 GMT"])
