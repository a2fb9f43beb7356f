from collections import Counter
from datetime import datetime
from typing import Annotated, Any, Self, get_args

from fastapi import APIRouter, Query
from pydantic import Field
from sqlalchemy.orm import Session

from grader.courses.guards import Teacher
from grader.courses.seats import Seat
from grader.lms.lti import changes, columns, contexts, reports, surveys, tickets
from grader.lms.lti.tables import Column, Product, Score, ScoreState
from grader.messages import Message
from grader.service import audit
from grader.service.columns import now
from grader.service.errors import Conflict, Invalid
from grader.service.http.language import Lang
from grader.service.http.shapes import In, Listing, Out, Paging, Slug, listing
from grader.service.http.transaction import Db
from grader.service.paging import page

router = APIRouter(prefix="/courses/{course}/lti", tags=["LTI"])


class ReasonOut(Out):
    code: str
    text: str

    @classmethod
    def of(cls, reason: Message | dict[str, Any] | None, lang: str) -> Self | None:
        message = Message.from_record(reason) if isinstance(reason, dict) else reason
        return None if message is None else cls(code=message.code, text=message.text(lang))


class ColumnOut(Out):
    id: str
    label: str
    assignment: str | None
    problem: str | None
    counts: dict[ScoreState, int] = Field(description="How many students' grades are in each state.")
    reason: ReasonOut | None = Field(description="Why the LMS is taking none of them.")

    @classmethod
    def of(cls, column: Column, counts: Counter[ScoreState], lang: str) -> Self:
        return cls(
            id=column.id,
            label=column.label,
            assignment=column.assignment.slug if column.assignment else None,
            problem=column.problem.slug if column.problem else None,
            counts={state: counts[state] for state in get_args(ScoreState)},
            reason=ReasonOut.of(column.reason, lang),
        )


class ContextOut(Out):
    id: str
    title: str
    platform: str
    product: Product
    active: bool
    has_roster: bool
    may_link: bool = Field(description="The LMS says that you are its instructor.")
    synced_at: datetime | None
    reason: ReasonOut | None = Field(description="Why the last reading of the roster or the line items failed.")
    columns: list[ColumnOut]


class LinksOut(Out):
    contexts: list[ContextOut] = Field(description="The LMS courses that lead here.")

    @classmethod
    def of(cls, db: Session, seat: Seat, lang: str) -> Self:
        counts = reports.counts(db, seat.course)
        own = db.scalars(columns.of_course(seat.course).order_by(Column.id)).all()
        shown = [
            ContextOut(
                id=context.id,
                title=context.title,
                platform=context.platform.name,
                product=context.platform.product,
                active=context.platform.active,
                has_roster="roster" in context.services,
                may_link=contexts.instructs(db, seat, context),
                synced_at=context.surveyed_at,
                reason=ReasonOut.of(context.reason, lang),
                columns=[ColumnOut.of(each, counts[each.id], lang) for each in own if each.context_id == context.id],
            )
            for context in contexts.of_course(db, seat.course)
        ]
        return cls(contexts=shown)


class ScoreOut(Out):
    column_id: str
    label: str
    user_id: str
    name: str
    score: float | None = Field(description="From 0 to 1.")
    state: ScoreState
    reason: ReasonOut | None
    arrived_at: datetime | None = Field(description="When the LMS last took a grade, which may be an earlier one.")
    next_try_at: datetime | None

    @classmethod
    def of(cls, row: Score, lang: str) -> Self:
        return cls(
            column_id=row.column_id,
            label=row.column.label,
            user_id=row.user_id,
            name=row.user.shown_name,
            score=row.score,
            state=row.state,
            reason=ReasonOut.of(reports.reason(row), lang),
            arrived_at=row.arrived_at,
            next_try_at=reports.next_try(row),
        )


class Resending(In):
    column_id: str | None = None
    user_id: str | None = None
    everything: bool = Field(False, description="Also those that have arrived.")


class Linking(In):
    course: Slug | None = Field(None, description="A course that you teach.")
    code: Annotated[str, Field(max_length=200)] | None = Field(None, description="Or a code from its teacher.")


class LinkedOut(Out):
    course: str


class CodeOut(Out):
    code: str = Field(description="Shown only this once. It works once.")
    expires_at: datetime


@router.get("")
def read_lms_links(seat: Teacher, lang: Lang, db: Db) -> LinksOut:
    """The LMS courses that lead here, and their gradebook columns."""
    return LinksOut.of(db, seat, lang)


@router.get("/scores")
def list_lms_scores(
    seat: Teacher,
    lang: Lang,
    window: Paging,
    db: Db,
    missing: Annotated[bool, Query(description="Only those that have not arrived.")] = False,
    column_id: str | None = None,
) -> Listing[ScoreOut]:
    """How each student's grade stands in each column."""
    query = reports.scores(seat.course, missing=missing, column_id=column_id)
    return listing(page(db, query, window), lambda row: ScoreOut.of(row, lang))


@router.post("/resend", status_code=202)
def resend_lms_scores(seat: Teacher, wanted: Resending, db: Db) -> None:
    """Try now the grades that have not arrived: of the course, one column or one student. Hidden ones still wait."""
    if wanted.column_id is not None:
        columns.column(db, seat.course, wanted.column_id)
    user_ids = None if wanted.user_id is None else [wanted.user_id]
    scope = changes.Scope(user_ids, column_id=wanted.column_id, retry=True, resend=wanted.everything)
    changes.note(db, seat.course.id, scope)
    audit.record(db, seat.course, seat.user, "audit.lti-resent")


@router.delete("/columns/{column_id}", status_code=204)
def forget_lms_column(column_id: str, seat: Teacher, db: Db) -> None:
    """For one that the LMS no longer has. If it has, the column comes back."""
    column = columns.column(db, seat.course, column_id)
    audit.record(db, seat.course, seat.user, "audit.lti-column-forgotten", label=column.label)
    db.delete(column)


@router.post("/codes", status_code=201)
def issue_lms_code(seat: Teacher, db: Db) -> CodeOut:
    """Whoever has it may link an LMS course to this one. That course's instructors then teach here."""
    return CodeOut(code=contexts.issue_code(db, seat), expires_at=now() + tickets.LIFETIMES["course-code"])


@router.post("/contexts/{context_id}/link")
def link_lms_course(context_id: str, seat: Teacher, wanted: Linking, db: Db) -> LinkedOut:
    """Lead an LMS course of which you are an instructor to another course than this."""
    context = contexts.held(db, seat.course, context_id)
    if wanted.code:
        course = contexts.course_of_code(db, wanted.code)
    elif wanted.course:
        course = contexts.own_course(db, seat, wanted.course)
    else:
        raise Invalid.field("code", Message.of("bad-value.lti-link"))
    contexts.link(db, seat, context, course)
    return LinkedOut(course=course.slug)


@router.post("/contexts/{context_id}/sync", status_code=202)
def sync_lms_course(context_id: str, seat: Teacher, db: Db) -> None:
    """Read the LMS course's roster and line items now."""
    context = contexts.held(db, seat.course, context_id)
    if not context.services:
        raise Conflict(Message.of("lti-no-services"))
    surveys.ask(context)


@router.delete("/contexts/{context_id}", status_code=204)
def disconnect_lms_course(context_id: str, seat: Teacher, db: Db) -> None:
    """Its people lose their places here, and their work stays."""
    contexts.disconnect(db, seat, contexts.held(db, seat.course, context_id))
