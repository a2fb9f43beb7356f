"""What must hold before other machines can reach the service. It is checked before any socket is opened."""

import ipaddress
from urllib.parse import urlsplit

from sqlalchemy.orm import Session

from grader import demo
from grader.service import heartbeats
from grader.service.errors import SetupError
from grader.service.settings import Settings

_DEFAULTS = {"password", "secret", "token", "changeme", "example", "admin", "postgres", "redis", "grader", "foobared"}
"""The secrets that servers ship with, and that manuals put in place of a real one."""


def is_public(settings: Settings, address: str) -> bool:
    """Whether other machines can reach the service: by the address to listen on or, behind a proxy, the public URL."""
    return not _is_loopback(address) or not _is_loopback(urlsplit(settings.public_url or "//localhost").hostname or "")


def check(db: Session, settings: Settings, *, public: bool, adding_demo: bool) -> None:
    if not public:
        if adding_demo and heartbeats.alive(db, "public-web"):
            raise SetupError("A server that other machines can reach uses this database. Leave out --demo.")
        return
    refusal = "so the server will not start with a --host or GRADER_PUBLIC_URL beyond loopback."
    if adding_demo or demo.is_open(db):
        raise SetupError(
            f"Demo accounts are only for this machine, {refusal} "
            "Leave out --demo; if it was ever used on this database, first run: grader user close-demo"
        )
    for variable, secret in settings.secrets():
        if _is_default(secret):
            raise SetupError(f"{variable} holds a default secret, {refusal} Make one with: openssl rand -hex 24")


def _is_default(secret: str) -> bool:
    """Whether a secret is a default one, or as poor as `Change-Me!`, `password123` and `xxxxxxxx`."""
    letters = "".join(filter(str.isalpha, secret.lower()))
    is_listed = any(letters and not letters.replace(default, "") for default in _DEFAULTS)
    return is_listed or len(set(secret)) == 1 or secret in "1234567890"


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
