"""Warnings about an assignment: drafts that it would publish, and ways in which students could get round its terms."""

import json
from collections.abc import Iterator

from sqlalchemy import select
from sqlalchemy.orm import Session, selectinload

from grader.assignments.tables import Assignment
from grader.assignments.terms import Terms
from grader.bank import problems
from grader.bank.tables import CourseProblem
from grader.courses.tables import Course
from grader.messages import Message
from grader.service.columns import now

_ASKED = ("kind", "alphabet", "answer", "reference", "given", "parameters")


def warnings_by_assignment(db: Session, course: Course) -> dict[str, list[Message]]:
    """The warnings about each assignment of the course, by its id."""
    query = select(Assignment).where(Assignment.course_id == course.id).options(selectinload(Assignment.problems))
    assignments = db.scalars(query.order_by(Assignment.id)).all()
    held = {entry.problem_id for assignment in assignments for entry in assignment.problems}
    published = db.scalars(problems.of_course(course).where(~CourseProblem.draft).order_by(CourseProblem.id))
    practice = {_question(row): row.slug for row in published if row.id not in held}
    asked = {each.id: {_question(entry.problem): entry.problem.slug for entry in each.problems} for each in assignments}

    def about(assignment: Assignment) -> Iterator[Message]:
        if drafts := [entry.problem.slug for entry in assignment.problems if entry.problem.draft]:
            yield Message.of("holds-drafts", slugs=drafts)
        if not _holds_back(assignment) or Terms(assignment).is_closed(now()):
            return
        others = [each for each in assignments if each is not assignment and _runs_during(each, assignment)]
        for question, slug in asked[assignment.id].items():
            if question in practice:
                yield Message.of("way-round.practice", slug=slug, twin=practice[question])
            if titles := [other.title for other in others if question in asked[other.id]]:
                yield Message.of("way-round.assignment", slug=slug, titles=titles)

    return {assignment.id: list(about(assignment)) for assignment in assignments}


def _question(row: CourseProblem) -> str:
    """A key that is the same for a problem and its copies, however they are worded."""
    return json.dumps([row.current.definition.get(name) for name in _ASKED], sort_keys=True)


def _holds_back(assignment: Assignment) -> bool:
    usual = assignment.attempt_limit is None and assignment.feedback == "hints"
    return not usual or assignment.feedback_timing != "immediately"


def _runs_during(other: Assignment, assignment: Assignment) -> bool:
    start = max(filter(None, (other.opens_at, assignment.opens_at, now())))
    return not other.draft and not Terms(other).is_closed(start) and not Terms(assignment).is_closed(start)
