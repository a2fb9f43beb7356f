"""Short-lived secrets that carry a launch or a person's consent from one request to another."""

from datetime import timedelta
from typing import Any

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.accounts.secrets import digest, new_secret
from grader.accounts.tables import User
from grader.lms.lti.tables import Purpose, Ticket
from grader.messages import Message
from grader.service.columns import now
from grader.service.database import Database, advisory_lock
from grader.service.errors import Forbidden

LIFETIMES: dict[Purpose, timedelta] = {
    "nonce": timedelta(hours=1),
    "window": timedelta(minutes=10),
    "choice": timedelta(hours=2),
    "invitation": timedelta(days=7),
    "course-code": timedelta(hours=1),
}


def issue(db: Session, purpose: Purpose, user: User, **details: Any) -> str:
    secret = new_secret()
    _keep(db, purpose, secret, user, details)
    return secret


def find(db: Session, purpose: Purpose, secret: str) -> Ticket:
    ticket = db.scalar(select(Ticket).where(Ticket.digest == _digest(purpose, secret), Ticket.expires_at > now()))
    if ticket is None:
        raise expired_error(purpose)
    return ticket


def spend(db: Session, purpose: Purpose, secret: str) -> Ticket:
    """Uses up a ticket and returns it. Of two transactions at once, the second finds it gone."""
    advisory_lock(db, _digest(purpose, secret))
    ticket = find(db, purpose, secret)
    db.expunge(ticket)
    db.execute(delete(Ticket).where(Ticket.id == ticket.id))
    return ticket


def expired_error(purpose: Purpose) -> Forbidden:
    worded = {
        "invitation": Message.of("lti-expired.invitation"),
        "course-code": Message.of("lti-expired.course-code"),
    }
    return Forbidden(worded.get(purpose, Message.of("lti-expired.launch")))


def spend_nonce(db: Session, nonce: str, user: User) -> None:
    """Uses up a nonce, and refuses one that was used. It is remembered for longer than its token is valid."""
    advisory_lock(db, _digest("nonce", nonce))
    if db.scalar(select(Ticket.id).where(Ticket.digest == _digest("nonce", nonce))):
        raise Forbidden(Message.of("lti-replayed"))
    _keep(db, "nonce", nonce, user, {})


def sweep(database: Database) -> None:
    with database.writing() as db:
        db.execute(delete(Ticket).where(Ticket.expires_at <= now()))


def _keep(db: Session, purpose: Purpose, secret: str, user: User, details: dict[str, Any]) -> None:
    until = now() + LIFETIMES[purpose]
    db.add(Ticket(purpose=purpose, digest=_digest(purpose, secret), expires_at=until, user_id=user.id, details=details))


def _digest(purpose: Purpose, secret: str) -> str:
    return digest(f"{purpose} {secret}")
