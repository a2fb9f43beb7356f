"""Finding and making accounts."""

import re

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.messages import Message
from grader.service.database import serialise
from grader.service.errors import Forbidden, Invalid

_EMAIL = re.compile(r"[^@\s,;<>]+@[^@\s,;<>]+")
_LONGEST_EMAIL = 254


def normal_email(text: str) -> str:
    email = text.strip().lower()
    if len(email) > _LONGEST_EMAIL or not email.isprintable() or not _EMAIL.fullmatch(email):
        raise Invalid.field("email", Message.of("bad-value.email"))
    return email


def by_email(db: Session, email: str) -> User | None:
    return db.scalar(select(User).where(User.email == normal_email(email)))


def find_or_create(db: Session, email: str, *, name: str | None = None, course_id: str | None = None) -> User:
    """The account with this address. The name, and the course whose roster asks, are kept only for a new one."""
    email = normal_email(email)
    serialise(db, f"account of {email}")
    if (user := by_email(db, email)) is None:
        user = User(email=email, name=name, created_by_course_id=course_id)
        db.add(user)
        db.flush()
    return user


def require_teaching_account(user: User) -> None:
    if not (user.is_teacher or user.is_admin):
        raise Forbidden(Message.of("teachers-only.account"))
