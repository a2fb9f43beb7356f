from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response
from pydantic import Field

from grader.accounts import login_throttle, password_requests, users
from grader.accounts.api_session import SessionOut, signed_in
from grader.accounts.guards import Caller, same_site
from grader.accounts.password_requests import NewPassword
from grader.courses import joining
from grader.courses.api import CourseOut
from grader.courses.guards import Teacher
from grader.service.http.schemas import In, Line, Out
from grader.service.http.transaction import Db, Tx

router = APIRouter(tags=["People"])


class JoinCodeOut(Out):
    code: str | None = Field(description="Null while joining is off.")


class Joining(In):
    code: Annotated[str, Field(max_length=100)]


class Registration(Joining):
    email: str
    name: Line
    password: NewPassword


class RegisteredOut(SessionOut):
    course: CourseOut


@router.get("/courses/{course}/join-code")
def read_join_code(membership: Teacher) -> JoinCodeOut:
    """The code with which students join. For teachers."""
    return JoinCodeOut(code=membership.course.join_code)


@router.post("/courses/{course}/join-code", status_code=201)
def renew_join_code(membership: Teacher, db: Db) -> JoinCodeOut:
    """Switch joining on, with a new code. The old one stops working. For teachers."""
    joining.renew_code(db, membership)
    return JoinCodeOut(code=membership.course.join_code)


@router.delete("/courses/{course}/join-code", status_code=204)
def remove_join_code(membership: Teacher, db: Db) -> None:
    """Switch joining off. For teachers."""
    joining.switch_off(db, membership)


@router.post("/join")
def join_course(user: Caller, given: Joining, db: Db) -> CourseOut:
    """Join a course as a student, by its code."""
    return CourseOut.of(joining.join(db, user, given.code))


@router.post("/register", status_code=201, dependencies=[Depends(same_site)])
async def register(given: Registration, request: Request, response: Response, tx: Tx) -> RegisteredOut:
    """Make an account, join the course of the code, and get a session cookie. Needs no token."""
    await tx.run(joining.course_of, given.code)
    # A refusal tells that the address has an account, so it counts as a wrong try.
    target, client = f"register {users.normal_email(given.email)}", password_requests.client_of(request)
    await tx.run(login_throttle.count_attempt, target, client)
    password_hash = await password_requests.hashed(tx, given.password)
    membership = await tx.run(joining.register, given.code, given.email, given.name, password_hash)
    await tx.run(login_throttle.forget, target, client)
    session = await tx.run(signed_in, request, response, membership.user)
    return RegisteredOut(user=session.user, csrf_token=session.csrf_token, course=CourseOut.of(membership))
