"""Routes for signing in and out, and for a browser's preferences."""

from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Request, Response
from pydantic import Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts import (
    administration,
    browser,
    credentials,
    known_browsers,
    links,
    login_throttle,
    password_requests,
)
from grader.accounts.api import AccountOut
from grader.accounts.guards import Anyone, Caller, same_site
from grader.accounts.password_requests import NewPassword, Password, client_of
from grader.accounts.tables import Language, User
from grader.messages import Message
from grader.service.errors import Conflict, Invalid, Unauthenticated
from grader.service.http import cookies
from grader.service.http.schemas import In, Line, Out
from grader.service.http.transaction import Db, Tx

router = APIRouter(tags=["Account"], dependencies=[Depends(same_site)])


class SignIn(In):
    email: Annotated[str, Field(max_length=1000)]
    password: Password
    remember: bool = Field(False, description="For 30 days, instead of 12 hours or until the browser closes.")


class ByLink(In):
    link: Annotated[str, Field(max_length=100, description="What follows the last slash of the link.")]


class SetUp(ByLink):
    email: str
    name: Line
    password: NewPassword


class PasswordChange(In):
    current: Password | None = Field(None, description="Needed if the account has a password.")
    password: NewPassword


class SessionOut(Out):
    user: AccountOut
    csrf_token: str = Field(description="Send it as `X-CSRF-Token` with each change that the cookie authorises.")


class Preferences(In):
    language: Language | None = None
    theme: Literal["light", "dark", "system"] | None = None


@router.post("/session", status_code=201)
async def sign_in(given: SignIn, request: Request, response: Response, tx: Tx) -> SessionOut:
    """Sign in with a password, and get a session cookie. 429 after too many wrong tries."""
    email = given.email.strip().lower()
    stored = await tx.run(Session.scalar, select(User.password_hash).where(User.email == email))
    target, client = _counted_as(request, email, stored)
    await tx.run(login_throttle.count_attempt, target, client)
    is_right = await password_requests.matches(tx, given.password, stored)
    user = await tx.run(Session.scalar, select(User).where(User.email == email, User.password_hash == stored))
    if not is_right or user is None:
        raise Unauthenticated(Message.of("wrong-password.sign-in"))
    await tx.run(login_throttle.forget, target, client)
    return await tx.run(signed_in, request, response, user, remember=given.remember)


@router.delete("/session", status_code=204)
def sign_out(_: Anyone, request: Request, response: Response, db: Db) -> None:
    """End the session of the cookie."""
    browser.sign_out(db, request, response)


@router.post("/session/demo", status_code=201)
def enter_demo(given: ByLink, request: Request, response: Response, db: Db) -> SessionOut:
    """Sign in by a link that `grader serve --demo` printed."""
    return signed_in(db, request, response, db.get_one(User, links.find(db, "demo", given.link).user_id))


@router.post("/set-up", status_code=201)
async def set_up(given: SetUp, request: Request, response: Response, tx: Tx) -> SessionOut:
    """Make the first admin, by the link that `grader serve` prints while there is none."""
    await tx.run(administration.check_set_up, given.link)
    password_hash = await password_requests.hashed(tx, given.password)
    admin = await tx.run(administration.set_up, given.link, given.email, given.name, password_hash)
    return await tx.run(signed_in, request, response, admin)


@router.put("/me/password", status_code=204)
async def change_password(user: Caller, given: PasswordChange, request: Request, response: Response, tx: Tx) -> None:
    """Set or change your password. Your other browsers are signed out."""
    email, stored = user.email, user.password_hash
    if email is None:
        raise Conflict(Message.of("no-address"))
    target, client = _counted_as(request, email, stored)
    await tx.run(login_throttle.count_attempt, target, client)
    if stored and not await password_requests.matches(tx, given.current or "", stored):
        raise Invalid.field("current", Message.of("wrong-password.current"))
    password_hash = await password_requests.hashed(tx, given.password)
    await tx.run(credentials.change_password, user, stored, password_hash, cookies.read(request, "session"))
    await tx.run(login_throttle.forget, target, client)
    known_browsers.remember(request, response, password_hash)


def _counted_as(request: Request, email: str, password_hash: str | None) -> tuple[str, str]:
    """The target and the client under which a login attempt counts. A known browser has a count of its own."""
    if mark := known_browsers.mark_for(request, password_hash):
        return f"browser {mark}", f"browser {mark}"
    return email, client_of(request)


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
