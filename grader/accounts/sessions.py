"""A browser's sessions. However someone proves who they are, their session is made by `begin`."""

from datetime import timedelta

from sqlalchemy import bindparam, delete, select, update
from sqlalchemy.orm import Session

from grader.accounts.secrets import digest, new_secret
from grader.accounts.tables import BrowserSession, User
from grader.service.columns import now

SHORT = timedelta(hours=12)
REMEMBERED = timedelta(days=30)

_CURRENT = BrowserSession.digest == bindparam("digest"), BrowserSession.expires_at > bindparam("now")
_OWNER = select(User).join(BrowserSession).where(*_CURRENT)


def begin(db: Session, user: User, lasts: timedelta = SHORT) -> str:
    """Starts a session, and returns the secret that the browser will show."""
    db.execute(delete(BrowserSession).where(BrowserSession.user_id == user.id, BrowserSession.expires_at <= now()))
    secret = new_secret()
    db.add(BrowserSession(user_id=user.id, digest=digest(secret), expires_at=now() + lasts))
    return secret


def owner(db: Session, secret: str) -> User | None:
    return db.scalar(_OWNER, {"digest": digest(secret), "now": now()})


def csrf_token(secret: str) -> str:
    """A session's CSRF token. Only its own pages know it, and it does not give the session away."""
    return digest(f"csrf {digest(secret)}")


def csrf_tokens(db: Session, user: User) -> list[str]:
    """The CSRF tokens of all the user's sessions."""
    current = select(BrowserSession.digest).where(BrowserSession.user_id == user.id, BrowserSession.expires_at > now())
    return [digest(f"csrf {each}") for each in db.scalars(current)]


def end(db: Session, secret: str) -> None:
    db.execute(delete(BrowserSession).where(BrowserSession.digest == digest(secret)))


def end_all(db: Session, user: User, *, but: str | None = None) -> None:
    db.execute(
        delete(BrowserSession).where(BrowserSession.user_id == user.id, BrowserSession.digest != digest(but or ""))
    )


def prolong(db: Session, secret: str) -> None:
    """Extends the session of someone who has just proved again who they are."""
    sooner = (BrowserSession.digest == digest(secret)) & (BrowserSession.expires_at < now() + SHORT)
    db.execute(update(BrowserSession).where(sooner).values(expires_at=now() + SHORT))
