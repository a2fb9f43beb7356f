"""Reading an LMS course's roster, its line items and, on Moodle, their grades.

The roster brings in students who have not launched yet, and takes out those who have left. The line items bring
the columns whose links nobody has opened yet. The grades show which were edited in the LMS since they arrived.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from html import unescape
from typing import Self

from pydantic import Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts import sessions
from grader.courses.tables import Role
from grader.lms import backoff
from grader.lms.lti import columns, gradebooks, people, roles, scores, targets
from grader.lms.lti.calls import LmsError
from grader.lms.lti.claims import Claims, Id, Person, one_line
from grader.lms.lti.constants import ROSTER_TYPE
from grader.lms.lti.gradebooks import LineItem
from grader.lms.lti.services import Services, services_of
from grader.lms.lti.tables import Column, Context, Registration, Score
from grader.messages import Message
from grader.service.columns import now
from grader.service.database import Database
from grader.service.jobs import Failure, Job, JobKind

_DAILY = timedelta(days=1)
_DORMANT = timedelta(days=60)
"""How long after its last launch a course is no longer read."""
_RETRY_SECONDS = (5, 60, 600, 3600, 86_400)


class RosterMember(Person):
    user_id: Id
    roles: list[str] = Field([])
    status: str = "Active"

    @property
    def role(self) -> Role | None:
        return roles.role_of(self.roles) if self.status.lower() == "active" else None

    def unescaped(self) -> Self:
        """The person with HTML escapes undone. Moodle's roster writes names as HTML, though its launches do not."""
        return self.model_copy(update={part: unescape(getattr(self, part)) for part in Person.model_fields})


class _RosterPage(Claims):
    members: list[RosterMember]


@dataclass
class SyncResult:
    """What one job read from an LMS course. A list is None unless it was read to its end."""

    began_at: datetime
    members: list[RosterMember] | None = None
    line_items: list[LineItem] | None = None
    line_items_registration_id: str = ""
    grades: dict[str, scores.LmsGrades] = field(default_factory=dict)
    """The grades that the LMS shows, by the address of their line item."""
    trouble: Message | None = None


def schedule(context: Context, after: timedelta = timedelta()) -> None:
    if context.services:
        context.survey_at = min(now() + after, context.survey_at or now() + after)


def _read(database: Database, job: Job) -> SyncResult:
    found = SyncResult(now())
    with database.reading() as db:
        context = db.get(Context, job.payload["id"])
        offered = context.services if context else {}
        through = {name: db.get(Registration, service["registration_id"]) for name, service in offered.items()}
        graded = select(Column.url).filter_by(context_id=job.payload["id"]).join(Score).where(Score.confirmed)
        graded_urls = set(db.scalars(graded.distinct()))
    for name, service in offered.items():
        if (registration := through[name]) is None:
            found.trouble = Message.of("lti-trouble.no-registration")
            continue
        try:
            with services_of(database, registration) as lms:
                if name == "roster":
                    pages = lms.pages(service["scope"], _paged(service["url"]), ROSTER_TYPE, _RosterPage)
                    found.members = [member for page in pages for member in page.members]
                else:
                    found.line_items = list(gradebooks.line_items(lms, service["url"], service["scope"]))
                    found.line_items_registration_id = registration.id
                    _read_back(lms, found, [item for item in found.line_items if item.id in graded_urls])
        except LmsError as error:
            found.trouble = error.message
    return found


def _read_back(lms: Services, found: SyncResult, items: Sequence[LineItem]) -> None:
    if gradebooks.may_keep_edits(lms.registration.platform.product):
        for item in items:
            found.grades[item.id] = gradebooks.results(lms, item.id, maximum=item.maximum)


def _paged(url: str) -> str:
    """The roster's URL with a page size. Open edX sends a whole course at once unless it is asked for pages."""
    return url if "limit=" in url else f"{url}{'&' if '?' in url else '?'}limit=100"


def _store(db: Session, job: Job, found: SyncResult) -> None:
    if (context := db.get(Context, job.payload["id"])) is None:
        return
    people.lock(db, context.platform_id)
    if (context := db.get(Context, context.id, populate_existing=True)) is None:
        return
    if found.members:  # a course with nobody in it is a fault of the LMS
        _apply_roster(db, context, found.members, found.began_at)
    for item in found.line_items or ():
        target = targets.resolve(db, context.course_id, targets.TargetSlugs.from_resource_id(item.resource_id))
        if target is not None and not columns.known(db, context, item.link_id, item.id):
            by = found.line_items_registration_id
            columns.add(db, context, by, target, one_line(item.label), item.id, item.link_id or None)
    read_back = select(Column.id).filter_by(context_id=context.id).where(Column.url.in_(found.grades))
    for column_id in db.scalars(read_back.order_by(Column.id)).all():
        if (column := scores.locked(db, column_id)) and column.url in found.grades:
            scores.compare(db, column, found.grades[column.url], found.began_at)
    if found.trouble is None:
        context.surveyed_at, context.failures, context.reason = found.began_at, 0, None
    else:
        context.failures, context.reason = context.failures + 1, found.trouble.to_record()
    if context.launched_at > now() - _DORMANT:
        schedule(context, backoff.after(context.failures, _RETRY_SECONDS) if context.failures else _DAILY)


def _apply_roster(db: Session, context: Context, listed: Sequence[RosterMember], read_at: datetime) -> None:
    """Updates the enrolments from a roster. A launch since `read_at` wins, and visiting staff keep their session."""
    is_moodle = context.platform.product == "moodle"
    active = {member.user_id: member.unescaped() if is_moodle else member for member in listed if member.role}
    identities = people.identities(db, context.platform, active)
    wanted: dict[str, Role | None] = {identities[subject].user_id: member.role for subject, member in active.items()}
    named = people.user_ids(db, context.platform, [member.user_id for member in listed])
    for user_id, known in people.enrolments(db, context).items():
        is_visiting = known.role != "student" and user_id not in named
        if known.launched_at and known.launched_at > read_at - (sessions.SHORT if is_visiting else timedelta()):
            if not (is_moodle and known.roster_role is None):  # there a launch alone does not settle the role
                wanted.pop(user_id, None)
        elif known.role:
            wanted.setdefault(user_id, None)
    people.record_roster(db, context, wanted)


def _interrupted(db: Session, job: Job, _: Failure) -> None:
    _store(db, job, SyncResult(now(), trouble=Message.of("lti-trouble.interrupted")))


SYNC_ROSTER = JobKind("lti-survey", _read, store=_store, give_up=_interrupted, tries=1)
