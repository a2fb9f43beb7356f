"""Route parameters for the caller's membership of the path's `{course}`. The type states the role that is needed."""

from typing import Annotated

from fastapi import Depends, Request

from grader.accounts.guards import Caller
from grader.courses.seats import Seat, seat_in
from grader.service.http.transaction import Db


def _seat(course: str, user: Caller, request: Request, db: Db) -> Seat:
    seat = request.state.seat = seat_in(db, user, course)  # for the frame of a page
    return seat


AnyMember = Annotated[Seat, Depends(_seat)]


async def _staff(seat: AnyMember) -> Seat:
    seat.require_staff()
    return seat


async def _teacher(seat: AnyMember) -> Seat:
    seat.require_teacher()
    return seat


Staff = Annotated[Seat, Depends(_staff)]
Teacher = Annotated[Seat, Depends(_teacher)]
