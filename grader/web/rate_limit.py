"""How often one caller may ask. Each web process counts in its own memory, so a refusal costs no query."""

import math
import time
from collections.abc import Callable

from cachetools import TTLCache
from starlette.requests import Request
from starlette.types import ASGIApp, Receive, Scope, Send

from grader.accounts.guards import credential
from grader.accounts.password_requests import client_of
from grader.messages import Message
from grader.service.errors import TooMany
from grader.service.settings import Settings
from grader.web.failures import refused

_MINUTE = 60.0
_UNCOUNTED = ("/static/", "/healthz")
_REMEMBERED_SECONDS = 600
"""How long a credential counts as its account's after it was last accepted."""
_MAX_CREDENTIALS = 200_000


class Rate:
    """For each caller, a bucket of a minute's requests that refills evenly: kept as the time when it is full again."""

    def __init__(self, per_minute: int) -> None:
        self._refill = _MINUTE / per_minute
        self._full_at: dict[str, float] = {}
        self._next_sweep = 0.0

    def take(self, caller: str, now: float) -> float:
        """Counts a request and returns 0 if it may go ahead. Otherwise it returns the seconds until one may."""
        if now >= self._next_sweep:
            self._full_at = {each: at for each, at in self._full_at.items() if at > now}
            self._next_sweep = now + _MINUTE
        full_at = max(self._full_at.get(caller, now), now) + self._refill
        if (wait := full_at - now - _MINUTE) > self._refill / 1000:  # more than rounding
            return wait
        self._full_at[caller] = full_at
        return 0


class RateLimit:
    """Middleware that counts a request against its account, if its credential is known, or else against its address.

    So a campus behind one address does not share one allowance, and neither made-up nor further tokens add to one.
    """

    def __init__(self, app: ASGIApp, settings: Settings, clock: Callable[[], float] = time.monotonic) -> None:
        self.app = app
        self._clock = clock
        self._by_account = Rate(settings.account_requests_per_minute)
        self._by_address = Rate(settings.address_requests_per_minute)
        self._accounts: TTLCache[int, str] = TTLCache(_MAX_CREDENTIALS, _REMEMBERED_SECONDS, clock)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["path"].startswith(_UNCOUNTED):
            return await self.app(scope, receive, send)
        request, now = Request(scope), self._clock()
        shown = hash(credential(request))
        account = self._accounts.get(shown)
        if wait := self._by_account.take(account, now) if account else self._by_address.take(client_of(request), now):
            seconds = math.ceil(wait)
            key = "too-many-requests.account" if account else "too-many-requests.address"
            response = await refused(request, TooMany(Message.of(key, seconds=seconds), seconds))
            return await response(scope, receive, send)
        await self.app(scope, receive, send)
        if (visitor := getattr(request.state, "visitor", None)) and shown != hash(None):
            self._accounts[shown] = visitor.id
        return None
