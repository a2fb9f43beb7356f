"""Taking an answer that a sender hands in for one of its users."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.assignments.access import visible_problem
from grader.courses import roster
from grader.courses.membership import Membership, memberships_in
from grader.lms.webhooks import senders, signing
from grader.lms.webhooks.tables import Receipt, Sender, SenderUser
from grader.messages import Message
from grader.service.database import advisory_lock
from grader.service.errors import Conflict, Forbidden
from grader.service.settings import Settings
from grader.submissions.acceptance import accept
from grader.submissions.answers import Answer
from grader.submissions.tables import Submission


@dataclass(frozen=True)
class HandIn:
    external_id: str
    name: str | None
    problem: str
    assignment: str | None
    variant: int | None
    answer: Answer
    at: datetime


def authenticate(db: Session, sender_id: str, headers: Mapping[str, str], body: bytes) -> tuple[Sender, str]:
    """The sender, which cannot be deleted before the transaction ends, and the id of its message."""
    sender = senders.named(db, select(Sender).with_for_update(read=True, key_share=True), sender_id)
    message_id = signing.verified_id(sender, headers, body)
    if not sender.enabled:
        raise Forbidden(Message.of("sender-off"))
    return sender, message_id


def take(db: Session, settings: Settings, sender: Sender, message_id: str, sent: HandIn) -> Submission:
    """Accepts an answer as from any student.

    A repeated message returns the first submission, even after the deadline.
    """
    advisory_lock(db, f"message {message_id} of {sender.id}")
    digest = sent.answer.digest(sent.external_id, sent.problem, sent.assignment, sent.variant)
    if earlier := db.scalar(select(Receipt).filter_by(sender_id=sender.id, message_id=message_id)):
        if earlier.digest != digest:
            raise Conflict(Message.of("webhook-id-reused"))
        return db.get_one(Submission, earlier.submission_id)
    membership = _membership(db, sender, sent)
    problem = visible_problem(db, membership, sent.problem)
    submission = accept(
        db,
        settings,
        membership,
        problem,
        sent.answer,
        at=sent.at,
        assignment=sent.assignment,
        variant=sent.variant,
        vouched=True,
    )
    db.add(Receipt(sender_id=sender.id, message_id=message_id, digest=digest, submission_id=submission.id))
    return submission


def _membership(db: Session, sender: Sender, sent: HandIn) -> Membership:
    """Finds or enrols the sender's user, by sender and id alone. A new account has no e-mail address to lead to it."""
    advisory_lock(db, f"user {sent.external_id} of {sender.id}")
    known = db.scalar(select(SenderUser).filter_by(sender_id=sender.id, external_id=sent.external_id))
    if known is None:
        known = SenderUser(sender_id=sender.id, external_id=sent.external_id, user=User(name=sent.external_id))
        db.add(known)
    known.user.name = sent.name or known.user.name
    db.flush()
    if not memberships_in(db, known.user, [sender.course]):
        roster.enrol(db, sender.course, known.user, "student")
    return Membership(known.user, sender.course, "student")
