"""Changing and resetting an account's password, with its sessions and tokens."""

from sqlalchemy.orm import Session

from grader.accounts import links, login_throttle, sessions, tokens
from grader.accounts.tables import User
from grader.messages import Message
from grader.service.errors import Invalid


def change_password(db: Session, user: User, old_hash: str | None, new_hash: str, own_session: str | None) -> None:
    """Changes the password for a holder who has shown that they know the old one. Their API tokens stay."""
    db.refresh(user, with_for_update=True)
    if user.password_hash != old_hash:
        raise Invalid.field("current", Message.of("wrong-password.current"))
    user.password_hash = new_hash
    sessions.end_all(db, user, but=own_session)
    links.withdraw(db, [user])


def reset(db: Session, user: User, password_hash: str | None) -> None:
    """Sets a password and ends every other way into the account, since its last holder may have been someone else."""
    user.password_hash = password_hash
    sessions.end_all(db, user)
    links.withdraw(db, [user])
    tokens.revoke_all(db, user)
    if user.email:
        login_throttle.forget(db, user.email)
