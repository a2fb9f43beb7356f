"""What a teacher is told of the course's grades in the LMS."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta

from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session, joinedload, selectinload

from grader.accounts.tables import User
from grader.assignments.tables import Assignment
from grader.courses.tables import Course, Member
from grader.lms.lti import columns
from grader.lms.lti.tables import Column, Context, Enrolment, Identity, PendingChange, Score, ScoreState
from grader.messages import Message
from grader.service import audit
from grader.service.columns import now

_UNREAD_TOO_LONG = timedelta(seconds=30)


def scores(course: Course, *, missing: bool, column_id: str | None = None) -> Select[Score]:
    own = columns.of_course(course).with_only_columns(Column.id)
    query = select(Score).where(Score.column_id.in_(own)).options(joinedload(Score.user), joinedload(Score.column))
    query = query.where(Score.state != "arrived") if missing else query
    return query if column_id is None else query.where(Score.column_id == column_id)


def counts(db: Session, course: Course) -> defaultdict[str, Counter[ScoreState]]:
    """How many scores are in each state, by column id."""
    own = columns.of_course(course).with_only_columns(Column.id)
    query = select(Score.column_id, Score.state, func.count()).where(Score.column_id.in_(own))
    found: defaultdict[str, Counter[ScoreState]] = defaultdict(Counter)
    for column_id, state, count in db.execute(query.group_by(Score.column_id, Score.state)):
        found[column_id][state] = count
    return found


def reason(row: Score) -> Message | None:
    """Why a score has not arrived. One that merely waits its turn has no reason."""
    if row.state == "arrived":
        return None
    if row.state == "differs":
        if row.lms_score is None:
            return Message.of("lti-differs.empty")
        return Message.of("lti-differs", percent=audit.percent(row.lms_score))
    if row.state == "hidden":
        return Message.of("lti-held.until-time") if row.due_at else Message.of("lti-held.hidden")
    if row.state == "pending":
        return Message.of("lti-held.pending")
    if not (platform := row.column.context.platform).active:
        return Message.of("lti-switched-off", name=platform.name)
    record = row.reason if row.state == "failed" else row.column.reason
    return Message.from_record(record) if record else None


def next_try(row: Score) -> datetime | None:
    return row.due_at and max(row.due_at, row.column.paused_until or row.due_at)


def is_behind(db: Session, course: Course) -> bool:
    """Whether changes have lain unread, as when no worker runs, so that the scores' states may be out of date."""
    unread = (
        select(PendingChange.id)
        .filter_by(course_id=course.id)
        .where(PendingChange.created_at < now() - _UNREAD_TOO_LONG)
    )
    return db.scalar(unread.limit(1)) is not None


def without_column(db: Session, course: Course) -> Sequence[Assignment]:
    """Assignments whose grades go nowhere: no column is theirs, or one of their problems'."""
    own = columns.of_course(course)
    query = select(Assignment).filter_by(course_id=course.id, draft=False).order_by(Assignment.id)
    found = db.scalars(own).all()
    assigned = {each.assignment_id for each in found}
    alone = {each.problem_id for each in found if each.assignment_id is None}
    return [
        each
        for each in db.scalars(query.options(selectinload(Assignment.problems)))
        if each.id not in assigned and not any(part.problem_id in alone for part in each.problems)
    ]


def has_nameless(db: Session, context: Context) -> bool:
    """Whether some of its people are shown by their ids, because the LMS has sent no name for them."""
    people = select(Enrolment.user_id).filter_by(context_id=context.id)
    nameless = select(Identity.id).join(User).where(User.id.in_(people), User.name == Identity.subject)
    return db.scalar(nameless.limit(1)) is not None


def outsiders(db: Session, course: Course) -> Sequence[User]:
    """Students whom no linked LMS course knows, so that their grades cannot be sent."""
    enrolled = (
        select(Enrolment.user_id).join(Context).where(Context.course_id == course.id, Enrolment.role == "student")
    )
    query = select(User).join(Member).where(Member.course_id == course.id, Member.role == "student")
    return db.scalars(query.where(User.id.not_in(enrolled)).order_by(Member.id)).all()
