"""A platform's services, which need an access token and give lists in pages."""

import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import httpx

from grader.lms.lti import keys
from grader.lms.lti.addresses import is_safe
from grader.lms.lti.calls import CALL_SECONDS, LmsError, Shape, call, fetch, parsed
from grader.lms.lti.claims import Claims
from grader.lms.lti.tables import Registration
from grader.messages import Message
from grader.service import outbound
from grader.service.database import Database

_MAX_PAGES = 1000
_LINK = re.compile(r"<([^<>]*)>([^<]*)")
_IS_NEXT = re.compile(r"\brel\s*=\W*(?:[a-z]+ )*next\b", re.IGNORECASE)

_tokens: dict[tuple[str, str, str, str], tuple[str, float]] = {}
"""Access tokens of this process and when they end, by registration, client id, token URL and scope."""


class _Granted(Claims):
    access_token: str
    expires_in: float = 3600
    scope: str | None = None


def _next_page(response: httpx.Response) -> str | None:
    """The address of the next page, from the Link header. Any quotes will do around `next`: Moodle's are curly."""
    for name, value in response.headers.raw:
        links = _LINK.findall(value.decode(errors="replace")) if name.lower() == b"link" else []
        for url, parameters in links:
            if _IS_NEXT.search(parameters):
                return str(url)
    return None


class Services:
    """A client for the services of one registration, to be used by one thread."""

    def __init__(self, database: Database, registration: Registration, http: httpx.Client) -> None:
        self._database, self._http, self.registration = database, http, registration

    def call(self, scope: str, method: str, url: str, headers: dict[str, str], **options: Any) -> httpx.Response:
        """Makes a request with an access token. A platform may forget one early, so a refused one is replaced, once."""
        self._require_safe(url)
        of = self.registration
        name = (of.id, of.client_id, of.token_url, scope)
        token, ends_at = _tokens.get(name, ("", 0))
        if time.monotonic() < ends_at:
            try:
                return call(self._http, method, url, headers={"Authorization": f"Bearer {token}", **headers}, **options)
            except LmsError as error:
                if error.status not in (401, 403):
                    raise
        token, _ = _tokens[name] = self._new_token(scope)
        return call(self._http, method, url, headers={"Authorization": f"Bearer {token}", **headers}, **options)

    def pages(self, scope: str, url: str, media_type: str, shape: type[Shape]) -> Iterator[Shape]:
        seen: set[str] = set()
        address: str | None = url
        while address:
            if address in seen or len(seen) == _MAX_PAGES:
                raise LmsError(Message.of("lti-trouble.endless"))
            seen.add(address)
            response = self.call(scope, "GET", address, {"Accept": media_type})
            yield parsed(response, shape)
            address = _next_page(response)

    def _require_safe(self, url: str) -> None:
        if not is_safe(url, self._database.settings):
            raise LmsError(Message.of("bad-value.lti-address"))

    def _new_token(self, scope: str) -> tuple[str, float]:
        of = self.registration
        with self._database.reading() as db:
            key = keys.signing(db)
        claims = {"iss": of.client_id, "sub": of.client_id, "aud": of.token_audience or of.token_url}
        form = {
            "grant_type": "client_credentials",
            "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion": keys.sign(key, claims),
            "scope": scope,
        }
        asked_at = time.monotonic()
        try:
            granted = fetch(self._http, "POST", of.token_url, _Granted, data=form)
        except LmsError as error:
            if error.status is None:
                raise
            raise LmsError(Message("lti-trouble.no-token", error.message.params)) from None
        if granted.scope is not None and scope not in granted.scope.split():
            raise LmsError(Message.of("lti-trouble.no-scope", scope=scope.rpartition("/")[2]))
        return granted.access_token, asked_at + 0.9 * granted.expires_in


@contextmanager
def services_of(database: Database, registration: Registration) -> Iterator[Services]:
    with outbound.client(database.settings, seconds=CALL_SECONDS, most_bytes=20_000_000) as http:
        yield Services(database, registration, http)
