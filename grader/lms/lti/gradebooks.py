"""Assignment and Grade Services: a platform's line items, posting a score to one, and reading its results back."""

import json
import math
from collections.abc import Iterator
from datetime import datetime
from typing import Any
from urllib.parse import urlencode

from pydantic import Field, RootModel

from grader.lms.lti.calls import LmsError, parsed
from grader.lms.lti.claims import Claims
from grader.lms.lti.constants import (
    LINE_ITEM_SCOPE,
    LINE_ITEM_TYPE,
    LINE_ITEMS_TYPE,
    RESULT_SCOPE,
    RESULTS_TYPE,
    SCORE_SCOPE,
    SCORE_TYPE,
    TOOL,
)
from grader.lms.lti.scores import LmsGrades, ScoreAttempt
from grader.lms.lti.services import Services
from grader.lms.lti.tables import Product
from grader.lms.lti.targets import LinkTarget
from grader.messages import Message

_CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"
_OUT_OF = 100

_LIKELY_CAUSES = {
    ("moodle", 400): "lti-trouble.moodle-400",
    ("moodle", 409): "lti-trouble.moodle-409",
    ("canvas", 404): "lti-trouble.canvas-404",
    ("canvas", 422): "lti-trouble.canvas-422",
}


class LineItem(Claims):
    id: str = Field(min_length=1)
    label: str = ""
    resource_id: str = Field("", alias="resourceId")
    link_id: str = Field("", alias="resourceLinkId")
    maximum: float | None = Field(None, alias="scoreMaximum")


class _Result(Claims):
    subject: str = Field(alias="userId")
    points: float | None = Field(None, alias="resultScore")
    maximum: float = Field(1, alias="resultMaximum")


_LineItems = RootModel[list[LineItem]]
_Results = RootModel[list[_Result]]


def may_keep_edits(product: Product) -> bool:
    """Whether the LMS may take a score and yet keep a grade that was edited there, so that grades must be read back."""
    return product == "moodle"


def results(
    lms: Services, line_item_url: str, *, subject: str | None = None, maximum: float | None = None
) -> LmsGrades:
    """The grades that a line item shows: of one student, or of all.

    Give the line item's `maximum` where it is known. Moodle states the one that it had when each grade was set.
    """
    url = _below(line_item_url, "results", {"user_id": subject} if subject else {})
    found = (each for page in lms.pages(RESULT_SCOPE, url, RESULTS_TYPE, _Results) for each in page.root)
    return {each.subject: each.points and each.points / (maximum or each.maximum or 1) for each in found}


def line_items(lms: Services, url: str, scope: str) -> Iterator[LineItem]:
    for page in lms.pages(scope, url, LINE_ITEMS_TYPE, _LineItems):
        yield from page.root


def description(target: LinkTarget, label: str) -> dict[str, Any]:
    """The line item to make for a target. Open edX takes only a whole maximum."""
    points = math.ceil(target.points)
    return {"label": label, "scoreMaximum": points, "resourceId": target.named.resource_id, "tag": TOOL}


def find_or_make(lms: Services, url: str, link_id: str | None, wanted: dict[str, Any]) -> LineItem:
    """The link's line item. Looking first means that a try whose answer was lost leaves no twin."""
    for item in line_items(lms, url, LINE_ITEM_SCOPE):
        if item.link_id == link_id or (not item.link_id and item.resource_id == wanted["resourceId"]):
            return item
    headers = {"Content-Type": LINE_ITEM_TYPE, "Accept": LINE_ITEM_TYPE}
    body = json.dumps({**wanted, "resourceLinkId": link_id})
    return parsed(lms.call(LINE_ITEM_SCOPE, "POST", url, headers, content=body), LineItem)


def post_score(lms: Services, line_item_url: str, tried: ScoreAttempt) -> None:
    """Posts a score, always as `Completed` and `FullyGraded`: on Moodle and Canvas anything else erases the grade."""
    product = lms.registration.platform.product
    body: dict[str, Any] = {
        "userId": tried.subject,
        "timestamp": _written(tried.stamp),
        "activityProgress": "Completed",
        "gradingProgress": "FullyGraded",
    }
    if tried.score is not None or product == "openedx":  # which cannot erase a grade, and so gets a zero
        body |= {"scoreGiven": round((tried.score or 0) * _OUT_OF, 7), "scoreMaximum": _OUT_OF}
    submitted_at = _written(min(tried.submitted_at, tried.stamp)) if tried.submitted_at else None
    if submitted_at:
        body["submission"] = {"submittedAt": submitted_at}
    try:
        if product == "canvas":
            _post_to_canvas(lms, line_item_url, body, submitted_at, tried.is_first)
        else:
            _post(lms, line_item_url, body)
    except LmsError as error:
        gone = "lti-trouble.gone" if error.status in (404, 410) else None
        key = _LIKELY_CAUSES.get((product, error.status or 0), gone)
        raise (LmsError(Message(key, error.message.params), error.status) if key else error) from None


def _post_to_canvas(lms: Services, url: str, body: dict[str, Any], submitted_at: str | None, is_first: bool) -> None:
    """Posts a score to Canvas. We count attempts, so only the first is a new submission, if Canvas has one left."""
    when = {"submitted_at": submitted_at} if submitted_at else {}
    if is_first and submitted_at:
        try:
            return _post(lms, url, {**body, _CANVAS_SUBMISSION: {"new_submission": True, **when}})
        except LmsError as error:
            if error.status != 422:
                raise
    return _post(lms, url, {**body, _CANVAS_SUBMISSION: {"new_submission": False, **when}})


def _post(lms: Services, line_item_url: str, body: dict[str, Any]) -> None:
    lms.call(
        SCORE_SCOPE, "POST", _below(line_item_url, "scores", {}), {"Content-Type": SCORE_TYPE}, content=json.dumps(body)
    )


def _below(line_item_url: str, name: str, parameters: dict[str, str]) -> str:
    """The address of a line item's scores or results, which keeps its query."""
    path, _, own = line_item_url.partition("?")
    query = "&".join(filter(None, (own, urlencode(parameters))))
    return f"{path.rstrip('/')}/{name}{'?' if query else ''}{query}"


def _written(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds")
