"""The login, the launch and our key set.

In a frame, the login's secret goes into a partitioned cookie. Where the browser refuses even that, it goes into the
platform's storage if there is one. A session needs a cookie, so in that case the work goes on in a new window.
"""

from datetime import datetime, timedelta
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Depends, Form, Query, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse
from joserfc.jwk import RSAKey
from pydantic import BaseModel
from sqlalchemy.orm import Session

from grader.lms.lti import deep_linking, frames, key_sets, keys, launches, logins, platforms, provisioning, tickets
from grader.lms.lti.addresses import Tool, origin_of
from grader.lms.lti.claims import one_line
from grader.lms.lti.frames import ThisTool
from grader.lms.lti.pages_linking import picker
from grader.lms.lti.tables import Registration
from grader.messages import Message
from grader.service.columns import now
from grader.service.errors import Forbidden, Malformed
from grader.service.http import cookies
from grader.service.http.runtime import CurrentRuntime
from grader.service.http.transaction import Db, Tx
from grader.service.pages.page import Renderer

router = APIRouter(prefix="/lti", dependencies=[Depends(frames.framed_by_anyone)])

_LOGIN_LASTS = timedelta(minutes=10)


class LoginIn(BaseModel):
    iss: str = ""
    login_hint: str = ""
    lti_message_hint: str | None = None
    client_id: str | None = None
    lti_deployment_id: str | None = None
    lti_storage_target: str | None = None


class LaunchIn(BaseModel):
    state: str = ""
    id_token: str = ""
    error: str = ""
    error_description: str = ""
    lti_storage_target: str = ""
    stored: str | None = None
    """The login's secret, as our own page read it back from the platform's storage."""


@router.get("/jwks")
def key_set(runtime: CurrentRuntime, db: Db) -> JSONResponse:
    if not (published := keys.published(db)):
        with runtime.database.writing() as writer:
            published = keys.ensure(writer)
    return JSONResponse({"keys": [key.public_jwk for key in published]})


@router.get("/login")
def login_by_link(asked: Annotated[LoginIn, Query()], request: Request, tool: ThisTool, db: Db) -> Response:
    return login_by_form(asked, request, tool, db)


@router.post("/login")
def login_by_form(asked: Annotated[LoginIn, Form()], request: Request, tool: ThisTool, db: Db) -> Response:
    if not (asked.iss and asked.login_hint):
        raise Malformed(Message.of("lti-open-from-lms"))
    registration = platforms.for_login(db, asked.iss, asked.client_id, asked.lti_deployment_id)
    frames.framed_by(request, registration)
    platforms.require_active(registration.platform)
    login, framed = logins.begin(registration), frames.is_framed(request)
    url = logins.authorization_url(registration, tool, login, asked.login_hint, asked.lti_message_hint)
    response: Response = RedirectResponse(url, 302)
    if framed:
        storage = _storage(registration, asked.lti_storage_target, login.state)
        again = f"/lti/login?{urlencode(asked.model_dump(exclude_none=True))}"
        response = Renderer(request).render("lti/login.html", url=url, storage=storage, login=login, again=again)
    cookies.write_launch(request, response, login.state, login.secret, _LOGIN_LASTS, framed)
    return response


@router.post("/launch")
async def launch(posted: Annotated[LaunchIn, Form()], request: Request, tool: ThisTool, tx: Tx) -> Response:
    came_at = now()
    if posted.error:
        raise Forbidden(Message.of("lti-lms-refused", said=one_line(f"{posted.error} {posted.error_description}")))
    registration = await tx.run(logins.registration_of, posted.state)
    frames.framed_by(request, registration)
    kid, cookie = launches.key_id(posted.id_token), cookies.read_launch(request, posted.state)
    if posted.stored is not None:
        await frames.from_our_page(request)
    elif not cookie and (storage := _storage(registration, posted.lti_storage_target, posted.state)):
        return Renderer(request).render("lti/stored.html", storage=storage, posted=posted)
    if not (secret := cookie or posted.stored):
        raise Forbidden(Message.of("lti-wrong-state"))
    async with tx.paused():
        signers = await key_sets.keys_for(tx.runtime.settings, registration.jwks_url, kid)
    nonce = logins.Login(posted.state, secret).nonce
    return await tx.run(_launched, request, tool, posted, signers, nonce, came_at, bool(cookie))


def _launched(
    db: Session,
    request: Request,
    tool: Tool,
    posted: LaunchIn,
    signers: list[RSAKey],
    nonce: str,
    came_at: datetime,
    keeps_cookies: bool,
) -> Response:
    registration = logins.registration_of(db, posted.state)
    launch = launches.read(posted.id_token, signers, registration, tool, nonce, came_at)
    landing, framed = provisioning.provision(db, registration, launch), frames.is_framed(request)
    locale = launch.presentation.locale or launch.locale
    response: Response
    if launch.is_linking and launch.linking:
        response = picker(db, request, deep_linking.begin(db, landing, registration, launch.linking))
    elif framed and not keeps_cookies:
        ticket = tickets.issue(db, "window", landing.user, path=landing.path, locale=locale)
        response = Renderer(request).render("lti/window.html", ticket=ticket)
    else:
        frame = registration if framed else None
        response = frames.enter(db, request, landing.user, landing.path, frame=frame, locale=locale)
    cookies.write_launch(request, response, posted.state, "", timedelta(), framed)
    return response


@router.post("/window", dependencies=[Depends(frames.from_our_page)])
def open_window(request: Request, db: Db, ticket: Annotated[str, Form()] = "") -> Response:
    user = tickets.find(db, "window", ticket).user
    details = tickets.spend(db, "window", ticket).details
    return frames.enter(db, request, user, details["path"], frame=None, locale=details["locale"])


def _storage(registration: Registration, target: str | None, state: str) -> dict[str, str | None] | None:
    return {"target": target, "origin": origin_of(registration.authorization_url), "key": state} if target else None
