"""Signing a browser in and out."""

from fastapi import Request, Response
from sqlalchemy.orm import Session

from grader.accounts import known_browsers, sessions
from grader.accounts.tables import User
from grader.service.http import cookies


def sign_in(db: Session, request: Request, response: Response, user: User, *, remember: bool = False) -> str:
    """Starts a session in place of any that the browser had, and returns its CSRF token."""
    if former := cookies.read(request, "session"):
        sessions.end(db, former)
    secret = sessions.begin(db, user, sessions.REMEMBERED if remember else sessions.SHORT)
    cookies.write(request, response, "session", secret, sessions.REMEMBERED if remember else None)
    known_browsers.remember(request, response, user.password_hash)
    if user.language:
        cookies.write(request, response, "language", user.language)
    return sessions.csrf_token(secret)


def sign_out(db: Session, request: Request, response: Response) -> None:
    if secret := cookies.read(request, "session"):
        sessions.end(db, secret)
    cookies.clear(request, response, "session")
