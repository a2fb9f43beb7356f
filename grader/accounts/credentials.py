"""Replacing what proves who someone is."""

from sqlalchemy.orm import Session

from grader.accounts import links, sessions, tokens, tries
from grader.accounts.tables import User
from grader.messages import Message
from grader.service.errors import Invalid


def change_password(db: Session, user: User, old_hash: str | None, new_hash: str, own_session: str | None) -> None:
    """By the holder, who has shown that they know `old_hash`'s password. Their API tokens stay."""
    db.refresh(user, with_for_update=True)
    if user.password_hash != old_hash:
        raise Invalid.field("current", Message.of("wrong-password.current"))
    user.password_hash = new_hash
    sessions.end_all(db, user, but=own_session)
    links.withdraw(db, [user])


def hand_over(db: Session, user: User, password_hash: str | None) -> None:
    """From now on only this password opens the account: whoever held it before may have been someone else."""
    user.password_hash = password_hash
    sessions.end_all(db, user)
    links.withdraw(db, [user])
    tokens.revoke_all(db, user)
    if user.email:
        tries.forget(db, user.email)
