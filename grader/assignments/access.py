"""Which problems and assignments someone may see, and under which assignment an answer is handed in.

A problem that any assignment holds, even a draft one, is not open for practice: practice would get round its limits.
An assignment that is no draft holds no draft problem, so whoever sees it may see all its problems.
"""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import BindParameter, ColumnElement, Select, bindparam, or_, select
from sqlalchemy.orm import Session

from grader.assignments.tables import Assignment, AssignmentProblem, Extension
from grader.assignments.terms import Terms
from grader.bank import problems
from grader.bank.tables import CourseProblem
from grader.courses.membership import Membership
from grader.messages import Message
from grader.service.columns import now
from grader.service.errors import Forbidden, Invalid, NotFound, or_not_found

Time = datetime | BindParameter[datetime]


def _is_open(at: Time) -> ColumnElement[bool]:
    return ~Assignment.draft & or_(Assignment.opens_at.is_(None), Assignment.opens_at <= at)


def _students_see(at: Time) -> ColumnElement[bool]:
    holders = select(AssignmentProblem.id).where(AssignmentProblem.problem_id == CourseProblem.id)
    return (~CourseProblem.draft & ~holders.exists()) | holders.join(Assignment).where(_is_open(at)).exists()


_PROBLEM_FOR_STAFF = select(CourseProblem).filter_by(course_id=bindparam("course"), slug=bindparam("slug"))
_PROBLEM_FOR_STUDENTS = _PROBLEM_FOR_STAFF.where(_students_see(bindparam("now")))
_HOLDERS_AND_EXTENSIONS = (
    select(Assignment, Extension)
    .join(AssignmentProblem, AssignmentProblem.assignment_id == Assignment.id)
    .outerjoin(Extension, (Extension.assignment_id == Assignment.id) & (Extension.user_id == bindparam("user")))
    .where(AssignmentProblem.problem_id == bindparam("problem"))
    .order_by(Assignment.id)
)


def visible_assignments(membership: Membership) -> Select[Assignment]:
    query = select(Assignment).where(Assignment.course_id == membership.course.id)
    return query if membership.is_staff else query.where(_is_open(now()))


def visible_assignment(db: Session, membership: Membership, slug: str) -> Assignment:
    assignment = db.scalar(visible_assignments(membership).where(Assignment.slug == slug))
    return or_not_found(assignment, Message.of("not-found.assignment", slug=slug))


def visible_problems(membership: Membership) -> Select[CourseProblem]:
    query = problems.of_course(membership.course)
    return query if membership.is_staff else query.where(_students_see(now()))


def visible_problem(db: Session, membership: Membership, slug: str) -> CourseProblem:
    query = _PROBLEM_FOR_STAFF if membership.is_staff else _PROBLEM_FOR_STUDENTS
    problem = db.scalar(query, {"course": membership.course.id, "slug": slug, "now": now()})
    return or_not_found(problem, Message.of("not-found.problem", slug=slug))


def assignments_with(db: Session, problem: CourseProblem) -> Sequence[Assignment]:
    """Every assignment that holds the problem, drafts included, oldest first."""
    query = select(Assignment).join(AssignmentProblem).where(AssignmentProblem.problem_id == problem.id)
    return db.scalars(query.order_by(Assignment.id)).all()


def terms_to_submit(
    db: Session, membership: Membership, problem: CourseProblem, slug: str | None, at: datetime
) -> Terms | None:
    """The terms under which an answer to a visible problem is handed in, or None for practice. Staff may always try.

    A student need not name the assignment where only one that holds the problem is taking answers.
    """
    if membership.is_staff and slug is None:
        return None
    found = db.execute(_HOLDERS_AND_EXTENSIONS, {"problem": problem.id, "user": membership.user.id})
    held = [Terms(assignment, extension) for assignment, extension in found]
    if slug is None and not held and not problem.draft:
        return None
    named = [terms for terms in held if slug in (None, terms.assignment.slug)]
    if not (offered := [terms for terms in named if membership.is_staff or _has_opened(terms.assignment)]):
        if slug is None:
            raise NotFound(Message.of("not-found.problem", slug=problem.slug))
        raise Invalid.field("assignment", Message.of("not-in-assignment", problem=problem.slug, assignment=slug))
    taking = [terms for terms in offered if membership.is_staff or not terms.is_closed(at)]
    if not taking:
        raise Forbidden(Message.of("assignment-closed", title=offered[-1].assignment.title))
    if len(taking) > 1:
        slugs = sorted(terms.assignment.slug for terms in taking)
        raise Invalid.field("assignment", Message.of("which-assignment", slugs=slugs))
    return taking[0]


def _has_opened(assignment: Assignment) -> bool:
    return not assignment.draft and (assignment.opens_at is None or assignment.opens_at <= now())
