"""Validating, hashing and checking passwords in a request, without holding a database connection."""

import ipaddress
from typing import Annotated

from anyio import CapacityLimiter, to_thread
from fastapi import Request
from pydantic import AfterValidator, Field

from grader.accounts import passwords
from grader.service.http.schemas import rejected
from grader.service.http.transaction import Transaction

_hashers = CapacityLimiter(4)
"""Lets a few hashes run at a time. Each request commits first, so that none holds a connection meanwhile."""


def _strong(password: str) -> str:
    if weakness := passwords.weakness(password):
        raise rejected(weakness)
    return password


Password = Annotated[str, Field(max_length=1000)]
NewPassword = Annotated[Password, AfterValidator(_strong)]


async def hashed(tx: Transaction, password: str) -> str:
    async with tx.paused():
        return await to_thread.run_sync(passwords.hashed, password, limiter=_hashers)


async def matches(tx: Transaction, password: str, stored: str | None) -> bool:
    async with tx.paused():
        return await to_thread.run_sync(passwords.matches, password, stored, limiter=_hashers)


def client_of(request: Request) -> str:
    """The network address by which a request is counted. One IPv6 subscriber has a whole /64."""
    host = request.client.host if request.client else ""
    try:
        address = ipaddress.IPv6Address(host)
    except ValueError:
        return host
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
