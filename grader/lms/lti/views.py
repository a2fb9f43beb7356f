"""A course's LMS courses, columns and scores, as the API and the teacher's page show them."""

from collections import Counter
from datetime import datetime
from typing import Any, Self, get_args

from pydantic import Field
from sqlalchemy.orm import Session

from grader.courses.membership import Membership
from grader.lms.lti import columns, contexts, reports
from grader.lms.lti.tables import Column, Product, Score, ScoreState
from grader.messages import Message
from grader.service.http.schemas import Out
from grader.service.views import view_of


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
    has_grades: bool = Field(description="A launch has offered the grade service, without which no grade is sent.")
    has_names: bool = Field(description="False if some of its people are known only by their ids.")
    may_link: bool = Field(description="The LMS says that you are its instructor.")
    synced_at: datetime | None = Field(description="When the last reading that succeeded began.")
    reason: ReasonOut | None = Field(description="Why the last reading of the roster or the line items failed.")
    columns: list[ColumnOut]


class LinksOut(Out):
    contexts: list[ContextOut] = Field(description="The LMS courses that lead here.")

    @classmethod
    def of(cls, db: Session, membership: Membership, lang: str) -> Self:
        counts = reports.counts(db, membership.course)
        own = db.scalars(columns.of_course(membership.course).order_by(Column.id)).all()
        shown = [
            ContextOut(
                id=context.id,
                title=context.title,
                platform=context.platform.name,
                product=context.platform.product,
                active=context.platform.active,
                has_roster="roster" in context.services,
                has_grades="line_items" in context.services or any(each.context_id == context.id for each in own),
                has_names=not reports.has_nameless(db, context),
                may_link=contexts.instructs(db, membership, context),
                synced_at=context.surveyed_at,
                reason=ReasonOut.of(context.reason, lang),
                columns=[ColumnOut.of(each, counts[each.id], lang) for each in own if each.context_id == context.id],
            )
            for context in contexts.of_course(db, membership.course)
        ]
        return cls(contexts=shown)


class ScoreOut(Out):
    column_id: str
    label: str
    user_id: str
    name: str
    score: float | None = Field(description="From 0 to 1.")
    state: ScoreState
    lms_score: float | None = Field(description="In the state `differs`, what the LMS shows instead.")
    reason: ReasonOut | None
    arrived_at: datetime | None = Field(description="When the LMS last took a grade, which may be an earlier one.")
    next_try_at: datetime | None

    @classmethod
    def of(cls, row: Score, lang: str) -> Self:
        return view_of(
            cls,
            row,
            label=row.column.label,
            name=row.user.shown_name,
            lms_score=row.lms_score if row.state == "differs" else None,
            reason=ReasonOut.of(reports.reason(row), lang),
            next_try_at=reports.next_try(row),
        )
