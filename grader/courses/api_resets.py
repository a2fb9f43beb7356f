from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Query, Request, Response

from grader.accounts import links, password_requests
from grader.accounts.api_admin import LinkOut
from grader.accounts.api_session import ByLink, SessionOut, signed_in
from grader.accounts.guards import same_site
from grader.accounts.password_requests import NewPassword
from grader.accounts.views import PersonOut
from grader.courses import password_resets
from grader.courses.guards import Teacher
from grader.messages import Message
from grader.service.http.csv_files import Separator, csv_file
from grader.service.http.language import Lang
from grader.service.http.schemas import Out
from grader.service.http.transaction import Db, Tx

router = APIRouter(tags=["People"])


class Invitation(Out):
    user: PersonOut
    link: LinkOut


class InvitationsOut(Out):
    items: list[Invitation]


class Reset(ByLink):
    password: NewPassword


@router.post("/courses/{course}/members/{user_id}/password-link", status_code=201)
def issue_password_link(user_id: str, membership: Teacher, request: Request, db: Db) -> LinkOut:
    """Make a link that sets a member's password. For teachers, and only for accounts that their roster made."""
    return LinkOut.of(password_resets.issue(db, membership, user_id), request)


@router.post("/courses/{course}/password-links", response_model=InvitationsOut)
def issue_password_links(
    membership: Teacher,
    request: Request,
    lang: Lang,
    db: Db,
    form: Annotated[Literal["json", "csv"], Query(alias="format")] = "json",
    separator: Separator = "comma",
) -> InvitationsOut | Response:
    """The same for each such member who has no password yet. The CSV suits a mail merge. For teachers."""
    items = [
        Invitation(user=PersonOut.model_validate(user), link=LinkOut.of(issued, request))
        for user, issued in password_resets.invite(db, membership)
    ]
    if form == "json":
        return InvitationsOut(items=items)
    headings = (Message.of("accounts-page.name"), Message.of("accounts-page.email"), Message.of("accounts-page.link"))
    rows = [[item.user.name, item.user.email, item.link.url] for item in items]
    return csv_file(
        f"{membership.course.slug}-password-links", [[each.text(lang) for each in headings], *rows], separator
    )


@router.post("/password", status_code=201, dependencies=[Depends(same_site)])
async def set_password(given: Reset, request: Request, response: Response, tx: Tx) -> SessionOut:
    """Spend a password link, and get a session cookie. The account's sessions and API tokens end. Needs no token."""
    await tx.run(links.find, "password", given.link)
    user = await tx.run(password_resets.set_password, given.link, await password_requests.hashed(tx, given.password))
    return await tx.run(signed_in, request, response, user)
