"""Finding and making accounts."""

import re

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.messages import Message
from grader.service.database import advisory_lock
from grader.service.errors import Conflict, Forbidden, Invalid

_EMAIL = re.compile(r"[^@\s,;<>]+@[^@\s,;<>]+")
_LONGEST_EMAIL = 254


def is_address(email: str) -> bool:
    return len(email) <= _LONGEST_EMAIL and email.isprintable() and _EMAIL.fullmatch(email) is not None


def normal_email(text: str) -> str:
    email = text.strip().lower()
    if not is_address(email):
        raise Invalid.field("email", Message.of("bad-value.email"))
    return email


def by_email(db: Session, email: str) -> User | None:
    return db.scalar(select(User).where(User.email == normal_email(email)))


def find_or_create(db: Session, email: str, *, name: str | None = None, course_id: str | None = None) -> User:
    """The account with this address. The name, and the course whose roster asks, are kept only for a new one."""
    email = normal_email(email)
    lock_addresses(db)
    if (user := by_email(db, email)) is None:
        user = User(email=email, name=name, created_by_course_id=course_id)
        db.add(user)
        db.flush()
    return user


def create(db: Session, email: str, *, name: str | None = None, when_taken: Message | None = None) -> User:
    user = User(email=free_address(db, email, when_taken), name=name)
    db.add(user)
    db.flush()
    return user


def free_address(db: Session, email: str, when_taken: Message | None = None) -> str:
    """The address in its normal form. No account has it, and none can take it during this transaction."""
    lock_addresses(db)
    if by_email(db, email) is not None:
        raise Conflict(when_taken or Message.of("address-taken.plain"))
    return normal_email(email)


def lock_addresses(db: Session) -> None:
    """Locks all e-mail addresses at once, since a roster has thousands. Take it before a roster's lock."""
    advisory_lock(db, "addresses")


def require_teaching_account(user: User) -> None:
    if not (user.is_teacher or user.is_admin):
        raise Forbidden(Message.of("teachers-only.account"))
