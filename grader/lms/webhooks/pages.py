from typing import Annotated, Literal, get_args

from fastapi import APIRouter, Query, Response

from grader.courses.guards import Teacher
from grader.lms.webhooks import deliveries, endpoints, senders
from grader.lms.webhooks.tables import NOT_ARRIVED, Endpoint, Sender, Topic
from grader.lms.webhooks.views import EndpointOut, SenderOut, show
from grader.service import paging
from grader.service.http.language import Lang
from grader.service.http.origin import origin
from grader.service.http.schemas import CURSOR
from grader.service.http.transaction import Db
from grader.service.pages import Page

router = APIRouter()

_DELIVERIES_PER_PAGE = 25


@router.get("/courses/{course}/integrations")
def integrations_page(
    page: Page,
    membership: Teacher,
    lang: Lang,
    db: Db,
    only: Literal["", "missing"] = "",
    webhook: str = "",
    cursor: Annotated[str | None, Query(pattern=CURSOR)] = None,
) -> Response:
    rows = db.scalars(endpoints.of_course(membership.course).order_by(Endpoint.id)).all()
    counts = deliveries.not_arrived(db, [row.id for row in rows])
    chosen = deliveries.of_endpoints([row.id for row in rows if webhook in ("", row.id)], NOT_ARRIVED if only else ())
    found = paging.page(db, chosen, paging.Window(cursor, _DELIVERIES_PER_PAGE), newest_first=True)
    own_senders = db.scalars(senders.of_course(membership.course).order_by(Sender.id))
    return page.render(
        "webhooks/integrations.html",
        endpoints=[EndpointOut.of(row, counts[row.id]) for row in rows],
        hosts={row.id: row.host for row in rows},
        senders=[SenderOut.of(row, origin(page.request)) for row in own_senders],
        topics=get_args(Topic),
        deliveries=show(db, found.rows, lang),
        filters={"only": only, "webhook": webhook},
        cursor=cursor,
        next_cursor=found.next_cursor,
        days_kept=deliveries.RETENTION.days,
    )
