from datetime import UTC, datetime

import pytest

from grader.assignments.clock import instant, on_the_clock, shifted

at = datetime.fromisoformat


@pytest.mark.parametrize(
    ("zone", "time", "which", "meant"),
    [
        ("America/New_York", "2024-07-01T23:59", None, "2024-07-02T03:59Z"),
        ("America/New_York", "2024-11-03T01:30", "first", "2024-11-03T05:30Z"),
        ("America/New_York", "2024-11-03T01:30", "second", "2024-11-03T06:30Z"),
        ("America/New_York", "2024-11-03T01:30-05:00", "first", "2024-11-03T06:30Z"),
        ("America/Santiago", "2024-04-06T23:59", "second", "2024-04-07T03:59Z"),
    ],
)
def test_a_time_is_read_on_the_courses_clock(zone, time, which, meant):
    assert instant(at(time), zone, which) == at(meant)


@pytest.mark.parametrize(
    ("zone", "time", "which", "code"),
    [
        ("America/Santiago", "2024-09-08T00:00", "first", "skipped-time"),
        ("Australia/Lord_Howe", "2024-10-06T02:15", None, "skipped-time"),
        ("America/Santiago", "2024-04-06T23:59", None, "repeated-time"),
    ],
)
def test_a_time_that_means_no_moment_or_two_is_never_guessed(zone, time, which, code):
    assert instant(at(time), zone, which).code == code


def test_a_shifted_deadline_keeps_its_hour_and_never_falls_early():
    zone, start = "America/New_York", datetime(2024, 3, 3, 7, 30, tzinfo=UTC)
    assert [f"{on_the_clock(shifted(start, days, zone), zone):%d %H:%M}" for days in (0, 7, 14)] == [
        "03 02:30",
        "10 03:30",
        "17 02:30",
    ]
    assert shifted(at("2024-10-27T01:30-04:00"), 7, zone) == at("2024-11-03T01:30-05:00")
