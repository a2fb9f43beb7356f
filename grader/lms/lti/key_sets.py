"""The platforms' public keys, as one web process remembers them."""

import asyncio
import time
from collections import defaultdict
from dataclasses import dataclass, field

from anyio import CapacityLimiter, to_thread
from joserfc.errors import JoseError
from joserfc.jwk import RSAKey

from grader.grading.errors import Cause
from grader.lms.lti.calls import LmsError, fetch
from grader.lms.lti.claims import Claims
from grader.messages import Message
from grader.service import outbound
from grader.service.errors import Unavailable
from grader.service.settings import Settings

_FRESH_SECONDS = 600
_USABLE_SECONDS = 86_400
"""How long old keys are still used while the platform's key set cannot be read."""


class _Published(Claims):
    keys: list[dict[str, object]]


@dataclass
class _KeySet:
    keys: list[RSAKey] = field(default_factory=list)
    read_at: float = float("-inf")
    tried_at: float = float("-inf")
    trouble: Message | None = None
    lock: asyncio.Lock = field(default_factory=asyncio.Lock)

    def named(self, kid: str | None, seconds: float) -> list[RSAKey]:
        is_recent = time.monotonic() - self.read_at < seconds
        return [key for key in self.keys if is_recent and kid in (None, key.kid)]


_known: defaultdict[str, _KeySet] = defaultdict(_KeySet)
_threads = CapacityLimiter(32)


async def keys_for(settings: Settings, url: str, kid: str | None) -> list[RSAKey]:
    """The platform's keys with this id. An unknown id has the set read again, once for all the launches that wait."""
    known, asked_at = _known[url], time.monotonic()
    if found := known.named(kid, _FRESH_SECONDS):
        return found
    async with known.lock:
        if known.tried_at < asked_at:
            try:
                known.keys = await to_thread.run_sync(_read, settings, url, limiter=_threads)
                known.read_at, known.trouble = time.monotonic(), None
            except LmsError as error:
                known.trouble = error.message
            known.tried_at = time.monotonic()
    if not (found := known.named(kid, _USABLE_SECONDS)) and known.trouble:
        raise Unavailable(Message.of("lti-no-keys"), [Cause("jwks_url", known.trouble)])
    return found


def _read(settings: Settings, url: str) -> list[RSAKey]:
    with outbound.client(settings, seconds=10) as http:
        published = fetch(http, "GET", url, _Published)
    keys = []
    for jwk in published.keys:
        if jwk.get("kty") == "RSA" and jwk.get("use", "sig") == "sig":
            try:
                key = RSAKey.import_key({name: str(jwk[name]) for name in ("kty", "kid", "n", "e") if name in jwk})
            except (JoseError, ValueError):
                continue
            keys.append(key)
    return keys
