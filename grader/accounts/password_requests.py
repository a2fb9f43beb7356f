"""Validating, hashing and checking passwords in a request, without holding a database connection."""

import ipaddress
from collections.abc import Callable
from typing import Annotated, TypeVar

from anyio import CapacityLimiter, to_thread
from fastapi import Request
from pydantic import AfterValidator, Field

from grader.accounts import passwords
from grader.service.http.schemas import rejected
from grader.service.http.transaction import Transaction

T = TypeVar("T")

_hashers = CapacityLimiter(4)


def _strong(password: str) -> str:
    if weakness := passwords.weakness(password):
        raise rejected(weakness)
    return password


Password = Annotated[str, Field(max_length=1000)]
NewPassword = Annotated[Password, AfterValidator(_strong)]


async def hashed(tx: Transaction, password: str) -> str:
    return await _off_the_database(tx, lambda: passwords.hashed(password))


async def matches(tx: Transaction, password: str, stored: str | None) -> bool:
    return await _off_the_database(tx, lambda: passwords.matches(password, stored))


async def _off_the_database(tx: Transaction, work: Callable[[], T]) -> T:
    """Commits, and then runs a hash. A few run at a time, and none holds a connection."""
    async with tx.paused():
        return await to_thread.run_sync(work, limiter=_hashers)


def client_of(request: Request) -> str:
    """The network address by which a request is counted. One IPv6 subscriber has a whole /64."""
    host = request.client.host if request.client else ""
    try:
        address = ipaddress.IPv6Address(host)
    except ValueError:
        return host
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
