import json
from datetime import timedelta
from typing import Annotated, get_args

from fastapi import APIRouter, Depends, Query, Request
from pydantic import AfterValidator, BaseModel, Field, StringConstraints
from sqlalchemy.orm import Session

from grader.accounts.tables import Language
from grader.courses.guards import Teacher
from grader.lms.webhooks import deliveries, endpoints
from grader.lms.webhooks.tables import Endpoint, State, Topic
from grader.lms.webhooks.views import DeliveryInFullOut, DeliveryOut, EndpointOut, SecretOut, show
from grader.messages import Message
from grader.service import outbound
from grader.service.errors import Invalid
from grader.service.http.editing import Editing
from grader.service.http.language import Lang
from grader.service.http.runtime import CurrentRuntime
from grader.service.http.schemas import In, Listing, Paging, listing, rejected
from grader.service.http.transaction import Db
from grader.service.paging import page
from grader.service.settings import Settings

router = APIRouter(prefix="/courses/{course}/webhooks", tags=["Webhooks"])


def _web_address(url: str) -> str:
    if not outbound.is_web_address(url):
        raise rejected(Message.of("unreachable.address"))
    return url


def _require_https(url: str | None, settings: Settings) -> None:
    """Plain HTTP reaches only private addresses, so where those are refused it could never be delivered."""
    if url and not url.lower().startswith("https:") and not settings.allow_private_urls:
        raise Invalid.field("url", Message.of("unreachable.plain"))


def _some_topics(topics: list[Topic]) -> list[Topic]:
    if not topics:
        raise rejected(Message.of("bad-value.no-events"))
    return [topic for topic in get_args(Topic) if topic in topics]


Url = Annotated[str, StringConstraints(strip_whitespace=True, max_length=2000), AfterValidator(_web_address)]
Topics = Annotated[list[Topic], AfterValidator(_some_topics)]


class EndpointIn(In):
    url: Url
    events: Topics = Field(list(get_args(Topic)))
    language: Language = Field("en", description="Of the messages in results.")


class EndpointChange(In):
    url: Url | None = None
    events: Topics | None = None
    language: Language | None = None
    enabled: bool | None = None


class RotationIn(In):
    overlap_hours: float = Field(default=24, ge=0, le=168, description="How long the former secret still holds.")

    @property
    def overlap(self) -> timedelta:
        return timedelta(hours=self.overlap_hours)


class NewEndpointOut(EndpointOut, SecretOut):
    pass


class CountOut(BaseModel):
    count: int


def _endpoint(webhook_id: str, membership: Teacher, request: Request, db: Db) -> Endpoint:
    return endpoints.named(db, membership.course, webhook_id, lock=request.method != "GET")


NamedEndpoint = Annotated[Endpoint, Depends(_endpoint)]


@router.post("", status_code=201)
def add_webhook(membership: Teacher, wanted: EndpointIn, runtime: CurrentRuntime, db: Db) -> NewEndpointOut:
    """Have the course's events posted to an address. For teachers, like all of this section."""
    _require_https(wanted.url, runtime.settings)
    endpoint = endpoints.add(db, membership, wanted.url, wanted.events, wanted.language)
    return NewEndpointOut(**dict(_shown(db, endpoint)), secret=endpoint.secret)


@router.get("")
def list_webhooks(membership: Teacher, window: Paging, db: Db) -> Listing[EndpointOut]:
    found = page(db, endpoints.of_course(membership.course), window)
    counts = deliveries.not_arrived(db, [row.id for row in found.rows])
    return listing(found, lambda row: EndpointOut.of(row, counts[row.id]))


@router.get("/{webhook_id}")
def read_webhook(endpoint: NamedEndpoint, db: Db) -> EndpointOut:
    return _shown(db, endpoint)


@router.patch("/{webhook_id}")
def change_webhook(
    endpoint: NamedEndpoint, membership: Teacher, wanted: EndpointChange, runtime: CurrentRuntime, edit: Editing, db: Db
) -> EndpointOut:
    """While it is off, its events wait."""
    edit.check_columns(db, endpoint, "url", "events", "language")
    _require_https(wanted.url, runtime.settings)
    endpoints.change(db, membership, endpoint, **dict(wanted))
    return _shown(db, endpoint)


@router.delete("/{webhook_id}", status_code=204)
def remove_webhook(endpoint: NamedEndpoint, membership: Teacher, db: Db) -> None:
    """Its deliveries go with it."""
    endpoints.remove(db, membership, endpoint)


@router.post("/{webhook_id}/secret")
def rotate_webhook_secret(
    endpoint: NamedEndpoint, membership: Teacher, db: Db, wanted: RotationIn | None = None
) -> SecretOut:
    """Make a new secret. For a while, events are signed with both."""
    endpoints.rotate(db, membership, endpoint, (wanted or RotationIn()).overlap)
    return SecretOut(secret=endpoint.secret)


@router.post("/{webhook_id}/test", status_code=202)
def send_test_event(endpoint: NamedEndpoint, lang: Lang, db: Db) -> DeliveryOut:
    """Send a `webhook.test` event, once."""
    return show(db, [deliveries.send_test(db, endpoint)], lang)[0]


@router.post("/{webhook_id}/replay", status_code=202)
def replay_missing_deliveries(endpoint: NamedEndpoint, db: Db) -> CountOut:
    """Try now all that is `retrying` or `failed`."""
    return CountOut(count=deliveries.replay_missing(db, endpoint))


@router.post("/{webhook_id}/grades", status_code=202)
def send_all_grades(endpoint: NamedEndpoint, membership: Teacher, db: Db) -> CountOut:
    """Send every student's present grades, as new events."""
    return CountOut(count=deliveries.send_all_grades(db, membership, endpoint))


@router.get("/{webhook_id}/deliveries")
def list_deliveries(
    endpoint: NamedEndpoint,
    window: Paging,
    lang: Lang,
    db: Db,
    state: Annotated[list[State] | None, Query(description="May be given several times.")] = None,
) -> Listing[DeliveryOut]:
    """Newest first."""
    found = page(db, deliveries.of_endpoints([endpoint.id], state or ()), window, newest_first=True)
    return Listing(items=show(db, found.rows, lang), next_cursor=found.next_cursor)


@router.get("/{webhook_id}/deliveries/{delivery_id}")
def read_delivery(delivery_id: str, endpoint: NamedEndpoint, lang: Lang, db: Db) -> DeliveryInFullOut:
    delivery = deliveries.named(db, endpoint, delivery_id)
    event = json.loads(delivery.body) if delivery.body else None
    return DeliveryInFullOut(**dict(show(db, [delivery], lang)[0]), event=event)


@router.post("/{webhook_id}/deliveries/{delivery_id}/replay", status_code=202)
def replay_delivery(delivery_id: str, endpoint: NamedEndpoint, lang: Lang, db: Db) -> DeliveryOut:
    """Send it again, with the same id and body."""
    return show(db, [deliveries.replay(db, endpoint, delivery_id)], lang)[0]


def _shown(db: Session, endpoint: Endpoint) -> EndpointOut:
    return EndpointOut.of(endpoint, deliveries.not_arrived(db, [endpoint.id])[endpoint.id])
