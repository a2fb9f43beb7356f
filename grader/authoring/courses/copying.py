"""Copying a course for a new term: its problems and assignments as drafts, and none of its people or their work."""

from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session, selectinload

from grader.accounts import users
from grader.assignments.access import visible_assignments
from grader.assignments.clock import on_the_clock, shifted
from grader.assignments.tables import RULES, TIMES, Assignment, AssignmentProblem
from grader.authoring.problems import publishing
from grader.bank.tables import CourseProblem
from grader.courses.editing import create_course
from grader.courses.membership import Membership
from grader.courses.tables import Course
from grader.messages import Message
from grader.service.errors import Conflict, Invalid


def copy_course(db: Session, membership: Membership, slug: str, title: str, shift_days: int) -> Membership:
    """Makes the copy, and returns the teacher's membership of it."""
    users.require_teaching_account(membership.user)
    new = create_course(db, membership.user, slug, title)
    copy_into(db, membership.course, new, shift_days)
    return new


def dates_of(db: Session, membership: Membership) -> list[tuple[datetime, str]]:
    """Each dated assignment's time on the course's clock, and its title, in order: what a shift is chosen by."""
    dated = [(each.due_at or each.opens_at, each.title) for each in db.scalars(visible_assignments(membership))]
    return sorted((on_the_clock(time, membership.course.time_zone), title) for time, title in dated if time)


def copy_into(db: Session, old: Course, new: Membership, shift_days: int) -> None:
    """Add the problems and assignments of `old` to a course. One that has none yet also takes its zone and dialect."""
    for course in sorted((old, new.course), key=lambda course: course.id):
        publishing.lock(db, course)
    own = _slugs(db, new.course)
    if taken := sorted({slug for _, slug in own & _slugs(db, old)}):
        raise Conflict(Message.of("copy-clashes", slugs=taken[:10]))
    if not own:
        new.course.dialect, new.course.time_zone = old.dialect, old.time_zone
    elif new.course.dialect != old.dialect:
        raise Conflict(Message.of("copy-clashes.dialect"))
    copies = publishing.copy_all(db, old, new)
    query = select(Assignment).where(Assignment.course_id == old.id).options(selectinload(Assignment.problems))
    for assignment in db.scalars(query.order_by(Assignment.id)).all():
        rules = {rule: getattr(assignment, rule) for rule in RULES if rule != "draft"}
        times = {name: shifted(rules[name], shift_days, old.time_zone) for name in TIMES if rules[name]}
        if not all(2000 <= time.year < 3000 for time in times.values()):
            raise Invalid.field("shift_days", Message.of("bad-value.year"))
        held = [
            AssignmentProblem(problem=copies[entry.problem_id], position=entry.position, weight=entry.weight)
            for entry in assignment.problems
        ]
        db.add(Assignment(course_id=new.course.id, slug=assignment.slug, problems=held, draft=True, **rules | times))
        db.flush()
    new.record(db, "audit.course-copied", course=old.title, days=shift_days)


def _slugs(db: Session, course: Course) -> set[tuple[type, str]]:
    tables = CourseProblem, Assignment
    return {(table, slug) for table in tables for slug in db.scalars(select(table.slug).filter_by(course_id=course.id))}
