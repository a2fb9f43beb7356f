"""Setting up the systems that may hand in answers to a course."""

from datetime import timedelta

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from grader.courses.membership import Membership
from grader.courses.tables import Course
from grader.lms.webhooks import signing
from grader.lms.webhooks.tables import Sender
from grader.messages import Message
from grader.service.errors import or_not_found


def of_course(course: Course) -> Select[Sender]:
    return select(Sender).filter_by(course_id=course.id)


def named(db: Session, among: Select[Sender], sender_id: str) -> Sender:
    return or_not_found(db.scalar(among.where(Sender.id == sender_id)), Message.of("not-found.sender"))


def address(origin: str, sender: Sender) -> str:
    return f"{origin}/api/v1/senders/{sender.id}/submissions"


def add(db: Session, membership: Membership, name: str) -> Sender:
    sender = Sender(course_id=membership.course.id, name=name, secret=signing.new_secret())
    db.add(sender)
    db.flush()
    membership.record(db, "audit.sender-added", name=name)
    return sender


def change(
    db: Session, membership: Membership, sender: Sender, *, name: str | None = None, enabled: bool | None = None
) -> None:
    """Changes a sender's name or switches it. None leaves a thing as it is."""
    if name is not None and name != sender.name:
        membership.record(db, "audit.sender-renamed", old=sender.name, new=name)
        sender.name = name
    if enabled is not None and enabled != sender.enabled:
        sender.enabled = enabled
        membership.record(db, "audit.sender-on" if enabled else "audit.sender-off", name=sender.name)


def rotate(db: Session, membership: Membership, sender: Sender, overlap: timedelta) -> None:
    signing.rotate(sender, overlap)
    membership.record(db, "audit.sender-secret", name=sender.name)


def remove(db: Session, membership: Membership, sender: Sender) -> None:
    """Deletes a sender. Its students and their work stay, and no other sender can ever speak for them."""
    membership.record(db, "audit.sender-removed", name=sender.name)
    db.delete(sender)
