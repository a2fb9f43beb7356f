"""API tokens. Each is shown once, and stored as a digest."""

from sqlalchemy import Select, bindparam, delete, select
from sqlalchemy.orm import Session

from grader.accounts.secrets import digest, new_secret
from grader.accounts.tables import ApiToken, User
from grader.messages import Message
from grader.service.errors import or_not_found

_OWNER = select(User).join(ApiToken).where(ApiToken.digest == bindparam("digest"))


def issue(db: Session, user: User, label: str | None = None) -> tuple[ApiToken, str]:
    """Makes an API token, and returns its row and its secret."""
    secret = f"grader_{new_secret()}"
    token = ApiToken(user_id=user.id, digest=digest(secret), label=label)
    db.add(token)
    db.flush()
    return token, secret


def owner(db: Session, secret: str) -> User | None:
    return db.scalar(_OWNER, {"digest": digest(secret)})


def of_user(user: User) -> Select[ApiToken]:
    return select(ApiToken).where(ApiToken.user_id == user.id)


def revoke(db: Session, user: User, token_id: str) -> None:
    db.delete(or_not_found(db.scalar(of_user(user).where(ApiToken.id == token_id)), Message.of("not-found.token")))


def revoke_all(db: Session, user: User) -> None:
    db.execute(delete(ApiToken).where(ApiToken.user_id == user.id))
