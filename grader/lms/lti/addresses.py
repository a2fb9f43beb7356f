"""Our own LTI addresses, and the checks on a platform's."""

import re
from dataclasses import dataclass

import httpx

from grader.service.outbound import is_web_address
from grader.service.settings import Settings


@dataclass(frozen=True)
class Tool:
    origin: str

    @property
    def login_url(self) -> str:
        return f"{self.origin}/lti/login"

    @property
    def launch_url(self) -> str:
        return f"{self.origin}/lti/launch"

    @property
    def jwks_url(self) -> str:
        return f"{self.origin}/lti/jwks"


def origin_of(url: str) -> str | None:
    """A URL's origin as a browser writes it, which is safe to put in a header. None for what is no web address."""
    if not is_web_address(url):
        return None
    parts = httpx.URL(url)
    host = parts.netloc.decode()
    return f"{parts.scheme}://{host}" if re.fullmatch(r"[\w.:\[\]-]+", host) else None


def is_safe(url: str, settings: Settings) -> bool:
    """Whether keys and grades may go to this URL: only by HTTPS, unless the operator has allowed private networks."""
    origin = origin_of(url)
    return origin is not None and (origin.startswith("https:") or settings.allow_private_urls)
