"""Who is calling, by API token or by session cookie. A route states what it needs by the type of a parameter."""

from collections.abc import Callable
from hmac import compare_digest
from typing import Annotated

from fastapi import Depends, Request
from fastapi.security import HTTPBearer
from sqlalchemy.orm import Session

from grader.accounts import sessions, tokens, users
from grader.accounts.tables import User
from grader.messages import Message
from grader.service.errors import Forbidden, Unauthenticated
from grader.service.http import cookies
from grader.service.http.transaction import Db
from grader.service.pages.page import Visitor

_documented = HTTPBearer(auto_error=False, scheme_name="token")


def identify(request: Request, db: Session) -> User | None:
    """The calling user, or None. It looks once a request, and leaves what pages show in `request.state.visitor`."""
    if not hasattr(request.state, "user"):
        user, csrf_token = _recognise(request, db)
        request.state.user = user
        if user:
            request.state.visitor = Visitor(user.id, user.shown_name, user.is_admin, user.is_teacher, csrf_token)
    known: User | None = request.state.user
    return known


def credential(request: Request) -> str | None:
    """The secret by which `identify` will know the caller, unchecked."""
    return _token(request) or cookies.read(request, "session")


def _token(request: Request) -> str:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else ""


def _recognise(request: Request, db: Session) -> tuple[User | None, str]:
    if token := _token(request):
        if (user := tokens.owner(db, token)) is None:
            raise Unauthenticated(Message.of("unauthenticated.unknown-token"))
        return user, ""
    secret = cookies.read(request, "session")
    if not secret or (user := sessions.owner(db, secret)) is None:
        return None, ""
    csrf_token, sent = sessions.csrf_token(secret), request.headers.get("x-csrf-token", "")
    if request.method not in ("GET", "HEAD") and not compare_digest(sent.encode(), csrf_token.encode()):
        # Each launch from an LMS may replace the cookie, while pages of earlier launches are still open.
        siblings = sessions.csrf_tokens(db, user) if user.email is None or cookies.frame_ancestors(request) else []
        if not any(compare_digest(sent.encode(), each.encode()) for each in siblings):
            raise Forbidden(Message.of("csrf.token"))
    return user, csrf_token


def _anyone(request: Request, db: Db) -> User | None:
    return identify(request, db)


Anyone = Annotated[User | None, Depends(_anyone)]


async def _caller(request: Request, user: Anyone, _: Annotated[object, Depends(_documented)]) -> User:
    return _required(request, user)


def _required(request: Request, user: User | None) -> User:
    if user is not None:
        return user
    if "x-csrf-token" in request.headers:
        raise Unauthenticated(Message.of("unauthenticated.signed-out"))
    raise Unauthenticated(Message.of("unauthenticated.no-token"))


Caller = Annotated[User, Depends(_caller)]


async def _caller_later(request: Request, _: Annotated[object, Depends(_documented)]) -> Callable[[Session], User]:
    return lambda db: _required(request, identify(request, db))


CallerLater = Annotated[Callable[[Session], User], Depends(_caller_later)]
"""A function that finds the caller, for a busy route that does all its work in one thread. It must be called first."""


async def _teaching_account(user: Caller) -> User:
    users.require_teaching_account(user)
    return user


TeachingAccount = Annotated[User, Depends(_teaching_account)]


async def _admin(user: Caller) -> User:
    if not user.is_admin:
        raise Forbidden(Message.of("admins-only"))
    return user


Admin = Annotated[User, Depends(_admin)]


async def same_site(request: Request) -> None:
    """Refuses a request from another site. It guards the routes that begin a session, which have no CSRF token yet."""
    if request.headers.get("sec-fetch-site", "same-origin") not in ("same-origin", "none"):
        raise Forbidden(Message.of("csrf.site"))
