from datetime import datetime
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from sqlalchemy.orm import Session, selectinload

from grader.assignments.access import visible_assignments
from grader.assignments.clock import on_the_clock
from grader.assignments.tables import Assignment
from grader.assignments.terms import Terms
from grader.authoring.assignments import extensions
from grader.authoring.assignments.api import VisibleAssignment
from grader.authoring.assignments.changes import assignment_state, extension_state
from grader.authoring.assignments.warnings import warnings_by_assignment
from grader.bank import problems
from grader.bank.search import label
from grader.bank.tables import CourseProblem
from grader.courses.guards import Staff, Teacher
from grader.courses.membership import Membership
from grader.grades import book
from grader.service.columns import now
from grader.service.http.transaction import Db
from grader.service.pages import Page

router = APIRouter(prefix="/courses/{course}")


@router.get("/assignments")
def assignments_page(page: Page, membership: Staff, db: Db) -> Response:
    query = visible_assignments(membership).options(selectinload(Assignment.problems))
    listed = db.scalars(query.order_by(Assignment.due_at.nulls_last(), Assignment.id)).all()
    return page.render(
        "authoring/assignments/list.html",
        listed=listed,
        state=_state,
        warnings=warnings_by_assignment(db, membership.course),
    )


@router.get("/new-assignment")
def new_assignment_page(
    page: Page, membership: Teacher, db: Db, problem: Annotated[list[str] | None, Query()] = None
) -> Response:
    blank = Assignment(title="", draft=True, counted_attempt="best", feedback="hints", feedback_timing="immediately")
    chosen = [(slug, 1.0) for slug in dict.fromkeys(problem or ())]
    return page.render("authoring/assignments/form.html", assignment=blank, **_form(db, membership, chosen, page.lang))


@router.get("/assignments/{assignment}")
def assignment_page(page: Page, membership: Staff, row: VisibleAssignment, db: Db) -> Response:
    return page.render(
        "authoring/assignments/form.html",
        assignment=row,
        state=_state,
        stored=assignment_state(row, membership.course.time_zone),
        extension_state=partial(extension_state, zone=membership.course.time_zone),
        warnings=warnings_by_assignment(db, membership.course)[row.id],
        students=book.students(db, membership.course),
        extensions={extension.user_id: extension for extension in db.scalars(extensions.of_assignment(row))},
        **_form(db, membership, [(entry.problem.slug, entry.weight) for entry in row.problems], page.lang),
    )


def _form(db: Session, membership: Membership, chosen: list[tuple[str, float]], lang: str) -> dict[str, Any]:
    rows = db.scalars(problems.of_course(membership.course).order_by(CourseProblem.id))
    data = {"course": membership.course.slug, "offered": [_offered(row, lang) for row in rows], "chosen": chosen}
    return {"data": data, "typed": partial(_typed, zone=membership.course.time_zone)}


def _offered(row: CourseProblem, lang: str) -> dict[str, Any]:
    problem = row.current.parsed()
    title, topic = problem.title_in(lang) or row.slug, label(problem.topic, lang)
    return {"slug": row.slug, "title": title, "topic": topic, "draft": row.draft}


def _typed(moment: datetime, zone: str) -> str:
    return on_the_clock(moment, zone).isoformat(timespec="minutes")


def _state(assignment: Assignment) -> str:
    at, terms = now(), Terms(assignment)
    states = {
        "draft": assignment.draft,
        "scheduled": assignment.opens_at and assignment.opens_at > at,
        "closed": terms.is_closed(at),
        "late": terms.days_late(at),
        "open": True,
    }
    return next(name for name, holds in states.items() if holds)
