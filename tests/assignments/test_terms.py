from datetime import UTC, datetime, timedelta

import pytest

from grader.assignments.tables import Assignment, Extension
from grader.assignments.terms import Terms

DUE = datetime(2030, 3, 1, tzinfo=UTC)
DAY, INSTANT = timedelta(days=1), timedelta(microseconds=1)
LAST = DUE + timedelta(minutes=1) - INSTANT
"""The last moment of the minute that DUE names."""


@pytest.mark.parametrize(
    ("late_by", "lost"), [(-DAY, 0), (timedelta(), 0), (INSTANT, 0.4), (DAY, 0.4), (DAY + INSTANT, 0.8), (9 * DAY, 1)]
)
def test_the_penalty_grows_by_days_begun_and_stops_at_everything(late_by, lost):
    assert Terms(Assignment(due_at=DUE, late_penalty=0.4)).penalty(LAST + late_by) == lost


def test_an_extension_past_the_closing_time_moves_it():
    assignment = Assignment(due_at=DUE, late_penalty=0.1, closes_at=DUE + 2 * DAY)
    assert Terms(assignment, Extension(due_at=DUE + DAY)).closes_at == DUE + 2 * DAY
    assert Terms(assignment, Extension(due_at=DUE + 5 * DAY)).closes_at == DUE + 5 * DAY


@pytest.mark.parametrize(
    ("timing", "shown"),
    [("immediately", [1, 1, 1]), ("after-due", [0, 1, 1]), ("after-close", [0, 0, 1]), ("never", [0, 0, 0])],
)
def test_feedback_waits_for_its_time(timing, shown):
    terms = Terms(Assignment(due_at=DUE, late_penalty=0, closes_at=DUE + DAY, feedback="trace", feedback_timing=timing))
    assert [terms.feedback(at) == "trace" for at in (LAST, LAST + DAY, LAST + DAY + INSTANT)] == shown


@pytest.mark.parametrize(
    ("columns", "extension"),
    [
        ({"due_at": DUE}, None),
        ({"due_at": DUE - DAY, "late_penalty": 0.1, "closes_at": DUE}, None),
        ({"due_at": DUE - DAY}, Extension(due_at=DUE)),
        ({"due_at": DUE + timedelta(seconds=30)}, Extension(due_at=DUE)),
        ({"due_at": DUE - 2 * DAY, "late_penalty": 0.1, "closes_at": DUE - DAY}, Extension(due_at=DUE)),
    ],
)
def test_answers_are_taken_and_grades_held_back_until_the_last_minute_has_ended(columns, extension):
    terms = Terms(Assignment(**columns, feedback="trace", feedback_timing="after-close"), extension)
    assert [terms.is_closed(at) for at in (DUE, LAST, LAST + INSTANT)] == [False, False, True]
    assert (terms.grade_shows_at, terms.withholds_grade(LAST)) == (LAST, True)


def test_a_deadline_with_seconds_is_exact():
    due = DUE + timedelta(seconds=30)
    assert [Terms(Assignment(due_at=due)).is_closed(at) for at in (due, due + INSTANT)] == [False, True]
