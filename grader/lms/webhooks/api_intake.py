"""The route to which senders post. The body is not read as JSON until its signature has been checked."""

import base64
from dataclasses import dataclass
from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Depends, Request
from fastapi.exceptions import RequestValidationError
from pydantic import Field, StringConstraints, ValidationError

from grader.bank.variant_views import VariantNumber
from grader.lms.webhooks import intake
from grader.messages import Message
from grader.service.columns import now
from grader.service.errors import Invalid
from grader.service.http.body_limits import ANSWER, takes
from grader.service.http.runtime import CurrentRuntime
from grader.service.http.schemas import ONE_LINE, In, Line, Slug
from grader.service.http.transaction import Db
from grader.submissions.answers import Answer
from grader.submissions.request_body import bare_name
from grader.submissions.views import ReceiptOut

router = APIRouter(tags=["Webhooks"])


class HandInIn(In):
    user: Annotated[str, StringConstraints(min_length=1, max_length=255, pattern=ONE_LINE)] = Field(
        description="The sender's own id for the student. It is compared exactly."
    )
    name: Line | None = Field(None, description="As the gradebook should show it.")
    problem: Slug
    assignment: Slug | None = Field(None, description="Needed only if several open assignments hold the problem.")
    variant: VariantNumber | None = Field(None, description="That which the student was given, if there are variants.")
    answer: str | None = None
    file: str | None = Field(None, description="In place of `answer`: a file in base64.")
    filename: Line | None = None
    model: Line | None = None


@dataclass(frozen=True)
class ReceivedBody:
    body: bytes
    at: datetime
    """Time spent queueing for the database does not make an answer late."""


async def _received(request: Request) -> ReceivedBody:
    return ReceivedBody(await request.body(), now())


_SIGNED = {
    "parameters": [
        {"name": f"webhook-{name}", "in": "header", "required": True, "schema": {"type": "string"}}
        for name in ("id", "timestamp", "signature")
    ],
    "requestBody": {"required": True, "content": {"application/json": {"schema": HandInIn.model_json_schema()}}},
}


@router.post("/senders/{sender_id}/submissions", status_code=202, openapi_extra=_SIGNED)
@takes(ANSWER)
def hand_in_for_a_user(
    received: Annotated[ReceivedBody, Depends(_received)],
    sender_id: str,
    request: Request,
    runtime: CurrentRuntime,
    db: Db,
) -> ReceiptOut:
    """Signed with the sender's secret, in place of a token. Each `webhook-id` is accepted once."""
    sender, message_id = intake.authenticate(db, sender_id, request.headers, received.body)
    fields = _fields(received.body)
    sent = intake.HandIn(
        fields.user, fields.name, fields.problem, fields.assignment, fields.variant, _answer(fields), received.at
    )
    submission = intake.take(db, runtime.settings, sender, message_id, sent)
    return ReceiptOut(id=submission.id, status=submission.status)


def _fields(body: bytes) -> HandInIn:
    try:
        return HandInIn.model_validate_json(body)
    except ValidationError as error:
        raise RequestValidationError([{**fault, "loc": ("body", *fault["loc"])} for fault in error.errors()]) from None


def _answer(fields: HandInIn) -> Answer:
    if fields.file is None and fields.answer is not None:
        return Answer.typed(fields.answer, fields.model)
    if fields.file is None or fields.answer is not None:
        raise Invalid.field("answer", Message.of("bad-value.one-answer"))
    try:
        content = base64.b64decode("".join(fields.file.split()), validate=True)
    except ValueError:
        raise Invalid.field("file", Message.of("bad-value.file-in-base64")) from None
    return Answer(content, fields.model, bare_name(fields.filename))
