"""A course for a new term: its problems and assignments as drafts, and none of its people or their work."""

from sqlalchemy import select
from sqlalchemy.orm import Session, selectinload

from grader.accounts import users
from grader.assignments.clock import shifted
from grader.assignments.tables import RULES, TIMES, Assignment, AssignmentProblem
from grader.bank import publishing
from grader.courses.founding import found
from grader.courses.seats import Seat
from grader.messages import Message
from grader.service import audit
from grader.service.errors import Invalid


def copy_course(db: Session, seat: Seat, slug: str, title: str, shift_days: int) -> Seat:
    """The seat in the new course."""
    users.require_teaching_account(seat.user)
    old = seat.course
    publishing.lock(db, old)
    new = found(db, seat.user, slug, title, old.dialect, old.time_zone)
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
    audit.record(db, new.course, seat.user, "audit.course-copied", course=old.title, days=shift_days)
    return new
