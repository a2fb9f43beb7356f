from datetime import datetime

from fastapi import APIRouter
from pydantic import Field

from grader.accounts import tokens
from grader.accounts.guards import Caller
from grader.accounts.tables import Language
from grader.accounts.views import PersonOut
from grader.service.http.schemas import In, Line, Listing, Out, Paging, listing
from grader.service.http.transaction import Db
from grader.service.paging import page
from grader.service.views import view_of

router = APIRouter(prefix="/me", tags=["Account"])


class AccountOut(PersonOut):
    is_admin: bool
    is_teacher: bool = Field(description="May create courses and read the bundled bank.")
    language: Language | None


class AccountChange(In):
    name: Line | None = None
    language: Language | None = Field(None, description="Of the pages, in any browser where you sign in.")


class TokenIn(In):
    label: Line | None = None


class TokenOut(Out):
    id: str
    label: str | None
    created_at: datetime


class NewTokenOut(TokenOut):
    token: str = Field(description="Shown only this once.")


@router.get("")
def read_account(user: Caller) -> AccountOut:
    """The account that the token or the session belongs to."""
    return AccountOut.model_validate(user)


@router.patch("")
def change_account(user: Caller, change: AccountChange) -> AccountOut:
    """Change your name or language."""
    user.name = change.name or user.name
    user.language = change.language or user.language
    return AccountOut.model_validate(user)


@router.get("/tokens")
def list_tokens(user: Caller, window: Paging, db: Db) -> Listing[TokenOut]:
    """Your API tokens, without their secrets."""
    return listing(page(db, tokens.of_user(user), window), TokenOut.model_validate)


@router.post("/tokens", status_code=201)
def create_token(user: Caller, db: Db, wanted: TokenIn | None = None) -> NewTokenOut:
    """Make another API token."""
    token, secret = tokens.issue(db, user, wanted.label if wanted else None)
    return view_of(NewTokenOut, token, token=secret)


@router.delete("/tokens/{token_id}", status_code=204)
def revoke_token(token_id: str, user: Caller, db: Db) -> None:
    """Revoke one of your tokens, at once."""
    tokens.revoke(db, user, token_id)
