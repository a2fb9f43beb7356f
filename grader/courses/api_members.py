from typing import Annotated, Self

from fastapi import APIRouter, Form, Query, Response, UploadFile
from fastapi.concurrency import run_in_threadpool
from pydantic import Field

from grader.accounts import users
from grader.accounts.views import PersonOut
from grader.courses import grants, roster
from grader.courses.guards import Staff, Teacher
from grader.courses.importing import plan
from grader.courses.importing.entries import read_roster
from grader.courses.tables import Role
from grader.service.http.language import Lang
from grader.service.http.shapes import In, Line, Listing, Out, Paging, listing
from grader.service.http.transaction import Db, Tx
from grader.service.paging import page

router = APIRouter(prefix="/courses/{course}", tags=["People"])

_LONGEST_SHOWN = 260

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


class RosterRowOut(Out):
    line: int
    email: str
    name: str | None
    role: Role
    outcome: plan.Outcome = Field(description="Only `created` (with an account) and `added` change the roster.")
    code: str | None
    text: str | None = Field(description="Why the row is left out.")

    @classmethod
    def of(cls, step: plan.Step, lang: str) -> Self:
        entry, cause = step.entry, step.cause
        return cls(
            line=entry.line,
            email=entry.email[:_LONGEST_SHOWN],
            name=entry.name and entry.name[:_LONGEST_SHOWN],
            role=step.role,
            outcome=step.outcome,
            code=cause.code if cause else None,
            text=cause.text(lang) if cause else None,
        )


class RosterOut(Out):
    notes: list[str] = Field(description="How the file was read.")
    rows: list[RosterRowOut]


@router.post("/members", status_code=201, responses={200: {"model": MemberOut}})
def add_member(seat: Teacher, wanted: MemberIn, response: Response, db: Db) -> MemberOut:
    """Add someone, making their account if they have none; 200 if they were a member already. For teachers."""
    user = users.find_or_create(db, wanted.email, name=wanted.name, course_id=seat.course.id)
    member, is_new = grants.grant(db, seat, user, wanted.role, vouch=wanted.vouch)
    response.status_code = 201 if is_new else 200
    return MemberOut.model_validate(member)


@router.get("/members")
def list_members(seat: Staff, window: Paging, db: Db) -> Listing[MemberOut]:
    """The roster. For staff."""
    return listing(page(db, roster.members(seat.course), window), MemberOut.model_validate)


@router.patch("/members/{user_id}")
def change_member(user_id: str, seat: Teacher, change: MemberChange, db: Db) -> MemberOut:
    """Change someone's role. For teachers."""
    user = roster.member(db, seat.course, user_id).user
    return MemberOut.model_validate(grants.grant(db, seat, user, change.role, vouch=change.vouch)[0])


@router.delete("/members/{user_id}", status_code=204)
def remove_member(user_id: str, seat: Teacher, db: Db) -> None:
    """Take someone off the roster and out of the gradebook. Their submissions stay. For teachers."""
    grants.dismiss(db, seat, user_id)


@router.post("/roster")
async def import_roster(
    seat: Teacher,
    file: UploadFile,
    lang: Lang,
    tx: Tx,
    domain: Annotated[str, Form(max_length=200, description="Completes logins that are not addresses.")] = "",
    vouch: Annotated[str, Form(description="Addresses of `unconfirmed` rows to add, between spaces.")] = "",
    preview: Annotated[bool, Query(description="Change nothing.")] = False,
) -> RosterOut:
    """Add the people in a CSV file, and say what became of each row. For teachers."""
    async with tx.paused():
        listed = await run_in_threadpool(read_roster, await file.read(), domain.strip(" @"))
    steps = await tx.run(plan.plan if preview else plan.carry_out, seat, listed.entries, set(vouch.lower().split()))
    return RosterOut(notes=[note.text(lang) for note in listed.notes], rows=[RosterRowOut.of(s, lang) for s in steps])
