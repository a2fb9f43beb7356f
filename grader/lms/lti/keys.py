"""The keys with which we sign. A new one is published before it signs, since platforms cache the key set."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from functools import lru_cache
from typing import Any

from joserfc import jwt
from joserfc.jwk import RSAKey
from sqlalchemy import delete, or_, select
from sqlalchemy.orm import Session

from grader.accounts.secrets import new_secret
from grader.lms.lti.tables import ToolKey
from grader.service.columns import new_id, now
from grader.service.database import advisory_lock

NOTICE = timedelta(days=1)
"""How long a key is published before it signs, and after it has stopped."""

_TOKEN_SECONDS = 300


def published(db: Session) -> Sequence[ToolKey]:
    current = or_(ToolKey.retires_at.is_(None), ToolKey.retires_at > now())
    return db.scalars(select(ToolKey).where(current).order_by(ToolKey.id)).all()


def ensure(db: Session) -> Sequence[ToolKey]:
    """The published keys, after making the first if there is none."""
    advisory_lock(db, "LTI keys")
    return published(db) or rotate(db, at_once=True)


def rotate(db: Session, *, at_once: bool) -> Sequence[ToolKey]:
    """Makes a new key, and returns the published ones. `at_once` is for a leak: all others are withdrawn now."""
    advisory_lock(db, "LTI keys")
    kept = None if at_once or not published(db) else signing(db)
    for key in published(db):
        if key is kept:
            key.retires_at = now() + 2 * NOTICE
        elif kept is None or key.signs_from > now():
            db.delete(key)
    db.execute(delete(ToolKey).where(ToolKey.retires_at <= now()))
    kid, pair = new_id(), RSAKey.generate_key(2048, {"use": "sig", "alg": "RS256"})
    jwk, start = {**pair.as_dict(private=False), "kid": kid}, now() + (NOTICE if kept else timedelta())
    db.add(ToolKey(id=kid, private_pem=pair.as_pem(private=True).decode(), public_jwk=jwk, signs_from=start))
    return published(db)


def signing(db: Session) -> ToolKey:
    """The key that signs now. There is one from the moment that a platform is registered."""
    first, *later = published(db)
    return next((key for key in reversed(later) if key.signs_from <= now()), first)


def sign(key: ToolKey, claims: Mapping[str, Any]) -> str:
    """The claims as a signed token, with times and a `jti`. It is dated a little back, for a clock that is behind."""
    moment = int(now().timestamp())
    stamped = {"iat": moment - 5, "exp": moment + _TOKEN_SECONDS, "jti": new_secret(), **claims}
    return jwt.encode({"alg": "RS256", "kid": key.id}, stamped, _loaded(key.private_pem))


@lru_cache(4)
def _loaded(pem: str) -> RSAKey:
    return RSAKey.import_key(pem)
