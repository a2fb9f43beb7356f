"""Passwords, hashed with Argon2id. A hash is slow on purpose, so never make or check one inside a transaction."""

import unicodedata
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from grader.accounts.secrets import new_secret
from grader.messages import Message

SHORTEST = 10
_FEWEST_DIFFERENT = 5

_hasher = PasswordHasher(time_cost=2, memory_cost=19 * 1024, parallelism=1)
"""The hasher, with OWASP's parameters, which are light enough for a whole class to sign in at once."""


def weakness(password: str) -> Message | None:
    if len(password) < SHORTEST or len(set(password)) < _FEWEST_DIFFERENT:
        return Message.of("weak-password", least=SHORTEST, different=_FEWEST_DIFFERENT)
    return None


def hashed(password: str) -> str:
    return _hasher.hash(_encoded(password))


def matches(password: str, stored: str | None) -> bool:
    """Whether the password fits the hash. It takes as long with none, so the time does not reveal an account."""
    try:
        return _hasher.verify(stored or _decoy(), _encoded(password))
    except VerificationError:
        return False


@cache
def _decoy() -> str:
    return hashed(new_secret())


def _encoded(password: str) -> bytes:
    """The password as normalised bytes, since keyboards differ in how they compose an ñ."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace")
