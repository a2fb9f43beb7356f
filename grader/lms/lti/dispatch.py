"""The chore that turns notes into scores, and gives each column or context that has work one job at a time."""

import structlog
from sqlalchemy import ColumnElement, Select, exists, or_, select
from sqlalchemy.exc import OperationalError

from grader.lms.lti import scores
from grader.lms.lti.sending import SEND_SCORES
from grader.lms.lti.surveys import SURVEY
from grader.lms.lti.tables import Change, Column, Context, Platform, Score
from grader.service.columns import now
from grader.service.database import Database, serialise
from grader.service.jobs import Job, Lane, enqueue

_TIME_LIMIT = 600

log = structlog.get_logger(__name__)


def dispatch(database: Database) -> None:
    with database.reading() as db:
        course_ids = db.scalars(select(Change.course_id).distinct()).all()
    for course_id in course_ids:
        try:
            with database.writing() as db:
                scores.apply_changes(db, course_id)
        except OperationalError:
            raise
        except Exception:
            log.exception("grades not looked at", course=course_id)
    with database.reading() as db:
        if not (db.scalar(_columns().limit(1)) or db.scalar(_contexts().limit(1))):
            return
    with database.writing() as db:
        serialise(db, "LTI dispatch")
        for column in db.scalars(_columns().with_for_update(of=Column, skip_locked=True)).all():
            owner, payload = column.context.platform_id, {"id": column.id}
            column.job_id = enqueue(
                db, SEND_SCORES, payload, lane=Lane.DELIVERY, owner=owner, time_limit=_TIME_LIMIT
            ).id
        for context in db.scalars(_contexts().with_for_update(of=Context, skip_locked=True)).all():
            owner, payload = context.platform_id, {"id": context.id}
            context.job_id = enqueue(db, SURVEY, payload, lane=Lane.DELIVERY, owner=owner, time_limit=_TIME_LIMIT).id
            context.survey_at = None


def _columns() -> Select[Column]:
    has_work = Column.id.in_(select(Score.column_id).where(Score.due_at <= now()))
    may_call = or_(Column.paused_until.is_(None), Column.paused_until <= now())
    return select(Column).join(Context).join(Platform).where(has_work, may_call, Platform.active, _is_idle(Column))


def _contexts() -> Select[Context]:
    return select(Context).join(Platform).where(Context.survey_at <= now(), Platform.active, _is_idle(Context))


def _is_idle(table: type[Column] | type[Context]) -> ColumnElement[bool]:
    return ~exists().where(Job.id == table.job_id)
