"""What admins do to accounts, and how the first admin comes to be."""

from sqlalchemy import Select, delete, select
from sqlalchemy.orm import Session

from grader.accounts import credentials, links, unconfirmed, users
from grader.accounts.tables import Link, User
from grader.messages import Message
from grader.service.database import advisory_lock
from grader.service.errors import Conflict, NotFound, or_not_found


def search(text: str) -> Select[User]:
    """A query for the users who have each word of the text in their name or address."""
    query = select(User)
    for word in text.split():
        query = query.where(User.email.icontains(word, autoescape=True) | User.name.icontains(word, autoescape=True))
    return query


def account(db: Session, user_id: str) -> User:
    return or_not_found(db.get(User, user_id), Message.of("not-found.account"))


def set_rights(db: Session, user: User, *, is_teacher: bool | None, is_admin: bool | None, vouch: bool) -> None:
    """Changes a user's rights; None leaves one as it is. With `vouch`, the admin confirms who holds the account."""
    advisory_lock(db, "admins")
    if vouch:
        user.claim = None
    gains = (is_teacher and not user.is_teacher) or (is_admin and not user.is_admin)
    if gains and (doubt := unconfirmed.reason(user)):
        raise Conflict(doubt)
    if is_admin is False and user.is_admin and not has_admin(db, besides=user):
        raise Conflict(Message.of("last-admin"))
    user.is_teacher = user.is_teacher if is_teacher is None else is_teacher
    user.is_admin = user.is_admin if is_admin is None else is_admin


def change_address(db: Session, user: User, email: str) -> None:
    """Changes a user's address. That is also the way to free one that someone took in another's name."""
    if users.normal_email(email) != user.email:
        user.email = users.free_address(db, email)
        links.withdraw(db, [user])


def has_admin(db: Session, besides: User | None = None) -> bool:
    return db.scalar(select(User.id).where(User.is_admin, User.id != (besides and besides.id)).limit(1)) is not None


def offer_set_up(db: Session) -> links.Issued | None:
    """A link that makes the first admin, while there is none."""
    return None if has_admin(db) else links.issue(db, "set-up")


def check_set_up(db: Session, secret: str) -> None:
    links.find(db, "set-up", secret)
    if has_admin(db):
        raise NotFound(Message.of("dead-link.set-up"))


def set_up(db: Session, secret: str, email: str, name: str, password_hash: str) -> User:
    """Makes the first admin. The link came from the console, so it takes over any account with this address."""
    advisory_lock(db, "admins")
    check_set_up(db, secret)
    db.execute(delete(Link).where(Link.purpose == "set-up"))
    admin = users.find_or_create(db, email)
    credentials.reset(db, admin, password_hash)
    admin.name, admin.claim, admin.is_admin, admin.is_teacher = name, None, True, True
    return admin
