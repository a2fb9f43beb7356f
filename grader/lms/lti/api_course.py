from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import Field
from sqlalchemy.orm import Session

from grader.authoring.courses.api_copy import ShiftDays
from grader.authoring.courses.copying import copy_into
from grader.courses.guards import Teacher
from grader.courses.membership import Membership
from grader.courses.tables import Course
from grader.lms.lti import changes, columns, contexts, reports, roster_sync, tickets
from grader.lms.lti.views import LinksOut, ScoreOut
from grader.messages import Message
from grader.service.columns import now
from grader.service.errors import Conflict, Invalid
from grader.service.http.language import Lang
from grader.service.http.schemas import In, Listing, Out, Paging, Slug, listing
from grader.service.http.transaction import Db
from grader.service.paging import page

router = APIRouter(prefix="/courses/{course}/lti", tags=["LTI"])


class Resending(In):
    column_id: str | None = None
    user_id: str | None = None
    everything: bool = Field(False, description="Also those that have arrived.")


class OtherCourse(In):
    course: Slug | None = Field(None, description="A course that you teach.")
    code: Annotated[str, Field(max_length=200)] | None = Field(None, description="Or a code from its teacher.")


class Linking(OtherCourse):
    same_term: bool = Field(False, description="After a 409 `lti-other-class`: the classes are sections of one term.")


class Copying(OtherCourse):
    shift_days: ShiftDays = 0


class LinkedOut(Out):
    course: str


class CodeOut(Out):
    code: str = Field(description="Shown only this once. It works once.")
    expires_at: datetime


@router.get("")
def read_lms_links(membership: Teacher, lang: Lang, db: Db) -> LinksOut:
    """The LMS courses that lead here, and their gradebook columns."""
    return LinksOut.of(db, membership, lang)


@router.get("/scores")
def list_lms_scores(
    membership: Teacher,
    lang: Lang,
    window: Paging,
    db: Db,
    missing: Annotated[bool, Query(description="Only those that have not arrived.")] = False,
    column_id: str | None = None,
) -> Listing[ScoreOut]:
    """How each student's grade stands in each column."""
    query = reports.scores(membership.course, missing=missing, column_id=column_id)
    return listing(page(db, query, window), lambda row: ScoreOut.of(row, lang))


@router.post("/resend", status_code=202)
def resend_lms_scores(membership: Teacher, wanted: Resending, db: Db) -> None:
    """Try now the grades that have not arrived: of the course, one column or one student. Hidden ones still wait."""
    if wanted.column_id is not None:
        columns.column(db, membership.course, wanted.column_id)
    user_ids = None if wanted.user_id is None else [wanted.user_id]
    scope = changes.ChangeScope(user_ids, column_id=wanted.column_id, retry=True, resend=wanted.everything)
    changes.note(db, membership.course.id, scope)
    membership.record(db, "audit.lti-resent")


@router.delete("/columns/{column_id}", status_code=204)
def forget_lms_column(column_id: str, membership: Teacher, db: Db) -> None:
    """For one that the LMS no longer has. If it has, the column comes back."""
    column = columns.column(db, membership.course, column_id)
    membership.record(db, "audit.lti-column-forgotten", label=column.label)
    db.delete(column)


@router.post("/codes", status_code=201)
def issue_lms_code(membership: Teacher, db: Db) -> CodeOut:
    """Whoever has it may copy this course, or link an LMS course to it, whose instructors then teach here."""
    return CodeOut(code=contexts.issue_code(db, membership), expires_at=now() + tickets.LIFETIMES["course-code"])


@router.post("/contexts/{context_id}/link")
def link_lms_course(context_id: str, membership: Teacher, wanted: Linking, db: Db) -> LinkedOut:
    """Lead an LMS course of which you are an instructor to another course than this."""
    context = contexts.locked(db, membership.course, context_id)
    course = _other_course(db, membership, wanted)
    contexts.link(db, membership, context, course, same_term=wanted.same_term)
    return LinkedOut(course=course.slug)


@router.post("/copies", status_code=204)
def copy_into_lms_course(membership: Teacher, wanted: Copying, db: Db) -> None:
    """Copy another course's problems and assignments into this one, as drafts, for the links of a copied LMS course."""
    copy_into(db, _other_course(db, membership, wanted), membership, wanted.shift_days)
    for context in contexts.of_course(db, membership.course):
        roster_sync.schedule(contexts.locked(db, membership.course, context.id))


@router.post("/contexts/{context_id}/sync", status_code=202)
def sync_lms_course(context_id: str, membership: Teacher, db: Db) -> None:
    """Read the LMS course's roster and line items now."""
    context = contexts.locked(db, membership.course, context_id)
    if not context.services:
        raise Conflict(Message.of("lti-no-services"))
    roster_sync.schedule(context)


@router.delete("/contexts/{context_id}", status_code=204)
def disconnect_lms_course(context_id: str, membership: Teacher, db: Db) -> None:
    """Its people lose their places here, and their work stays."""
    contexts.disconnect(db, membership, contexts.locked(db, membership.course, context_id))


def _other_course(db: Session, membership: Membership, named: OtherCourse) -> Course:
    if named.code:
        return contexts.course_of_code(db, named.code)
    if named.course:
        return contexts.own_course(db, membership, named.course)
    raise Invalid.field("code", Message.of("bad-value.lti-link"))
