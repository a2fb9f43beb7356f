"""What a valid launch sets up: the account, the course, the role, and where the grades go."""

from dataclasses import dataclass
from datetime import timedelta
from urllib.parse import urlencode

from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.courses.tables import Role
from grader.lms.lti import columns, contexts, people, platforms, roles, roster_sync, targets, tickets
from grader.lms.lti.constants import LINE_ITEM_SCOPE, READ_LINE_ITEM_SCOPE, ROSTER_SCOPE
from grader.lms.lti.launches import Launch
from grader.lms.lti.tables import Context, Registration
from grader.lms.lti.targets import LinkTarget, TargetSlugs
from grader.messages import Message
from grader.service.columns import now
from grader.service.errors import Forbidden

_BETWEEN_SYNCS = timedelta(hours=1)


@dataclass(frozen=True)
class Landing:
    user: User
    context: Context
    named: TargetSlugs
    target: LinkTarget | None

    @property
    def path(self) -> str:
        """The page to open. A link to what the course lacks, as after a copy in the LMS, leads to one that says so."""
        if self.target is not None:
            return self.target.path(self.context.course)
        home = f"/courses/{self.context.course.slug}"
        return f"{home}/lms/missing?{urlencode(self.named.custom)}" if self.named.custom else home


def provision(db: Session, registration: Registration, launch: Launch) -> Landing:
    platform, role = registration.platform, roles.role_of(launch.roles)
    people.lock(db, platform.id)
    platforms.require_active(platform)
    if role is None:
        raise Forbidden(Message.of("lti-no-role"))
    if launch.is_linking and role != "teacher":
        raise Forbidden(Message.of("lti-instructors-only"))
    if launch.is_linking and launch.linking and "ltiResourceLink" not in launch.linking.accept_types:
        raise Forbidden(Message.of("lti-no-links-here"))
    identity = people.identities(db, platform, {launch.sub: launch})[launch.sub]
    user = identity.user
    tickets.spend_nonce(db, launch.nonce, user)
    if platform.product == "other":
        platform.product = platforms.product_of(launch.software.product_family_code)
    context = contexts.of_launch(db, platform, launch)
    _learn_services(context, registration, launch)
    if _enrol(db, context, user, role, launch) == "teacher" and platform.teaching_accounts and not user.is_teacher:
        user.is_teacher = identity.made_teacher = True
    named = TargetSlugs() if launch.is_linking else TargetSlugs.by(launch)
    target = targets.resolve(db, context.course_id, named)
    if not launch.is_linking:
        columns.update_from_launch(db, context, registration, launch, target)
    return Landing(user, context, named, target)


def _enrol(db: Session, context: Context, user: User, role: Role, launch: Launch) -> Role | None:
    """Record the launch's role, and return the role that is certain. On Moodle, that takes the roster's word too."""
    former = people.enrolments(db, context, [user.id]).get(user.id)
    is_new = former is None or former.launch_role != role
    enrolment = people.record_launch(db, context, user, role, is_linking=launch.is_linking)
    if context.platform.product != "moodle" or "roster" not in context.services:
        return enrolment.role
    if is_new and role != enrolment.roster_role:
        roster_sync.schedule(context)
    return enrolment.roster_role and enrolment.role


def _learn_services(context: Context, registration: Registration, launch: Launch) -> None:
    listing = next((scope for scope in (READ_LINE_ITEM_SCOPE, LINE_ITEM_SCOPE) if scope in launch.grades.scope), None)
    offered = {
        "roster": (launch.roster.context_memberships_url, ROSTER_SCOPE),
        "line_items": (launch.grades.lineitems, listing),
    }
    former = context.services
    context.services = former | {
        name: {"url": url, "scope": scope, "registration_id": registration.id}
        for name, (url, scope) in offered.items()
        if url and scope
    }
    is_stale = context.surveyed_at is None or context.surveyed_at < now() - _BETWEEN_SYNCS
    awaits_retry = context.failures and context.survey_at is not None
    if context.services.keys() != former.keys() or (is_stale and not awaits_retry):
        roster_sync.schedule(context)
