from datetime import datetime
from typing import Annotated, Self

from fastapi import APIRouter, Query, Request
from pydantic import Field

from grader.accounts import administration, links, users
from grader.accounts.api import AccountOut
from grader.accounts.guards import Admin
from grader.accounts.tables import Claim
from grader.service.http.origin import origin
from grader.service.http.schemas import In, Line, Listing, Out, Paging, listing
from grader.service.http.transaction import Db
from grader.service.paging import page

router = APIRouter(prefix="/users", tags=["Administration"])

Search = Annotated[str, Query(max_length=200, description="Words of the name or the address.")]


class UserIn(In):
    email: str
    name: Line | None = None
    is_teacher: bool = False
    is_admin: bool = False


class UserChange(In):
    email: str | None = None
    name: Line | None = None
    is_teacher: bool | None = None
    is_admin: bool | None = None
    vouch: bool = Field(False, description="You have checked that the account's holder owns its address.")


class UserOut(AccountOut):
    claim: Claim | None = Field(description="On whose word alone the holder owns the address.")
    created_at: datetime


class LinkOut(Out):
    url: str = Field(description="Shown only this once. It works once.")
    expires_at: datetime

    @classmethod
    def of(cls, issued: links.Issued, request: Request) -> Self:
        return cls(url=origin(request) + issued.path, expires_at=issued.expires_at)


@router.get("")
def list_users(_: Admin, window: Paging, db: Db, q: Search = "") -> Listing[UserOut]:
    """All accounts, newest first. For admins."""
    return listing(page(db, administration.search(q), window, newest_first=True), UserOut.model_validate)


@router.post("", status_code=201)
def create_user(_: Admin, wanted: UserIn, db: Db) -> UserOut:
    """Make an account. Its owner gets in by a password link. For admins."""
    user = users.create(db, wanted.email, name=wanted.name)
    user.is_teacher, user.is_admin = wanted.is_teacher, wanted.is_admin
    return UserOut.model_validate(user)


@router.patch("/{user_id}")
def change_user(user_id: str, _: Admin, change: UserChange, db: Db) -> UserOut:
    """Change an account's rights, name or address. For admins."""
    user = administration.account(db, user_id)
    administration.set_rights(db, user, is_teacher=change.is_teacher, is_admin=change.is_admin, vouch=change.vouch)
    if change.email is not None:
        administration.change_address(db, user, change.email)
    user.name = change.name or user.name
    return UserOut.model_validate(user)


@router.post("/{user_id}/password-link", status_code=201)
def issue_any_password_link(user_id: str, admin: Admin, request: Request, db: Db) -> LinkOut:
    """Make a link that sets this account's password, in place of any earlier one. For admins."""
    [issued] = links.for_passwords(db, [administration.account(db, user_id)], admin)
    return LinkOut.of(issued, request)
