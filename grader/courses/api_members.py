from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import Field

from grader.accounts import users
from grader.accounts.views import PersonOut
from grader.courses import grants, roster
from grader.courses.guards import Staff, Teacher
from grader.courses.importing.api import import_roster
from grader.courses.tables import Role
from grader.service.http.schemas import In, Line, Listing, Out, Paging, listing
from grader.service.http.transaction import Db
from grader.service.paging import page

router = APIRouter(prefix="/courses/{course}", tags=["People"])


Vouch = Annotated[bool, Field(description="After a 409 `unconfirmed-address`: you have checked whose account it is.")]


class MemberIn(In):
    email: str
    role: Role = "student"
    name: Line | None = Field(None, description="Used only if the account is new.")
    vouch: Vouch = False


class MemberChange(In):
    role: Role
    vouch: Vouch = False


class MemberOut(Out):
    user: PersonOut
    role: Role


@router.post("/members", status_code=201, responses={200: {"model": MemberOut}})
def add_member(membership: Teacher, wanted: MemberIn, response: Response, db: Db) -> MemberOut:
    """Add someone, making their account if they have none; 200 if they were a member already. For teachers."""
    user = users.find_or_create(db, wanted.email, name=wanted.name, course_id=membership.course.id)
    member, is_new = grants.grant(db, membership, user, wanted.role, vouch=wanted.vouch)
    response.status_code = 201 if is_new else 200
    return MemberOut.model_validate(member)


@router.get("/members")
def list_members(membership: Staff, window: Paging, db: Db) -> Listing[MemberOut]:
    """The roster. For staff."""
    return listing(page(db, roster.members(membership.course), window), MemberOut.model_validate)


@router.patch("/members/{user_id}")
def change_member(user_id: str, membership: Teacher, change: MemberChange, db: Db) -> MemberOut:
    """Change someone's role. For teachers."""
    user = roster.member(db, membership.course, user_id).user
    return MemberOut.model_validate(grants.grant(db, membership, user, change.role, vouch=change.vouch)[0])


@router.delete("/members/{user_id}", status_code=204)
def remove_member(user_id: str, membership: Teacher, db: Db) -> None:
    """Take someone off the roster and out of the gradebook. Their submissions stay. For teachers."""
    grants.remove_member(db, membership, user_id)


router.add_api_route("/roster", import_roster, methods=["POST"])
