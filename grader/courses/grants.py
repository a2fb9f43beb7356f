"""A teacher's changes to the roster: each is logged, and none gives a role to a doubtful account unawares."""

from sqlalchemy.orm import Session

from grader.accounts import claims
from grader.accounts.tables import User
from grader.courses import roster
from grader.courses.seats import Seat
from grader.courses.tables import Course, Member, Role
from grader.messages import Message
from grader.service import audit
from grader.service.errors import Conflict

_RANKS: tuple[Role | None, ...] = (None, "student", "assistant", "teacher")


def doubt(user: User, former: Role | None, role: Role, course: Course) -> Message | None:
    """What a teacher of the course must vouch against. A teaching account's word is enough for a student.

    Teaching the course that made the account settles nothing elsewhere, since one can be made its teacher unasked.
    """
    if _RANKS.index(role) <= _RANKS.index(former):
        return None
    if user.created_by_course_id == course.id or (user.claim, role) == ("teacher", "student"):
        return None
    return claims.doubt(user)


def grant(db: Session, seat: Seat, user: User, role: Role, *, vouch: bool) -> tuple[Member, bool]:
    """Also says whether they are new to the course."""
    roster.lock(db, seat.course)
    known = db.scalar(roster.members(seat.course).where(Member.user_id == user.id))
    former = known.role if known else None
    if not vouch and (reason := doubt(user, former, role, seat.course)):
        raise Conflict(reason)
    if role != former:
        key = "audit.role-changed" if former else "audit.member-added"
        audit.record(db, seat.course, seat.user, key, name=user, role=f"role-{role}")
    return roster.enrol(db, seat.course, user, role)


def dismiss(db: Session, seat: Seat, user_id: str) -> None:
    user = roster.past_or_present(db, seat.course, user_id).user
    roster.remove(db, seat.course, user_id)
    audit.record(db, seat.course, seat.user, "audit.member-removed", name=user)
