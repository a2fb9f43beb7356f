"""Passes the events of a course to its webhooks and its LMS, if it has any."""

from sqlalchemy import bindparam, exists, select
from sqlalchemy.orm import Session

from grader.courses.roster import RolesChanged
from grader.grades.events import GradeChanged, RegradeApplied
from grader.lms.lti import changes
from grader.lms.lti.tables import Context
from grader.lms.webhooks import outbox
from grader.lms.webhooks.tables import Endpoint
from grader.service.events import Event
from grader.service.statements import run_prepared
from grader.submissions.results import Graded

_CONNECTED = select(*(exists().where(table.course_id == bindparam("course")) for table in (Endpoint, Context)))


def on_event(db: Session, event: Event) -> None:
    if not isinstance(event, Graded | GradeChanged | RegradeApplied | RolesChanged):
        return
    course_id = event.submission.course_id if isinstance(event, Graded) else event.course_id
    has_webhooks, has_lms = _connected(db, course_id)
    if has_webhooks and not isinstance(event, RolesChanged):
        outbox.add_event(db, course_id, event)
    if has_lms and isinstance(event, GradeChanged):
        changes.note(db, course_id, changes.ChangeScope(event.user_ids, event.assignment_id, event.problem_id))
    if has_lms and isinstance(event, RolesChanged):
        changes.note(db, course_id, changes.ChangeScope(event.user_ids))


def _connected(db: Session, course_id: str) -> tuple[bool, bool]:
    """Whether the course has webhooks, and an LMS.

    It is asked once a transaction, which may have hundreds of events.
    """
    if db.info.get("connected", [None])[0] != (db.get_transaction(), course_id):
        found = run_prepared(db, _CONNECTED, course=course_id).one()
        db.info["connected"] = (db.get_transaction(), course_id), found
    has_webhooks, has_lms = db.info["connected"][1]
    return has_webhooks, has_lms
