"""Which problems and assignments someone may see, and under which assignment an answer is handed in.

A problem that any assignment holds, even a draft one, is not open for practice: practice would get round its limits.
An assignment that is no draft holds no draft problem, so whoever sees it may see all its problems.
"""

from datetime import datetime

from sqlalchemy import Select, or_, select
from sqlalchemy.orm import Session

from grader.assignments.tables import Assignment, AssignmentProblem
from grader.assignments.terms import Terms, terms_for
from grader.bank import problems
from grader.bank.tables import CourseProblem
from grader.courses.seats import Seat
from grader.messages import Message
from grader.service.columns import now
from grader.service.errors import Forbidden, Invalid, NotFound


def visible_assignments(seat: Seat) -> Select[Assignment]:
    query = select(Assignment).where(Assignment.course_id == seat.course.id)
    opened = or_(Assignment.opens_at.is_(None), Assignment.opens_at <= now())
    return query if seat.is_staff else query.where(~Assignment.draft, opened)


def visible_assignment(db: Session, seat: Seat, slug: str) -> Assignment:
    if (assignment := db.scalar(visible_assignments(seat).where(Assignment.slug == slug))) is None:
        raise NotFound(Message.of("not-found.assignment", slug=slug))
    return assignment


def visible_problems(seat: Seat) -> Select[CourseProblem]:
    query = problems.of_course(seat.course)
    if seat.is_staff:
        return query
    holds = AssignmentProblem.problem_id == CourseProblem.id
    for_practice = ~CourseProblem.draft & ~select(AssignmentProblem).where(holds).exists()
    assigned = visible_assignments(seat).join(AssignmentProblem).where(holds).exists()
    return query.where(for_practice | assigned)


def terms_to_submit(db: Session, seat: Seat, problem: CourseProblem, slug: str | None, at: datetime) -> Terms | None:
    """For a problem that the seat can see; None for practice. Staff may try any problem at any time.

    A student need not name the assignment where only one that holds the problem is taking answers.
    """
    if seat.is_staff and slug is None:
        return None
    all_holders = problems.holders(db, problem)
    if slug is None and not all_holders and not problem.draft:
        return None
    holders = [each for each in all_holders if slug in (None, each.slug) and (seat.is_staff or _has_opened(each))]
    if not holders:
        if slug is None:
            raise NotFound(Message.of("not-found.problem", slug=problem.slug))
        raise Invalid.field("assignment", Message.of("not-in-assignment", problem=problem.slug, assignment=slug))
    offered = terms_for(db, ((holder, seat.user.id) for holder in holders)).values()
    taking = [terms for terms in offered if seat.is_staff or not terms.is_closed(at)]
    if not taking:
        raise Forbidden(Message.of("assignment-closed", title=holders[-1].title))
    if len(taking) > 1:
        slugs = sorted(terms.assignment.slug for terms in taking)
        raise Invalid.field("assignment", Message.of("which-assignment", slugs=slugs))
    return taking[0]


def _has_opened(assignment: Assignment) -> bool:
    return not assignment.draft and (assignment.opens_at is None or assignment.opens_at <= now())
