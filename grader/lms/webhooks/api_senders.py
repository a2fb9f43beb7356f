from typing import Annotated

from fastapi import APIRouter, Depends, Request

from grader.courses.guards import Teacher
from grader.lms.webhooks import senders
from grader.lms.webhooks.api import RotationIn
from grader.lms.webhooks.tables import Sender
from grader.lms.webhooks.views import SecretOut, SenderOut
from grader.service.http.origin import origin
from grader.service.http.schemas import In, Line, Listing, Paging, listing
from grader.service.http.transaction import Db
from grader.service.paging import page

router = APIRouter(prefix="/courses/{course}/senders", tags=["Webhooks"])


class SenderIn(In):
    name: Line


class SenderChange(In):
    name: Line | None = None
    enabled: bool | None = None


class NewSenderOut(SenderOut, SecretOut):
    pass


def _sender(sender_id: str, membership: Teacher, db: Db) -> Sender:
    return senders.named(db, senders.of_course(membership.course).with_for_update(key_share=True), sender_id)


NamedSender = Annotated[Sender, Depends(_sender)]


@router.post("", status_code=201)
def add_sender(membership: Teacher, wanted: SenderIn, request: Request, db: Db) -> NewSenderOut:
    """Let an LMS or a script hand in answers for its own users, by posting to `url`."""
    sender = senders.add(db, membership, wanted.name)
    return NewSenderOut(**dict(SenderOut.of(sender, origin(request))), secret=sender.secret)


@router.get("")
def list_senders(membership: Teacher, window: Paging, request: Request, db: Db) -> Listing[SenderOut]:
    return listing(
        page(db, senders.of_course(membership.course), window), lambda row: SenderOut.of(row, origin(request))
    )


@router.patch("/{sender_id}")
def change_sender(
    sender: NamedSender, membership: Teacher, wanted: SenderChange, request: Request, db: Db
) -> SenderOut:
    senders.change(db, membership, sender, **dict(wanted))
    return SenderOut.of(sender, origin(request))


@router.delete("/{sender_id}", status_code=204)
def remove_sender(sender: NamedSender, membership: Teacher, db: Db) -> None:
    """Its students and their work stay."""
    senders.remove(db, membership, sender)


@router.post("/{sender_id}/secret")
def rotate_sender_secret(
    sender: NamedSender, membership: Teacher, db: Db, wanted: RotationIn | None = None
) -> SecretOut:
    """Make a new secret. For a while, either is accepted."""
    senders.rotate(db, membership, sender, (wanted or RotationIn()).overlap)
    return SecretOut(secret=sender.secret)
