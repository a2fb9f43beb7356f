"""The periodic task that turns notes into scores, and gives each column or context that has work one job at a time."""

import structlog
from sqlalchemy import bindparam, exists, or_, select
from sqlalchemy.exc import OperationalError

from grader.lms.lti import scores
from grader.lms.lti.roster_sync import SYNC_ROSTER
from grader.lms.lti.sending import SEND_SCORES
from grader.lms.lti.tables import Column, Context, PendingChange, Platform, Score
from grader.service.columns import Moment, now
from grader.service.database import Database, advisory_lock
from grader.service.jobs import Job, Lane, enqueue

_TIME_LIMIT = 600
_NOW = bindparam("now", type_=Moment)
_COLUMNS = (
    select(Column)
    .join(Context)
    .join(Platform)
    .where(Column.id.in_(select(Score.column_id).where(Score.due_at <= _NOW)))
    .where(or_(Column.paused_until.is_(None), Column.paused_until <= _NOW))
    .where(Platform.active, ~exists().where(Job.id == Column.job_id))
)
_CONTEXTS = (
    select(Context)
    .join(Platform)
    .where(Context.survey_at <= _NOW, Platform.active, ~exists().where(Job.id == Context.job_id))
)
_ANY_WORK = select(1).where(_COLUMNS.exists() | _CONTEXTS.exists())
_CHANGED_COURSES = select(PendingChange.course_id).distinct()

log = structlog.get_logger(__name__)


def dispatch(database: Database) -> None:
    for (course_id,) in database.fetch(_CHANGED_COURSES):
        try:
            with database.writing() as db:
                scores.apply_changes(db, course_id)
        except OperationalError:
            raise
        except Exception:
            log.exception("grades not looked at", course=course_id)
    if not database.fetch(_ANY_WORK, now=now()):
        return
    with database.writing() as db:
        advisory_lock(db, "LTI dispatch")
        for column in db.scalars(_COLUMNS.with_for_update(of=Column, skip_locked=True), {"now": now()}).all():
            owner, payload = column.context.platform_id, {"id": column.id}
            column.job_id = enqueue(
                db, SEND_SCORES, payload, lane=Lane.DELIVERY, owner=owner, time_limit=_TIME_LIMIT
            ).id
        for context in db.scalars(_CONTEXTS.with_for_update(of=Context, skip_locked=True), {"now": now()}).all():
            owner, payload = context.platform_id, {"id": context.id}
            context.job_id = enqueue(
                db, SYNC_ROSTER, payload, lane=Lane.DELIVERY, owner=owner, time_limit=_TIME_LIMIT
            ).id
            context.survey_at = None
