"""Joining a course by its code. A code has 49 random bits, which is too many to guess."""

import re
import secrets

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts import users
from grader.accounts.tables import User
from grader.courses import roster
from grader.courses.membership import Membership, memberships_in
from grader.courses.tables import Course
from grader.messages import Message
from grader.service.errors import Invalid

_SYMBOLS = "23456789ABCDEFGHJKMNPQRSTVWXYZ"
"""The characters of a join code. None looks like another on a projector."""
_HALF = 5


def renew_code(db: Session, membership: Membership) -> None:
    membership.course.join_code = _spelt("".join(secrets.choice(_SYMBOLS) for _ in range(2 * _HALF)))
    membership.record(db, "audit.join-code-renewed")


def switch_off(db: Session, membership: Membership) -> None:
    if membership.course.join_code:
        membership.course.join_code = None
        membership.record(db, "audit.join-code-off")


def find(db: Session, code: str) -> Course | None:
    """The course with this join code, or None. Case, spaces and dashes do not matter."""
    return db.scalar(select(Course).where(Course.join_code == _spelt(re.sub(r"[\W_]", "", code).upper())))


def course_of(db: Session, code: str) -> Course:
    if (course := find(db, code)) is None:
        raise Invalid.field("code", Message.of("unknown-join-code"))
    return course


def join(db: Session, user: User, code: str) -> Membership:
    """Adds the user to the code's course as a student. Someone who is a member already keeps their role."""
    course = course_of(db, code)
    roster.lock(db, course)
    if membership := memberships_in(db, user, [course]).get(course.id):
        return membership
    roster.enrol(db, course, user, "student")
    return Membership(user, course, "student")


def register(db: Session, code: str, email: str, name: str, password_hash: str) -> Membership:
    """Makes a new account and joins the course. Knowing a code and an address never opens an account that exists."""
    user = users.create(db, email, name=name, when_taken=Message.of("address-taken.joining"))
    user.password_hash, user.claim = password_hash, "self"
    return join(db, user, code)


def _spelt(symbols: str) -> str:
    return f"{symbols[:_HALF]}-{symbols[_HALF:]}"
