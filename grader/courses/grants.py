"""A teacher's changes to the roster. Each is logged, and an unconfirmed account gets a role only if they vouch."""

from sqlalchemy.orm import Session

from grader.accounts import unconfirmed
from grader.accounts.tables import User
from grader.courses import roster
from grader.courses.membership import Membership
from grader.courses.tables import Course, Member, Role
from grader.messages import Message
from grader.service.errors import Conflict

_RANKS: tuple[Role | None, ...] = (None, "student", "assistant", "teacher")


def why_unconfirmed(user: User, former: Role | None, role: Role, course: Course) -> Message | None:
    """Why a teacher must confirm the account before giving it this role, or None. A teacher's word does for a student.

    Teaching the course that made the account settles nothing elsewhere, since one can be made its teacher unasked.
    """
    if _RANKS.index(role) <= _RANKS.index(former):
        return None
    if user.created_by_course_id == course.id or (user.claim, role) == ("teacher", "student"):
        return None
    return unconfirmed.reason(user)


def grant(db: Session, membership: Membership, user: User, role: Role, *, vouch: bool) -> tuple[Member, bool]:
    """Gives a user a role. Returns the member, and whether they are new to the course."""
    roster.lock(db, membership.course)
    known = db.scalar(roster.members(membership.course).where(Member.user_id == user.id))
    former = known.role if known else None
    if not vouch and (reason := why_unconfirmed(user, former, role, membership.course)):
        raise Conflict(reason)
    if role != former:
        key = "audit.role-changed" if former else "audit.member-added"
        membership.record(db, key, name=user, role=f"role-{role}")
    return roster.enrol(db, membership.course, user, role)


def remove_member(db: Session, membership: Membership, user_id: str) -> None:
    user = roster.past_or_present(db, membership.course, user_id).user
    roster.remove(db, membership.course, user_id)
    membership.record(db, "audit.member-removed", name=user)
