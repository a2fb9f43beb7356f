from datetime import datetime
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query
from pydantic import BaseModel, Field, StringConstraints
from sqlalchemy import ColumnElement
from sqlalchemy.orm import Session

from grader.accounts.guards import Caller
from grader.assignments.access import visible_assignment
from grader.bank import problems
from grader.courses.guards import Staff
from grader.courses.membership import Membership
from grader.messages import Message
from grader.review import groups, marks, queue
from grader.review.groups import AnswerScope
from grader.service.errors import Conflict
from grader.service.http.editing import Editing
from grader.service.http.language import Lang
from grader.service.http.runtime import CurrentRuntime
from grader.service.http.schemas import In, Listing, Paging
from grader.service.http.transaction import Db
from grader.service.paging import Window, page, page_of_list
from grader.service.views import view_of
from grader.submissions import results
from grader.submissions.marked_results import Judgement
from grader.submissions.tables import Submission
from grader.submissions.views import SubmissionOut, show
from grader.submissions.visibility import visible_submission, visible_submissions

router = APIRouter(tags=["Review"])

_GROUPS = "/courses/{course}/problems/{slug}/groups"

Comment = Annotated[str, StringConstraints(strip_whitespace=True, max_length=10_000)]


class ScoreIn(In):
    score: float = Field(ge=0, le=1, description="Before any late penalty.")


class GroupScoreIn(ScoreIn):
    replace_marks: bool = Field(True, description="If false, an answer that was marked by itself keeps its mark.")


class MarkIn(ScoreIn):
    verdict: Judgement | None = Field(None, description="By default `correct` for a score of 1.")
    comment: Comment | None = Field(None, description="If it is given, it replaces the submission's own comment.")


class CommentIn(In):
    comment: Comment | None = Field(description="Plain text. Null or empty removes the comment.")


class CountOut(BaseModel):
    count: int


class GroupOut(BaseModel):
    id: str = Field(description=f"`{groups.UNGROUPED}` holds the wrong answers that have no counterexample.")
    students: int
    answers: int
    marked: int
    lowest_score: float
    highest_score: float
    comment: str | None
    sample: SubmissionOut


class PastResultOut(BaseModel):
    at: datetime
    version: int
    current: bool
    result: dict[str, Any]


def _scope(
    slug: str,
    membership: Staff,
    db: Db,
    assignment: Annotated[str | None, Query(description="Only the answers handed in under this assignment.")] = None,
) -> AnswerScope:
    problem = problems.named(db, membership.course, slug)
    return AnswerScope(problem, visible_assignment(db, membership, assignment) if assignment else None)


def _as_staff(submission_id: str, user: Caller, db: Db) -> tuple[Submission, Membership]:
    submission, membership = visible_submission(db, user, submission_id)
    membership.require_staff()
    return submission, membership


Scoped = Annotated[AnswerScope, Depends(_scope)]
Reviewed = Annotated[tuple[Submission, Membership], Depends(_as_staff)]


@router.get(_GROUPS)
def list_groups(membership: Staff, scope: Scoped, window: Paging, lang: Lang, db: Db) -> Listing[GroupOut]:
    """Students' wrong answers, grouped by the language that they accept, largest group first. For staff."""
    shown, next_cursor = page_of_list(groups.wrong_groups(db, scope), window)
    comments = groups.comments(db, scope.problem, [group.fingerprint for group in shown])
    rows = db.scalars(
        visible_submissions(membership).where(Submission.id.in_([group.sample_id for group in shown]))
    ).all()
    samples = {sample.id: sample for sample in show(db, rows, lang, to_staff=True)}
    items = [
        view_of(
            GroupOut, each, id=each.fingerprint, comment=comments.get(each.fingerprint), sample=samples[each.sample_id]
        )
        for each in shown
    ]
    return Listing(items=items, next_cursor=next_cursor)


@router.get(f"{_GROUPS}/{{group}}/submissions")
def list_group(
    group: str, membership: Staff, scope: Scoped, window: Paging, lang: Lang, db: Db
) -> Listing[SubmissionOut]:
    """The answers in one group, oldest first. For staff."""
    return _listed(db, membership, scope.group(group), window, lang)


@router.put(f"{_GROUPS}/{{group}}/comment", status_code=204)
def comment_on_group(slug: str, group: str, membership: Staff, wanted: CommentIn, edit: Editing, db: Db) -> None:
    """One comment for every answer with this language, later ones too. For staff."""
    problem = problems.named(db, membership.course, slug)
    groups.set_comment(db, membership, problem, group, wanted.comment, edit)


@router.put(f"{_GROUPS}/{{group}}/mark")
def mark_group(group: str, membership: Staff, scope: Scoped, wanted: GroupScoreIn, edit: Editing, db: Db) -> CountOut:
    """One score for the answers that are in the group now. Says how many of them it changed. For staff."""
    count = marks.mark_group(db, membership, scope, group, wanted.score, replace_marks=wanted.replace_marks, edit=edit)
    return CountOut(count=count)


@router.get("/courses/{course}/review")
def list_review_queue(membership: Staff, window: Paging, lang: Lang, db: Db) -> Listing[SubmissionOut]:
    """Students' answers that are `undecided` or ended in an `error`, oldest first. For staff."""
    return _listed(db, membership, queue.waiting(membership), window, lang)


@router.post("/courses/{course}/review/retries", status_code=202)
def retry_errors(membership: Staff, runtime: CurrentRuntime, db: Db) -> CountOut:
    """Grade the queue's errors again, up to 500 a call. Says how many were queued. For staff."""
    return CountOut(count=queue.retry(db, runtime.settings, membership, *queue.waiting(membership)))


@router.post("/submissions/{submission_id}/retries", status_code=202)
def retry_error(reviewed: Reviewed, runtime: CurrentRuntime, db: Db) -> CountOut:
    """Grade again an answer that ended in an `error`. The count is 0 if it is already on its way. For staff."""
    submission, membership = reviewed
    if submission.result is None or submission.result.verdict != "error":
        raise Conflict(Message.of("not-an-error"))
    return CountOut(count=queue.retry(db, runtime.settings, membership, Submission.id == submission.id))


@router.put("/submissions/{submission_id}/mark")
def mark_submission(reviewed: Reviewed, wanted: MarkIn, edit: Editing, lang: Lang, db: Db) -> SubmissionOut:
    """Add a result of certainty `manual`, which becomes the current one. For staff."""
    submission, membership = reviewed
    marks.lock(db, submission)
    edit.check(marks.mark_state(submission, with_comment="comment" in wanted.model_fields_set))
    marks.mark(db, membership, submission, wanted.score, wanted.verdict)
    if wanted.comment is not None:
        marks.set_comment(db, membership, submission, wanted.comment)
    return show(db, [submission], lang, to_staff=True)[0]


@router.put("/submissions/{submission_id}/comment", status_code=204)
def comment_on_submission(reviewed: Reviewed, wanted: CommentIn, edit: Editing, db: Db) -> None:
    """Write to the student about this answer. For staff."""
    submission, membership = reviewed
    marks.lock(db, submission)
    edit.check(groups.comment_state(submission.comment))
    marks.set_comment(db, membership, submission, wanted.comment)


@router.get("/submissions/{submission_id}/results")
def list_results(reviewed: Reviewed, window: Paging, lang: Lang, db: Db) -> Listing[PastResultOut]:
    """Every result that the answer has had, newest first. For staff."""
    found = page(db, results.history(reviewed[0]), window, newest_first=True)
    items = [
        PastResultOut(
            at=row.created_at,
            version=row.version.number,
            current=row.is_current,
            result=results.restored(row, lang).to_dict(),
        )
        for row in found.rows
    ]
    return Listing(items=items, next_cursor=found.next_cursor)


def _listed(
    db: Session, membership: Membership, conditions: list[ColumnElement[bool]], window: Window, lang: str
) -> Listing[SubmissionOut]:
    found = page(db, visible_submissions(membership).where(*conditions), window)
    return Listing(items=show(db, found.rows, lang, to_staff=True), next_cursor=found.next_cursor)
