"""The record of which grades an LMS has. Whoever changes a row holds its column's lock.

Each try carries the grade as it is at that moment, under a timestamp later than all before it. A platform refuses an
older timestamp, so a try that was given up for lost and lands late cannot undo a newer one.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.lms import backoff
from grader.lms.lti.calls import LmsError
from grader.lms.lti.changes import ChangeScope
from grader.lms.lti.current_grades import CurrentGrade, current_grades
from grader.lms.lti.tables import Column, Context, Identity, PendingChange, Score
from grader.messages import Message
from grader.service import metrics
from grader.service.columns import now
from grader.service.database import advisory_lock

GAP = timedelta(seconds=1.1)
"""The least time between two tries of one score. Moodle compares whole seconds."""

_CHANGES_AT_ONCE = 500
_OUTAGE_SECONDS = (0, 0, 1, 2, 5, 15, 60, 180, 600)
_REFUSAL_SECONDS = (2, 5, 60, 300, 1800, 7200, 21_600, 86_400)
_MAX_REFUSALS = 36
"""How many refusals of a score end its tries, which is about a month. An outage is always waited out."""
_ROUNDING = 1e-4
"""The difference below which two grades are equal. Moodle keeps five decimals of a grade's points."""

LmsGrades = Mapping[str, float | None]
"""Grades that an LMS shows, from 0 to 1, by subject."""


@dataclass(frozen=True)
class ScoreAttempt:
    score_id: str
    subject: str
    score: float | None
    """The score to send. None takes back a grade that was sent."""
    stamp: datetime
    submitted_at: datetime | None
    is_first: bool


def apply_changes(db: Session, course_id: str) -> None:
    """Turn the course's oldest notes into scores to send."""
    advisory_lock(db, f"LTI changes of {course_id}")
    notes = db.scalars(
        select(PendingChange).filter_by(course_id=course_id).order_by(PendingChange.id).limit(_CHANGES_AT_ONCE)
    ).all()
    scopes = [ChangeScope(**note.details) for note in notes]
    for column_id in db.scalars(
        select(Column.id).join(Context).filter_by(course_id=course_id).order_by(Column.id)
    ).all():
        column = db.get(Column, column_id)
        own = [scope for scope in scopes if column and scope.covers(column)]
        if own and (column := locked(db, column_id)):
            _apply(db, column, own)
    db.execute(delete(PendingChange).where(PendingChange.id.in_([note.id for note in notes])))


def locked(db: Session, column_id: str) -> Column | None:
    query = select(Column).filter_by(id=column_id).with_for_update(of=Column)
    return db.scalar(query.execution_options(populate_existing=True))


def _apply(db: Session, column: Column, scopes: Sequence[ChangeScope]) -> None:
    by_user: defaultdict[str | None, list[ChangeScope]] = defaultdict(list)
    for scope in scopes:
        for user_id in [None] if scope.user_ids is None else scope.user_ids:
            by_user[user_id].append(scope)
    user_ids = None if None in by_user else [user_id for user_id in by_user if user_id]
    query = select(Score).filter_by(column_id=column.id)
    rows = {row.user_id: row for row in db.scalars(query.where(Score.user_id.in_(user_ids)) if user_ids else query)}
    current = current_grades(db, column, user_ids)
    if any(scope.retry for scope in scopes):
        column.failures, column.paused_until = 0, None
    for user_id in current.keys() | rows.keys():
        row, grade = rows.get(user_id), current.get(user_id)
        if row is None:
            if grade is None or grade.score is None:
                continue
            row = Score(column_id=column.id, user_id=user_id, state="waiting", confirmed=False, failures=0)
            db.add(row)
        asked = by_user[None] + by_user[user_id]
        if any(scope.retry for scope in asked):
            row.failures = 0
        if any(scope.resend or (scope.retry and row.differs) for scope in asked):
            row.confirmed = False
        _review(db, row, grade)


def _review(db: Session, row: Score, grade: CurrentGrade | None) -> bool:
    """Bring the row's state in line with the grade, and say whether there is something to send."""
    if grade is None or (grade.score is None and row.stamped_at is None):
        db.delete(row)
        return False
    if grade.score != row.score:
        row.score, row.failures = grade.score, 0
    if row.confirmed and row.sent == grade.score:
        row.state, row.due_at = "differs" if row.differs else "arrived", None
    elif grade.hidden:
        row.state, row.due_at = "hidden", grade.shows_at and grade.shows_at + timedelta(milliseconds=1)
    elif grade.score is None and grade.pending:
        row.state, row.due_at = "pending", None
    else:
        if not row.failures:
            row.state = "waiting"
            row.due_at = max(
                [min(row.due_at or now(), now()), *(at + GAP for at in (row.stamped_at, row.arrived_at) if at)]
            )
        return True
    row.failures, row.reason = 0, None
    return False


def next_due(db: Session, column: Column) -> Score | None:
    due = select(Score).filter_by(column_id=column.id).where(Score.due_at <= now())
    return db.scalar(due.order_by(Score.due_at).limit(1))


def begin(db: Session, column: Column, row: Score) -> ScoreAttempt | None:
    """Starts a try for a row that is due, if one is needed. Commit before sending: the LMS's grade is then in doubt."""
    grade = current_grades(db, column, [row.user_id]).get(row.user_id)
    if not _review(db, row, grade) or grade is None or row.due_at is None or row.due_at > now():
        return None
    stamp = now()
    row.stamped_at, row.sent, row.confirmed, row.due_at = stamp, grade.score, False, stamp + GAP
    subject = db.scalars(select(Identity.subject).filter_by(user_id=row.user_id)).one()
    return ScoreAttempt(row.id, subject, grade.score, stamp, grade.submitted_at, row.arrived_at is None)


def record_outcome(
    db: Session, column: Column, tried: ScoreAttempt, error: LmsError | None, shown: LmsGrades | None
) -> None:
    """Records the outcome of a try, unless a later one has begun. `shown` is what was then read back."""
    if error is not None and error.status is None:
        pause(column, error.message, error.retry_after)
    else:
        column.failures, column.reason, column.paused_until = 0, None, None
        if error is not None:
            metrics.DELIVERY_FAILURES.add("lti")
    if (row := db.get(Score, tried.score_id)) is None or row.stamped_at != tried.stamp:
        return
    if error is None:
        row.confirmed, row.arrived_at, row.failures, row.reason = True, now(), 0, None
        if shown is not None:
            _compare(row, shown.get(tried.subject))
    else:
        is_as_before = row.reason is not None and Message.from_record(row.reason).key == error.message.key
        row.failures = row.failures + 1 if is_as_before else 1  # an outage must not use up the refusals
        row.state, row.reason = "failed", error.message.to_record()
        wait = backoff.after(row.failures, _REFUSAL_SECONDS if error.status else _OUTAGE_SECONDS)
        row.due_at = None if error.status and row.failures >= _MAX_REFUSALS else now() + max(wait, GAP)
    if row.score != tried.score:
        row.failures = 0
    _review(db, row, current_grades(db, column, [row.user_id]).get(row.user_id))


def compare(db: Session, column: Column, shown: LmsGrades, read_at: datetime) -> None:
    """Note which of the grades that the LMS had taken before this reading it does not show."""
    taken = select(Score, Identity.subject).join(Identity, Identity.user_id == Score.user_id)
    taken = taken.where(
        Score.column_id == column.id, Score.state.in_(("arrived", "differs")), Score.arrived_at < read_at
    )
    for row, subject in db.execute(taken):
        _compare(row, shown.get(subject))
        row.state = "differs" if row.differs else "arrived"


def _compare(row: Score, shown: float | None) -> None:
    """Notes whether the LMS shows another grade. An empty cell counts as zero, since Moodle may leave a zero out."""
    row.differs = abs((shown or 0) - (row.sent or 0)) > _ROUNDING
    row.lms_score = shown if row.differs else None


def pause(column: Column, reason: Message, at_least: timedelta = timedelta()) -> None:
    """Pauses a column after a failure, ever longer, so that an LMS that is down is not asked for each student."""
    metrics.DELIVERY_FAILURES.add("lti")
    column.failures, column.reason = column.failures + 1, reason.to_record()
    column.paused_until = now() + max(backoff.after(column.failures, _OUTAGE_SECONDS), at_least)
