"""What the routes that run inside an LMS's frame share."""

from typing import Annotated

from fastapi import Depends, Request, Response
from fastapi.responses import RedirectResponse
from sqlalchemy.orm import Session

from grader.accounts import browser, sessions
from grader.accounts.tables import User
from grader.lms.lti import platforms
from grader.lms.lti.addresses import Tool, origin_of
from grader.lms.lti.tables import Registration
from grader.messages import LANGUAGES, Message
from grader.service.errors import Forbidden
from grader.service.http import cookies
from grader.service.http.origin import origin


async def _tool(request: Request) -> Tool:
    return Tool(origin(request))


ThisTool = Annotated[Tool, Depends(_tool)]


def is_framed(request: Request) -> bool:
    return request.headers.get("sec-fetch-dest") in ("iframe", "frame", "embed", "object")


async def framed_by_anyone(request: Request) -> None:
    """Lets any site frame the response. Until the platform is known, that is only a refusal or an invitation's page."""
    request.state.frame_ancestors = "*"


def framed_by(request: Request, registration: Registration) -> None:
    request.state.frame_ancestors = platforms.frame_ancestors(registration)


async def from_our_page(request: Request) -> None:
    """Refuses a form from another site. It guards forms that sign a visitor in by a secret, in place of a cookie."""
    if origin_of(request.headers.get("origin", "")) != origin_of(origin(request)):
        raise Forbidden(Message.of("csrf.site"))


def enter(db: Session, request: Request, user: User, path: str, *, frame: Registration | None, locale: str) -> Response:
    """Sign the browser in and send it on. A session of the same user is kept: another frame may be using it."""
    response = RedirectResponse(path, 303)
    if frame is not None:
        cookies.enter_frame(request, response, platforms.frame_ancestors(frame))
    if sessions.owner(db, secret := cookies.read(request, "session") or "") is user:
        sessions.prolong(db, secret)
    else:
        browser.sign_in(db, request, response, user)
    if (lang := user.language or locale[:2].lower()) in LANGUAGES:
        cookies.write(request, response, "language", lang)
    return response
