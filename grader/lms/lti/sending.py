"""The job that sends a column's scores, one at a time. No transaction is open during a call."""

import time
from contextlib import suppress

from sqlalchemy.orm import Session

from grader.lms.lti import gradebooks, scores
from grader.lms.lti.calls import LmsError
from grader.lms.lti.services import Services, services_of
from grader.lms.lti.tables import Column
from grader.lms.lti.targets import LinkTarget
from grader.messages import Message
from grader.service.columns import now
from grader.service.database import Database
from grader.service.jobs import Failure, Job, JobKind

_JOB_SECONDS = 10
"""How long one job sends. Then another is queued, so that columns take turns."""


def _send(database: Database, job: Job) -> None:
    """Sends a column's due scores. What it writes holds if it is killed or runs twice at once: see `scores`."""
    column_id, until = job.payload["id"], time.monotonic() + _JOB_SECONDS
    with database.reading() as db:
        if (column := db.get(Column, column_id)) is None:
            return
        registration = column.registration
    with services_of(database, registration) as lms:
        if column.url is None:
            _find_line_item(database, lms, column_id)
        while time.monotonic() < until and _send_one(database, lms, column_id):
            pass


def _send_one(database: Database, lms: Services, column_id: str) -> bool:
    """Sends the next score that is due. It returns False when there is no more to do for now."""
    with database.writing() as db:
        column = scores.locked(db, column_id)
        if column is None or column.url is None or not _may_call(column, lms):
            return False
        if (row := scores.next_due(db, column)) is None:
            return False
        url, tried = column.url, scores.begin(db, column, row)
    if tried is None:
        return True
    failed = shown = None
    try:
        gradebooks.post_score(lms, url, tried)
    except LmsError as error:
        failed = error
    if failed is None and gradebooks.may_keep_edits(lms.registration.platform.product):
        with suppress(LmsError):  # the grade was taken, and the next roster sync reads it back or says why it cannot
            shown = gradebooks.results(lms, url, subject=tried.subject)
    with database.writing() as db:
        if (column := scores.locked(db, column_id)) is not None and column.url == url:
            scores.record_outcome(db, column, tried, failed, shown)
    return True


def _may_call(column: Column, lms: Services) -> bool:
    is_paused = column.paused_until is not None and column.paused_until > now()
    return not is_paused and column.registration_id == lms.registration.id and column.context.platform.active


def _find_line_item(database: Database, lms: Services, column_id: str) -> None:
    with database.reading() as db:
        if (column := db.get(Column, column_id)) is None:
            return
        wanted = gradebooks.description(LinkTarget(column.assignment, column.problem), column.label)
    found: gradebooks.LineItem | LmsError
    try:
        found = gradebooks.find_or_make(lms, column.line_items_url or "", column.link_id, wanted)
    except LmsError as error:
        found = error
    with database.writing() as db:
        if (column := scores.locked(db, column_id)) is None or column.url is not None:
            return
        if isinstance(found, LmsError):
            scores.pause(column, found.message, found.retry_after)
        else:
            column.url = found.id


def _interrupted(db: Session, job: Job, _: Failure) -> None:
    if (column := scores.locked(db, job.payload["id"])) is not None:
        scores.pause(column, Message.of("lti-trouble.interrupted"))


SEND_SCORES = JobKind("lti-scores", _send, store=lambda *_: None, give_up=_interrupted, tries=1)
