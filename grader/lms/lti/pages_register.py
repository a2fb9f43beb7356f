"""What an LMS's administrator sees of Dynamic Registration. Opening the invitation changes nothing."""

from typing import Annotated

from fastapi import APIRouter, Depends, Form, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import BaseModel

from grader.lms.lti import frames, platforms, registration
from grader.lms.lti.addresses import origin_of
from grader.lms.lti.frames import ThisTool
from grader.service.http.runtime import CurrentRuntime
from grader.service.http.transaction import Db, Tx
from grader.service.pages.page import Renderer

router = APIRouter(prefix="/lti", dependencies=[Depends(frames.framed_by_anyone)])


class RegisterIn(BaseModel):
    invitation: str = ""
    openid_configuration: str = ""
    registration_token: str = ""


@router.get("/register")
def offer_to_register(
    asked: Annotated[RegisterIn, Query()], request: Request, runtime: CurrentRuntime, db: Db
) -> Response:
    invited = registration.invitation(db, runtime.settings, asked.invitation, asked.openid_configuration)
    lms = origin_of(asked.openid_configuration)
    return Renderer(request).render("lti/register.html", asked=asked, invited=invited, lms=lms)


@router.post("/register")
async def register(asked: Annotated[RegisterIn, Form()], request: Request, tool: ThisTool, tx: Tx) -> Response:
    settings, url = tx.runtime.settings, asked.openid_configuration
    invited = await tx.run(registration.invitation, settings, asked.invitation, url)
    async with tx.paused():
        agreed = await run_in_threadpool(registration.negotiate, settings, tool, invited, url, asked.registration_token)
    platform = await tx.run(registration.conclude, settings, asked.invitation, agreed)
    lacks_address = platforms.lacks_school_address(platform)
    return Renderer(request).render("lti/registered.html", client=agreed.client, lacks_address=lacks_address)
