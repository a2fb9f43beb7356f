"""The limit on guessing passwords and join codes. It is kept in the database, so all web processes share it.

A try is counted before it is checked and forgotten if it was right, so tries sent at once cannot pass the limit.
Whether the address has an account makes no difference.
"""

import math
from datetime import timedelta

from sqlalchemy import ColumnElement, delete, select
from sqlalchemy.orm import Session

from grader.accounts.secrets import digest
from grader.accounts.tables import LoginAttempt
from grader.messages import Message
from grader.service.columns import now
from grader.service.database import Database, advisory_lock
from grader.service.errors import TooMany

WINDOW = timedelta(minutes=15)
MAX_BY_CLIENT_AT_TARGET = 10
MAX_AT_TARGET = 50
"""The limit for one account from all clients. It is higher, so that one client cannot lock the owner out."""
MAX_BY_CLIENT = 5_000
"""The limit for one client. It is high: a campus may share one address, and attempts that wait count too."""


def count_attempt(db: Session, target: str, client: str) -> None:
    """Counts an attempt, or raises TooMany. Commit before checking the guess: a refusal would roll the count back."""
    advisory_lock(db, f"tries at {target}")
    at_target, by_client = LoginAttempt.target == digest(target), LoginAttempt.client == digest(client)
    limits = {at_target & by_client: MAX_BY_CLIENT_AT_TARGET, at_target: MAX_AT_TARGET, by_client: MAX_BY_CLIENT}
    if seconds := max(_seconds_to_wait(db, tries, most) for tries, most in limits.items()):
        raise TooMany(Message.of("too-many-tries", minutes=math.ceil(seconds / 60)), seconds)
    db.add(LoginAttempt(target=digest(target), client=digest(client)))


def forget(db: Session, target: str, client: str | None = None) -> None:
    """Deletes the attempts at a target: one client's, or everyone's."""
    tries = delete(LoginAttempt).where(LoginAttempt.target == digest(target))
    db.execute(tries if client is None else tries.where(LoginAttempt.client == digest(client)))


def sweep(database: Database) -> None:
    with database.writing() as db:
        db.execute(delete(LoginAttempt).where(LoginAttempt.created_at <= now() - WINDOW))


def _seconds_to_wait(db: Session, tries: ColumnElement[bool], most: int) -> int:
    oldest = db.scalar(
        select(LoginAttempt.created_at).where(tries).order_by(LoginAttempt.created_at.desc()).offset(most - 1).limit(1)
    )
    return max(0, math.ceil((oldest + WINDOW - now()).total_seconds())) if oldest else 0
