from typing import Annotated
from urllib.parse import quote

from fastapi import APIRouter, Header, Query, Response
from sqlalchemy.orm import Session

from grader.accounts.guards import Caller, CallerLater
from grader.accounts.tables import User
from grader.assignments.access import visible_assignment, visible_problem
from grader.bank import problems
from grader.bank.tables import CourseProblem
from grader.bank.variant_views import VariantNumber
from grader.courses.guards import AnyMember
from grader.courses.membership import membership_in
from grader.service.http.body_limits import ANSWER, takes
from grader.service.http.language import Lang
from grader.service.http.schemas import Listing, Paging
from grader.service.http.transaction import Db, Tx
from grader.service.paging import page
from grader.submissions import request_body
from grader.submissions.acceptance import accept
from grader.submissions.request_body import Sent
from grader.submissions.tables import Submission
from grader.submissions.views import ReceiptOut, SubmissionOut, show
from grader.submissions.visibility import awaited_job, visible_submission, visible_submissions

router = APIRouter(tags=["Submissions"])

_LONGEST_WAIT = 60


@router.post(
    "/courses/{course}/problems/{slug}/submissions",
    status_code=202,
    openapi_extra={"requestBody": request_body.REQUEST_BODY},
)
@takes(ANSWER)
async def submit(
    course: str,
    slug: str,
    sent: Sent,
    caller: CallerLater,
    response: Response,
    tx: Tx,
    key: Annotated[
        str | None,
        Header(alias="Idempotency-Key", max_length=255, description="Sending it again returns the first submission."),
    ] = None,
    based_on: Annotated[
        int | None,
        Query(ge=0, description="`answers_sent` of your standing. It is a 409 if you have sent another answer since."),
    ] = None,
) -> ReceiptOut:
    """Hand in an answer. It is stored before this returns, and graded soon after."""

    def take(db: Session) -> ReceiptOut:
        membership = membership_in(db, caller(db), course)
        submission = accept(
            db,
            tx.runtime.settings,
            membership,
            visible_problem(db, membership, slug),
            sent.answer,
            at=sent.at,
            assignment=sent.assignment,
            idempotency_key=key or None,
            variant=sent.variant,
            based_on=based_on,
        )
        return ReceiptOut(id=submission.id, status=submission.status)

    receipt = await tx.run_and_commit(take)
    response.headers["Location"] = f"/api/v1/submissions/{receipt.id}"
    return receipt


@router.get("/submissions/{submission_id}")
async def read_submission(
    submission_id: str,
    caller: CallerLater,
    lang: Lang,
    tx: Tx,
    wait: Annotated[float, Query(ge=0, description=f"Seconds to wait for the result, {_LONGEST_WAIT} at most.")] = 0,
) -> SubmissionOut:
    """A submission and its result. For its author and the course's staff."""

    def look(db: Session) -> tuple[User, str | SubmissionOut]:
        user = caller(db)
        return user, (wait and awaited_job(db, user, submission_id)) or _read(db, user, submission_id, lang)

    async with tx.runtime.polling:
        user, found = await tx.run_and_commit(look)
    if isinstance(found, SubmissionOut):
        return found
    await tx.wait_for(found, min(wait, _LONGEST_WAIT))
    async with tx.runtime.polling:
        return await tx.run_and_commit(_read, user, submission_id, lang)


@router.get(
    "/submissions/{submission_id}/answer",
    response_class=Response,
    responses={200: {"content": {"application/octet-stream": {}}}},
)
def download_answer(submission_id: str, user: Caller, db: Db) -> Response:
    """The answer, byte for byte as it was handed in."""
    submission, _ = visible_submission(db, user, submission_id)
    disposition = f"attachment; filename*=UTF-8''{quote(submission.filename or 'answer.txt', safe='')}"
    headers = {"Content-Disposition": disposition}
    return Response(submission.answer, media_type="application/octet-stream", headers=headers)


@router.get("/courses/{course}/submissions")
def list_submissions(
    membership: AnyMember,
    window: Paging,
    lang: Lang,
    db: Db,
    problem: Annotated[str | None, Query(description="A problem's slug.")] = None,
    assignment: Annotated[str | None, Query(description="An assignment's slug.")] = None,
    user: Annotated[str | None, Query(description="A user's id.")] = None,
    variant: Annotated[VariantNumber | None, Query(description="A variant's number.")] = None,
    counts: Annotated[bool | None, Query(description="False for answers to practice variants alone.")] = None,
) -> Listing[SubmissionOut]:
    """Your submissions in a course, newest first. Staff see everyone's."""
    query = visible_submissions(membership)
    if problem is not None:
        named = problems.of_course(membership.course).filter_by(slug=problem).with_only_columns(CourseProblem.id)
        query = query.where(Submission.problem_id == named.scalar_subquery())
    if assignment is not None:
        query = query.where(Submission.assignment_id == visible_assignment(db, membership, assignment).id)
    if user is not None:
        query = query.where(Submission.user_id == user)
    if variant is not None:
        query = query.where(Submission.variant_seed == variant)
    if counts is not None:
        query = query.where(Submission.counts if counts else ~Submission.counts)
    found = page(db, query, window, newest_first=True)
    return Listing(items=show(db, found.rows, lang, to_staff=membership.is_staff), next_cursor=found.next_cursor)


def _read(db: Session, user: User, submission_id: str, lang: str) -> SubmissionOut:
    submission, membership = visible_submission(db, user, submission_id)
    return show(db, [submission], lang, to_staff=membership.is_staff)[0]
