"""Secrets and signatures. After a rotation the former secret holds beside the new one, for a while."""

import base64
import re
import secrets
from collections.abc import Mapping
from datetime import datetime, timedelta

from standardwebhooks import Webhook, WebhookVerificationError

from grader.lms.webhooks.tables import Peer
from grader.messages import Message
from grader.service.columns import now
from grader.service.errors import Malformed, Unauthenticated

_HEADERS = ("webhook-id", "webhook-timestamp", "webhook-signature")
_MESSAGE_ID = re.compile(r"[!-\-/-~]{1,255}")
"""The form of a message's id. It has no dot, which separates the parts that are signed."""


def new_secret() -> str:
    return f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"


def rotate(peer: Peer, overlap: timedelta) -> None:
    peer.former_secret, peer.former_secret_until = (peer.secret, now() + overlap) if overlap else (None, None)
    peer.secret = new_secret()


def overlap_ends(peer: Peer) -> datetime | None:
    """When the former secret stops holding, or None if it holds no longer."""
    until = peer.former_secret_until
    return until if until and until > now() else None


def headers_for(peer: Peer, message_id: str, body: bytes) -> dict[str, str]:
    at = now()
    signatures = " ".join(key.sign(message_id, at, body) for key in _keys(peer))
    return dict(zip(_HEADERS, (message_id, str(int(at.timestamp())), signatures), strict=True))


def verified_id(peer: Peer, headers: Mapping[str, str], body: bytes) -> str:
    """The id of a message that the peer signed in the last five minutes. Any other is refused."""
    signed = {name: headers.get(name, "") for name in _HEADERS}
    if missing := [name for name, value in signed.items() if not value]:
        raise Unauthenticated(Message.of("webhook-unsigned", headers=missing))
    if not _MESSAGE_ID.fullmatch(signed["webhook-id"]):
        raise Malformed(Message.of("malformed-request.webhook-id"))
    if not re.fullmatch(r"[0-9]{1,11}", signed["webhook-timestamp"]):
        raise Malformed(Message.of("malformed-request.webhook-timestamp"))
    for key in _keys(peer):
        try:
            key.verify(body, signed, json_parse=False)
        except WebhookVerificationError as error:
            if "timestamp" in str(error):  # the library has one type for all its refusals
                raise Unauthenticated(Message.of("webhook-stale", now=int(now().timestamp()))) from None
        else:
            return signed["webhook-id"]
    raise Unauthenticated(Message.of("webhook-signature"))


def _keys(peer: Peer) -> list[Webhook]:
    former = peer.former_secret if overlap_ends(peer) else None
    return [Webhook(secret) for secret in (peer.secret, former) if secret]
