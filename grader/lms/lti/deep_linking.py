"""Letting an instructor choose what a new link in the LMS leads to."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

from sqlalchemy import select
from sqlalchemy.orm import Session, selectinload

from grader.accounts.secrets import new_secret
from grader.assignments.tables import Assignment
from grader.bank import problems
from grader.bank.tables import CourseProblem
from grader.courses.membership import Membership, membership_in
from grader.lms.lti import gradebooks, keys, platforms, roster_sync, targets, tickets
from grader.lms.lti.addresses import Tool
from grader.lms.lti.constants import CLAIM, LINKING_CLAIM
from grader.lms.lti.launches import LinkingSettings
from grader.lms.lti.provisioning import Landing
from grader.lms.lti.tables import Context, Registration
from grader.lms.lti.targets import LinkTarget, TargetSlugs
from grader.messages import Message
from grader.service.errors import Invalid

_TIME_TO_SAVE = timedelta(minutes=10)
"""How long after a choice the LMS is asked for the line items that it made."""


@dataclass(frozen=True)
class LinkingRequest:
    """An open Deep Linking request. It rests on a ticket and on no cookie, so it works in any frame."""

    ticket: str
    membership: Membership
    context: Context
    registration: Registration
    settings: LinkingSettings

    @property
    def takes_several(self) -> bool:
        """Whether several links may be chosen. Open edX says so, but gives all the links of a component one grade."""
        return self.settings.accept_multiple and self.registration.platform.product != "openedx"


@dataclass(frozen=True)
class Offer:
    assignments: list[tuple[LinkTarget, list[LinkTarget]]]
    """Each assignment with its problems."""
    practice: list[LinkTarget]


def begin(db: Session, landing: Landing, registration: Registration, settings: LinkingSettings) -> LinkingRequest:
    details = {"context_id": landing.context.id, "registration_id": registration.id, "settings": settings.model_dump()}
    return resume(db, tickets.issue(db, "choice", landing.user, **details))


def resume(db: Session, secret: str) -> LinkingRequest:
    ticket = tickets.find(db, "choice", secret)
    context = db.get(Context, ticket.details["context_id"])
    registration = db.get(Registration, ticket.details["registration_id"])
    if context is None or registration is None:
        raise tickets.expired_error("choice")
    platforms.require_active(registration.platform)
    membership = membership_in(db, ticket.user, context.course.slug)
    membership.require_teacher()
    return LinkingRequest(
        secret, membership, context, registration, LinkingSettings.model_validate(ticket.details["settings"])
    )


def offer(db: Session, choice: LinkingRequest) -> Offer:
    course = choice.membership.course
    query = select(Assignment).filter_by(course_id=course.id).options(selectinload(Assignment.problems))
    assignments = db.scalars(query.order_by(Assignment.id)).all()
    held = {each.problem_id for assignment in assignments for each in assignment.problems}
    rest = problems.of_course(course).where(CourseProblem.id.not_in(held), ~CourseProblem.draft)
    return Offer(
        [(LinkTarget(each, None), [LinkTarget(each, part.problem) for part in each.problems]) for each in assignments],
        [LinkTarget(None, problem) for problem in db.scalars(rest.order_by(CourseProblem.slug))],
    )


def respond(db: Session, choice: LinkingRequest, tool: Tool, resource_ids: Sequence[str], lang: str) -> str:
    """The signed message for the browser to take to the LMS. Choosing nothing cancels."""
    found = [targets.resolve(db, choice.context.course_id, TargetSlugs.from_resource_id(each)) for each in resource_ids]
    if None in found or (len(found) > 1 and not choice.takes_several):
        raise Invalid(Message.of("lti-bad-choice"))
    if found:
        roster_sync.schedule(choice.context, _TIME_TO_SAVE)
    claims = {
        "iss": choice.registration.client_id,
        "aud": choice.registration.issuer,
        "nonce": new_secret(),
        f"{CLAIM}version": "1.3.0",
        f"{CLAIM}deployment_id": choice.context.deployment,
        f"{CLAIM}message_type": "LtiDeepLinkingResponse",
        f"{LINKING_CLAIM}content_items": [_item(choice, tool, target, lang) for target in found if target],
        **({} if choice.settings.data is None else {f"{LINKING_CLAIM}data": choice.settings.data}),
    }
    return keys.sign(keys.signing(db), claims)


def _item(choice: LinkingRequest, tool: Tool, target: LinkTarget, lang: str) -> dict[str, Any]:
    """The content item for a target. Its address repeats the custom parameters, which not every placement keeps."""
    title, custom = target.title(lang), target.named.custom
    item = {
        "type": "ltiResourceLink",
        "title": title,
        "url": f"{tool.launch_url}?{urlencode(custom)}",
        "custom": custom,
        **_dates(target.assignment),
    }
    return {**item, "lineItem": gradebooks.description(target, title)} if choice.settings.accept_lineitem else item


def _dates(assignment: Assignment | None) -> dict[str, dict[str, str]]:
    """The opening and due times. The link is given no end, which would shut out extensions and reading feedback."""
    if assignment is None:
        return {}
    times = {"available": ("startDateTime", assignment.opens_at), "submission": ("endDateTime", assignment.due_at)}
    return {period: {edge: time.isoformat(timespec="seconds")} for period, (edge, time) in times.items() if time}
