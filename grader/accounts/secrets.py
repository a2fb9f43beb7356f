"""Random secrets. Each is stored as its SHA-256: with 256 random bits, a slow hash would add nothing."""

import hashlib
from secrets import token_urlsafe


def new_secret() -> str:
    return token_urlsafe(32)


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
