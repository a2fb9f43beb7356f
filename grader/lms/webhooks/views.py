"""Endpoints, deliveries and senders as the API shows them. Only `SecretOut` has a secret."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from typing import Any, Self

from pydantic import BaseModel, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.tables import Language
from grader.accounts.views import PersonOut
from grader.assignments.tables import Assignment
from grader.bank.tables import CourseProblem
from grader.lms.webhooks import senders, signing
from grader.lms.webhooks.retries import DeliveryAttempt
from grader.lms.webhooks.tables import NOT_ARRIVED, Delivery, Endpoint, EventType, Sender, State
from grader.service.columns import now
from grader.service.views import view_of


class SecretOut(BaseModel):
    secret: str = Field(description="It is shown only this once.")


class PartyOut(BaseModel):
    id: str
    url: str
    enabled: bool
    former_secret_until: datetime | None = Field(description="While the secret before the last rotation still holds.")


class EndpointOut(PartyOut):
    events: list[str]
    language: Language
    gone: bool = Field(description="It is off because it answered 410.")
    paused_until: datetime | None = Field(description="As it asked with Retry-After, or after a 429, 502, 503 or 504.")
    not_arrived: dict[State, int] = Field(description="How many deliveries are `waiting`, `retrying` and `failed`.")

    @classmethod
    def of(cls, endpoint: Endpoint, counts: Counter[State]) -> Self:
        return view_of(
            cls,
            endpoint,
            former_secret_until=signing.overlap_ends(endpoint),
            paused_until=_if_ahead(endpoint.paused_until),
            not_arrived={state: counts[state] for state in NOT_ARRIVED},
        )


class SenderOut(PartyOut):
    name: str

    @classmethod
    def of(cls, sender: Sender, origin: str) -> Self:
        return view_of(
            cls, sender, url=senders.address(origin, sender), former_secret_until=signing.overlap_ends(sender)
        )


class TryOut(BaseModel):
    at: datetime
    status: int | None = Field(description="Null if there was no answer.")
    code: str | None = Field(description="Null for success.")
    reason: str | None
    response: str = Field(description="The beginning of the answer's body.")

    @classmethod
    def of(cls, tried: DeliveryAttempt, lang: str) -> Self:
        code, reason = (tried.trouble.code, tried.trouble.text(lang)) if tried.trouble else (None, None)
        return cls(at=tried.at, status=tried.status, code=code, reason=reason, response=tried.response)


class DeliveryOut(BaseModel):
    id: str = Field(description="The `webhook-id`.")
    webhook: str
    type: EventType
    created_at: datetime
    sequence: int | None = Field(description="Null until the first try.")
    state: State
    next_try_at: datetime | None = Field(description="Null if it is due now, or will not be tried again.")
    user: PersonOut | None
    assignment: str | None
    problem: str | None
    tries: list[TryOut] = Field(description="The last few, oldest first.")


class DeliveryInFullOut(DeliveryOut):
    event: dict[str, Any] | None = Field(description="The body that is sent. Null until the first try.")


def show(db: Session, deliveries: Sequence[Delivery], lang: str) -> list[DeliveryOut]:
    ids = {work_id for each in deliveries for work_id in (each.assignment_id, each.problem_id) if work_id}
    slugs: dict[str | None, str] = {}
    for table in (Assignment, CourseProblem):
        slugs.update(
            (row_id, slug) for row_id, slug in db.execute(select(table.id, table.slug).where(table.id.in_(ids)))
        )
    return [
        view_of(
            DeliveryOut,
            each,
            webhook=each.endpoint_id,
            next_try_at=_if_ahead(each.due_at),
            assignment=slugs.get(each.assignment_id),
            problem=slugs.get(each.problem_id),
            tries=[TryOut.of(DeliveryAttempt.from_record(record), lang) for record in each.tries],
        )
        for each in deliveries
    ]


def _if_ahead(moment: datetime | None) -> datetime | None:
    return moment if moment and moment > now() else None
