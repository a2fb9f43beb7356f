"""Secret links into an account. Opening one changes nothing, since mail scanners open links too."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.accounts.secrets import digest, new_secret
from grader.accounts.tables import Link, Purpose, User
from grader.messages import Message
from grader.service.columns import now
from grader.service.database import advisory_lock
from grader.service.errors import Conflict, NotFound

_LIFETIMES: dict[Purpose, timedelta] = {
    "password": timedelta(days=7),
    "set-up": timedelta(days=1),
    "demo": timedelta(days=365),
}


@dataclass(frozen=True)
class Issued:
    path: str
    expires_at: datetime


def issue(db: Session, purpose: Purpose, user: User | None = None, issuer: User | None = None) -> Issued:
    secret, expires_at = new_secret(), now() + _LIFETIMES[purpose]
    user_id, issuer_id = (person.id if person else None for person in (user, issuer))
    db.add(Link(purpose=purpose, digest=digest(secret), expires_at=expires_at, user_id=user_id, issuer_id=issuer_id))
    return Issued(f"/{purpose}/{secret}", expires_at)


def for_passwords(db: Session, people: Sequence[User], issuer: User | None) -> list[Issued]:
    """Issues a password link for each person, in place of any earlier. The caller has checked that the issuer may."""
    if any(user.email is None for user in people):
        raise Conflict(Message.of("no-address"))
    withdraw(db, people)
    return [issue(db, "password", user, issuer) for user in people]


def find(db: Session, purpose: Purpose, secret: str) -> Link:
    link = db.scalar(select(Link).where(Link.digest == digest(secret), Link.purpose == purpose))
    if link is None or link.expires_at <= now():
        raise NotFound(Message.of("dead-link.password") if purpose == "password" else Message.of("dead-link.server"))
    return link


def find_and_lock(db: Session, purpose: Purpose, secret: str) -> Link:
    """Finds and locks a link that this transaction will use up. Of two at once, the second finds it gone."""
    advisory_lock(db, f"{purpose} links")
    return find(db, purpose, secret)


def withdraw(db: Session, people: Sequence[User]) -> None:
    db.execute(delete(Link).where(Link.user_id.in_([user.id for user in people])))
