"""Signing in and out, and a browser's preferences."""

import ipaddress
from collections.abc import Callable
from typing import Annotated, Literal, ParamSpec, TypeVar

from anyio import CapacityLimiter, to_thread
from fastapi import APIRouter, Depends, Request, Response
from pydantic import Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts import browser, passwords, tries
from grader.accounts.api import AccountOut
from grader.accounts.guards import Anyone, same_site
from grader.accounts.tables import Language, User
from grader.messages import Message
from grader.service.errors import Unauthenticated
from grader.service.http import cookies
from grader.service.http.shapes import In, Out
from grader.service.http.transaction import Db, Transaction, Tx

router = APIRouter(tags=["Account"], dependencies=[Depends(same_site)])

P = ParamSpec("P")
T = TypeVar("T")

_hashers = CapacityLimiter(4)


class SignIn(In):
    email: Annotated[str, Field(max_length=1000)]
    password: Annotated[str, Field(max_length=1000)]
    remember: bool = Field(False, description="For 30 days, instead of 12 hours or until the browser closes.")


class SessionOut(Out):
    user: AccountOut
    csrf_token: str = Field(description="Send it as `X-CSRF-Token` with each change that the cookie authorises.")


class Preferences(In):
    language: Language | None = None
    theme: Literal["light", "dark", "system"] | None = None


@router.post("/session", status_code=201)
async def sign_in(given: SignIn, request: Request, response: Response, tx: Tx) -> SessionOut:
    """Sign in with a password, and get a session cookie. 429 after too many wrong tries."""
    email, client = given.email.strip().lower(), client_of(request)
    await tx.run(tries.count, email, client)
    stored = await tx.run(Session.scalar, select(User.password_hash).where(User.email == email))
    is_right = await hashing(tx, passwords.matches, given.password, stored)
    user = await tx.run(Session.scalar, select(User).where(User.email == email, User.password_hash == stored))
    if not is_right or user is None:
        raise Unauthenticated(Message.of("wrong-password.sign-in"))
    await tx.run(tries.forget, email, client)
    return await tx.run(signed_in, request, response, user, remember=given.remember)


@router.delete("/session", status_code=204)
def sign_out(_: Anyone, request: Request, response: Response, db: Db) -> None:
    """End the session of the cookie."""
    browser.sign_out(db, request, response)


@router.patch("/preferences", status_code=204)
def change_preferences(wanted: Preferences, user: Anyone, request: Request, response: Response) -> None:
    """Set this browser's language or theme. The language is also kept with your account."""
    if wanted.language:
        cookies.write(request, response, "language", wanted.language)
        if user:
            user.language = wanted.language
    if wanted.theme:
        cookies.write(request, response, "theme", wanted.theme)


def signed_in(db: Session, request: Request, response: Response, user: User, *, remember: bool = False) -> SessionOut:
    csrf_token = browser.sign_in(db, request, response, user, remember=remember)
    return SessionOut(user=AccountOut.model_validate(user), csrf_token=csrf_token)


async def hashing(tx: Transaction, work: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
    """Commit, then make or check a hash: a few at a time, and holding no connection."""
    async with tx.paused():
        return await to_thread.run_sync(lambda: work(*args, **kwargs), limiter=_hashers)


def client_of(request: Request) -> str:
    """The network address. One IPv6 subscriber has a whole /64."""
    host = request.client.host if request.client else ""
    try:
        address = ipaddress.IPv6Address(host)
    except ValueError:
        return host
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
