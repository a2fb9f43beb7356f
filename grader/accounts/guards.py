"""Who is calling. A route states what it needs by the type of a parameter."""

from typing import Annotated

from fastapi import Depends
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from grader.accounts import tokens, users
from grader.accounts.tables import User
from grader.messages import Message
from grader.service.errors import Unauthenticated
from grader.service.http.transaction import Db

_bearer = HTTPBearer(auto_error=False, scheme_name="token")


def _caller(credentials: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)], db: Db) -> User:
    if credentials is None:
        raise Unauthenticated(Message.of("unauthenticated.no-token"))
    if (user := tokens.owner(db, credentials.credentials)) is None:
        raise Unauthenticated(Message.of("unauthenticated.unknown-token"))
    return user


Caller = Annotated[User, Depends(_caller)]


async def _teaching_account(user: Caller) -> User:
    users.require_teaching_account(user)
    return user


TeachingAccount = Annotated[User, Depends(_teaching_account)]
