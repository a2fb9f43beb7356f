"""Route parameters for the caller's membership of the path's `{course}`. The type states the role that is needed."""

from typing import Annotated

from fastapi import Depends, Request

from grader.accounts.guards import Caller
from grader.courses.membership import Membership, membership_in
from grader.service.http.transaction import Db


def _membership(course: str, user: Caller, request: Request, db: Db) -> Membership:
    membership = request.state.membership = membership_in(db, user, course)  # for the frame of a page
    return membership


AnyMember = Annotated[Membership, Depends(_membership)]


async def _staff(membership: AnyMember) -> Membership:
    membership.require_staff()
    return membership


async def _teacher(membership: AnyMember) -> Membership:
    membership.require_teacher()
    return membership


Staff = Annotated[Membership, Depends(_staff)]
Teacher = Annotated[Membership, Depends(_teacher)]
