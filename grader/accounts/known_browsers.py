"""Recognising a browser that has signed in to an account before, so that others' wrong guesses cannot lock it out.

The browser keeps a mark for each such account: a random number, signed with the account's password hash. So nothing is
stored, a mark does not say whose it is, and a new password voids them all. A mark opens nothing by itself.
"""

import hmac
import secrets

from fastapi import Request, Response

from grader.service.http import cookies

_MAX_MARKS = 20
"""How many accounts a browser remembers. A computer in a laboratory serves many people, and keeps the latest."""


def mark_for(request: Request, password_hash: str | None) -> str | None:
    """The browser's mark for the account with this password, if it has one."""
    return next((mark for mark in _marks(request) if password_hash and _is_signed(mark, password_hash)), None)


def remember(request: Request, response: Response, password_hash: str | None) -> None:
    if password_hash:
        own = mark_for(request, password_hash) or _signed(secrets.token_hex(8), password_hash)
        marks = [own, *(mark for mark in _marks(request) if mark != own)]
        cookies.write(request, response, "known", ".".join(marks[:_MAX_MARKS]))


def _marks(request: Request) -> list[str]:
    return [mark for mark in (cookies.read(request, "known") or "").split(".")[:_MAX_MARKS] if _is_well_formed(mark)]


def _is_well_formed(mark: str) -> bool:
    return len(mark) == 48 and mark.isascii() and mark.isalnum()


def _signed(number: str, password_hash: str) -> str:
    return number + hmac.new(password_hash.encode(), number.encode(), "sha256").hexdigest()[:32]


def _is_signed(mark: str, password_hash: str) -> bool:
    return hmac.compare_digest(mark, _signed(mark[:16], password_hash))
