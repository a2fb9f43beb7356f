"""The page on which an instructor chooses content for the LMS."""

from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Form, Request, Response
from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from grader.lms.lti import deep_linking, frames, platforms
from grader.lms.lti.addresses import origin_of
from grader.lms.lti.deep_linking import LinkingRequest
from grader.lms.lti.frames import ThisTool
from grader.service.http.policy import content_policy
from grader.service.http.transaction import Db
from grader.service.pages.page import Renderer

router = APIRouter(prefix="/lti", dependencies=[Depends(frames.framed_by_anyone)])


class ChoiceIn(BaseModel):
    ticket: str = ""
    step: Literal["add", "cancel", "refresh", "problems", "lms"] = "add"
    """The last two open that page of the course in a new window."""
    chosen: list[str] = Field([], max_length=200)


def picker(db: Session, request: Request, choice: LinkingRequest, *, chose_nothing: bool = False) -> Response:
    offer = deep_linking.offer(db, choice)
    return Renderer(request).render("lti/choose.html", choice=choice, offer=offer, chose_nothing=chose_nothing)


@router.post("/choose", dependencies=[Depends(frames.from_our_page)])
def choose(posted: Annotated[ChoiceIn, Form()], request: Request, tool: ThisTool, db: Db) -> Response:
    choice, page = deep_linking.resume(db, posted.ticket), Renderer(request)
    frames.framed_by(request, choice.registration)
    if posted.step in ("problems", "lms"):
        path = f"/courses/{choice.membership.course.slug}/{posted.step}"
        return frames.enter(db, request, choice.membership.user, path, frame=None, locale="")
    if posted.step == "refresh" or (posted.step == "add" and not posted.chosen):
        return picker(db, request, choice, chose_nothing=posted.step == "add")
    message = deep_linking.respond(db, choice, tool, posted.chosen if posted.step == "add" else [], page.lang)
    url, lms = choice.settings.deep_link_return_url, platforms.frame_ancestors(choice.registration)
    response = page.render("lti/return.html", url=url, message=message)
    policy = content_policy(frame_ancestors=lms, form_action=f"{origin_of(url)} {lms}")
    response.headers.update({"Content-Security-Policy": policy, "Referrer-Policy": "strict-origin"})
    return response
