"""Filling a course with the bundled bank: all its problems, and an assignment for each week of its outline."""

from collections.abc import Callable, Mapping
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.assignments.tables import Assignment
from grader.authoring.assignments import editing
from grader.authoring.problems import publishing
from grader.authoring.problems.checking import Checked, trusted
from grader.bank import bundled
from grader.bank.outline import Week
from grader.bank.tables import CourseProblem
from grader.courses.membership import Membership
from grader.grading.loading import parse_problem

_USUAL = {"counted_attempt": "best", "feedback": "hints", "feedback_timing": "immediately"}


@cache
def checked(slug: str) -> Checked:
    """A bundled problem, ready to publish. It was checked before the release, and keeps the default conventions."""
    return trusted(parse_problem({"dialect": "default", **bundled.problem(slug).source_mapping()}))


def fill(
    db: Session, membership: Membership, title: Callable[[Week], str], first_due: date | None, terms: Mapping[str, Any]
) -> None:
    """Adds the problems that are missing, and the assignment of each week that is new as a whole.

    `terms` are the assignments' columns, with `draft`, which holds for the problems too.
    """
    course = membership.course
    present = set(db.scalars(select(CourseProblem.slug).where(CourseProblem.course_id == course.id)))
    missing = [slug for slug in bundled.as_taught() if slug not in present]
    if not missing:
        return
    for slug in missing:
        publishing.publish(db, membership, slug, checked(slug), dialect=course.dialect, draft=terms["draft"])
    taken = set(db.scalars(select(Assignment.slug).where(Assignment.course_id == course.id)))
    for week in bundled.weeks():
        if present.isdisjoint(week.slugs) and week.subject not in taken:
            due_at = first_due and _end_of(first_due + timedelta(weeks=week.number - 1), course.time_zone)
            columns = {"title": title(week), "due_at": due_at, **_USUAL, **terms}
            editing.set_assignment(db, membership, week.subject, columns, [(slug, 1) for slug in week.slugs])


def _end_of(day: date, zone: str) -> datetime:
    return datetime.combine(day, time(23, 59, fold=1), ZoneInfo(zone)).astimezone(UTC)
