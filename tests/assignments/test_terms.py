from datetime import UTC, datetime, timedelta

import pytest

from grader.assignments.tables import Assignment, Extension
from grader.assignments.terms import Terms

DUE = datetime(2030, 3, 1, tzinfo=UTC)
DAY, INSTANT = timedelta(days=1), timedelta(microseconds=1)


@pytest.mark.parametrize(
    ("late_by", "lost"), [(-DAY, 0), (timedelta(), 0), (INSTANT, 0.4), (DAY, 0.4), (DAY + INSTANT, 0.8), (9 * DAY, 1)]
)
def test_the_penalty_grows_by_days_begun_and_stops_at_everything(late_by, lost):
    assert Terms(Assignment(due_at=DUE, late_penalty=0.4)).penalty(DUE + late_by) == lost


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
    assert [terms.feedback(at) == "trace" for at in (DUE, DUE + DAY, DUE + DAY + INSTANT)] == shown
