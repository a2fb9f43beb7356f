"""Password links that teachers issue. A link hands over an account, so it must open nothing that is not theirs."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, exists, select, true
from sqlalchemy.orm import Session, aliased

from grader.accounts import credentials, links
from grader.accounts.tables import Link, User
from grader.courses import roster
from grader.courses.membership import Membership, taught_by
from grader.courses.tables import Member
from grader.messages import Message
from grader.service.errors import Forbidden, NotFound


def within_reach(issuer: User) -> ColumnElement[bool]:
    """The condition that the issuer may reset a user: their roster made it, and it has no other course or teaching."""
    if issuer.is_admin:
        return true()
    role = aliased(Member)
    beyond = exists().where(
        role.user_id == User.id, (role.role == "teacher") | role.course_id.not_in(taught_by(issuer))
    )
    return User.created_by_course_id.in_(taught_by(issuer)) & ~User.is_teacher & ~User.is_admin & ~beyond


def resettable(db: Session, membership: Membership) -> Sequence[User]:
    """The members for whom this teacher may issue a link."""
    members = select(User).join(Member).where(Member.course_id == membership.course.id, User.email.is_not(None))
    return db.scalars(members.where(within_reach(membership.user)).order_by(Member.id)).all()


def without_password(people: Sequence[User], membership: Membership) -> list[User]:
    return [user for user in people if user.password_hash is None and user is not membership.user]


def issue(db: Session, membership: Membership, user_id: str) -> links.Issued:
    user = roster.member(db, membership.course, user_id).user
    if not _may(db, membership.user, user):
        raise Forbidden(Message.of("not-your-account"))
    membership.record(db, "audit.password-link", name=user)
    return links.for_passwords(db, [user], membership.user)[0]


def invite(db: Session, membership: Membership) -> list[tuple[User, links.Issued]]:
    """A link for each member within reach who has no password yet."""
    waiting = without_password(resettable(db, membership), membership)
    if waiting:
        membership.record(db, "audit.password-links", count=len(waiting))
    return list(zip(waiting, links.for_passwords(db, waiting, membership.user), strict=True))


def account_behind(db: Session, link: Link) -> User:
    """The account that a link opens. The issuer's right is checked again, since either's roles may have changed."""
    user, issuer = db.get_one(User, link.user_id), _issuer(db, link)
    if issuer and not _may(db, issuer, user):
        raise NotFound(Message.of("dead-link.out-of-reach"))
    return user


def set_password(db: Session, secret: str, password_hash: str) -> User:
    link = links.find_and_lock(db, "password", secret)
    user, issuer = account_behind(db, link), _issuer(db, link)
    if issuer and not issuer.is_admin:
        user.claim = "teacher" if issuer.is_teacher else "co-teacher"
    elif user.claim != "self":
        user.claim = None
    credentials.reset(db, user, password_hash)
    return user


def _issuer(db: Session, link: Link) -> User | None:
    return db.get_one(User, link.issuer_id) if link.issuer_id else None


def _may(db: Session, issuer: User, user: User) -> bool:
    return db.scalar(select(User.id).where(User.id == user.id, within_reach(issuer))) is not None
