"""Reading an answer from a request: JSON, or a form with a file."""

import json
from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Any

from fastapi import Depends, Request
from fastapi.exceptions import RequestValidationError
from pydantic import Field, ValidationError
from starlette.datastructures import UploadFile

from grader.bank.variant_views import VariantNumber
from grader.messages import Message
from grader.service.columns import now
from grader.service.errors import Invalid, Malformed
from grader.service.http.schemas import In, Line, Slug
from grader.submissions.answers import Answer

_LONGEST_FILENAME = 200


class AnswerIn(In):
    answer: str
    model: Line | None = Field(None, description="Told from the answer if it is left out.")
    assignment: Slug | None = Field(None, description="Needed only if several open assignments hold the problem.")
    variant: VariantNumber | None = Field(None, description="In place of your own: one for practice, or for staff any.")


@dataclass(frozen=True)
class SentAnswer:
    answer: Answer
    assignment: str | None
    variant: int | None
    at: datetime
    """When the whole request had arrived. Time spent queueing for the database does not make an answer late."""


_JSON = AnswerIn.model_json_schema()
_FORM = {
    "type": "object",
    "required": ["file"],
    "properties": {"file": {"type": "string", "format": "binary"}}
    | {name: schema for name, schema in _JSON["properties"].items() if name != "answer"},
}
REQUEST_BODY = {
    "required": True,
    "content": {"application/json": {"schema": _JSON}, "multipart/form-data": {"schema": _FORM}},
}


async def _sent_answer(request: Request) -> SentAnswer:
    at, body = now(), await request.body()
    content_type = request.headers.get("content-type", "").lower()
    # curl calls whatever it is given a form.
    is_form = content_type.startswith("multipart/") or ("urlencoded" in content_type and body.lstrip()[:1] != b"{")
    if not is_form:
        fields = _validated(_json(body))
        return SentAnswer(Answer.typed(fields.answer, fields.model), fields.assignment, fields.variant, at)
    async with request.form(max_files=1, max_fields=10, max_part_size=len(body) + 1) as form:
        parts = {("answer" if name == "file" else name): part for name, part in form.items() if part != ""}
        if not isinstance(file := parts.get("answer"), UploadFile):
            fields = _validated(parts)
            return SentAnswer(Answer.typed(fields.answer, fields.model), fields.assignment, fields.variant, at)
        fields = _validated({**parts, "answer": ""})
        answer = Answer(await file.read(), fields.model, bare_name(file.filename))
        return SentAnswer(answer, fields.assignment, fields.variant, at)


Sent = Annotated[SentAnswer, Depends(_sent_answer)]


def bare_name(sent: str | None) -> str:
    """A file's name without the folders that some browsers send."""
    return (sent or "").replace("\\", "/").rpartition("/")[2][-_LONGEST_FILENAME:] or "answer"


def _json(body: bytes) -> Any:
    if not body.strip():
        raise Invalid.field("answer", Message.of("bad-value.missing"))
    try:
        return json.loads(body)
    except json.JSONDecodeError as error:
        raise Invalid.field("", Message.of("bad-value.json").at(error.lineno, error.colno)) from None
    except (ValueError, RecursionError):
        raise Malformed(Message.of("malformed-request")) from None


def _validated(fields: object) -> AnswerIn:
    try:
        return AnswerIn.model_validate(fields)
    except ValidationError as error:
        raise RequestValidationError([{**fault, "loc": ("body", *fault["loc"])} for fault in error.errors()]) from None
