"""Accounts and roles for the people of an LMS. An account is found by platform and subject, and by nothing else."""

from collections.abc import Mapping, Sequence
from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.courses import roster
from grader.courses.tables import Course, Departure, Member, Role
from grader.grades import book
from grader.lms.lti import platforms, roles
from grader.lms.lti.claims import Person
from grader.lms.lti.tables import Context, Enrolment, Identity, Platform
from grader.service import audit
from grader.service.columns import new_id, now
from grader.service.database import advisory_lock
from grader.service.events import emit

_ROSTER_HOLDS = timedelta(days=2)


def lock(db: Session, platform_id: str) -> None:
    """Locks a platform. Whatever changes its people, contexts or columns takes this lock first."""
    advisory_lock(db, f"LTI platform {platform_id}")


def identities(db: Session, platform: Platform, stated: Mapping[str, Person]) -> dict[str, Identity]:
    """The people's identities by subject, made where missing. A new account has no e-mail address to lead to it."""
    known = select(Identity).where(Identity.platform_id == platform.id, Identity.subject.in_(stated))
    found = {identity.subject: identity for identity in db.scalars(known)}
    for subject, person in stated.items():
        if subject not in found:
            user = User(id=new_id(), name=Person(name=subject).shown_name)
            found[subject] = Identity(platform_id=platform.id, subject=subject, user=user)
            db.add(found[subject])
        found[subject].user.name = person.shown_name or found[subject].user.name
    db.flush()
    return found


def user_ids(db: Session, platform: Platform, subjects: Sequence[str]) -> set[str]:
    """The user ids of those subjects that have accounts."""
    return set(
        db.scalars(select(Identity.user_id).filter_by(platform_id=platform.id).where(Identity.subject.in_(subjects)))
    )


def enrolments(db: Session, context: Context, user_ids: Sequence[str] | None = None) -> dict[str, Enrolment]:
    query = select(Enrolment).where(Enrolment.context_id == context.id)
    query = query if user_ids is None else query.where(Enrolment.user_id.in_(user_ids))
    return {each.user_id: each for each in db.scalars(query)}


def record_launch(db: Session, context: Context, user: User, role: Role, *, is_linking: bool) -> Enrolment:
    """Record the role that a launch states."""
    roster.lock(db, context.course)
    enrolment = _enrolments_made(db, context, [user.id])[user.id]
    if is_linking and "roster" in context.services:  # Moodle words this launch by the roster's permission
        enrolment.roster_role = role
    elif enrolment.roster_role == "teacher" and _roster_is_outdated(context):
        enrolment.roster_role = None
    enrolment.launch_role, enrolment.launched_at = role, now()
    _enrol(db, context, {enrolment: role})
    return enrolment


def record_roster(db: Session, context: Context, stated: Mapping[str, Role | None]) -> None:
    """Record the roles that the roster states, by user id. None is someone who has left."""
    roster.lock(db, context.course)
    known = _enrolments_made(db, context, list(stated))
    for user_id, role in stated.items():
        each = known[user_id]
        is_launch_old = not (each.launched_at and context.surveyed_at and each.launched_at > context.surveyed_at)
        if role is None or (each.roster_role not in (None, role) and is_launch_old):
            each.launch_role = None
        each.roster_role = role
    _enrol(db, context, {known[user_id]: role for user_id, role in stated.items()})


def _roster_is_outdated(context: Context) -> bool:
    """Whether readings have failed for so long that the roster may keep as a teacher someone who no longer is."""
    return context.failures > 0 and (context.surveyed_at or context.created_at) < now() - _ROSTER_HOLDS


def _enrolments_made(db: Session, context: Context, user_ids: Sequence[str]) -> dict[str, Enrolment]:
    known = enrolments(db, context, user_ids)
    made = {user_id: Enrolment(context_id=context.id, user_id=user_id) for user_id in user_ids if user_id not in known}
    db.add_all(made.values())
    return known | made


def _enrol(db: Session, context: Context, latest: Mapping[Enrolment, Role | None]) -> None:
    """Act on the latest role stated for each. A role that a teacher set here stands until the LMS changes its own."""
    user_ids, product = [each.user_id for each in latest], context.platform.product
    members = select(Member.user_id).filter_by(course_id=context.course_id).where(Member.user_id.in_(user_ids))
    present, moved, assistants = set(db.scalars(members)), [], []
    leaving = [each.user_id for each, stated in latest.items() if stated is None and each.role == "student"]
    still_graded = book.with_work(db, context.course, leaving) if leaving else set()
    for each, stated in latest.items():
        role = stated and roles.reconciled(product, each.launch_role, each.roster_role, stated)
        if role != each.role or (role and each.user_id not in present):
            moved.append(each.user_id)
        if role == "assistant" and each.role != role:
            assistants.append(each.user_id)
        each.role = role
        if role is None and each.user_id not in still_graded:
            db.delete(each)
    if assistants:  # one may have had a teaching account as a teacher
        teachers = select(Enrolment.user_id).filter_by(role="teacher")
        platforms.withdraw_teaching_accounts(db, Identity.user_id.in_(assistants) & Identity.user_id.not_in(teachers))
    if moved:
        apply_roles(db, context.course, moved)


def apply_roles(db: Session, course: Course, user_ids: Sequence[str]) -> None:
    """Give each user the highest role that any LMS course linked to this one gives them, or none.

    The LMS's word holds even against the last teacher: an admin can still reach the course. A student who leaves with
    work stays in the gradebook.
    """
    roster.lock(db, course)
    held: dict[str, list[Role]] = {user_id: [] for user_id in user_ids}
    linked = select(Enrolment).join(Context).where(Context.course_id == course.id, Enrolment.user_id.in_(user_ids))
    for enrolment in db.scalars(linked):
        held[enrolment.user_id] += [enrolment.role] if enrolment.role else []
    members = {each.user_id: each for each in db.scalars(roster.members(course).where(Member.user_id.in_(user_ids)))}
    db.execute(delete(Departure).filter_by(course_id=course.id).where(Departure.user_id.in_(members)))
    with_work = book.with_work(db, course, [user_id for user_id in members if not held[user_id]])
    for user in db.scalars(select(User).where(User.id.in_(user_ids)).order_by(User.id)).all():
        role, member = roles.highest(held[user.id]), members.get(user.id)
        former = member.role if member else None
        if role == former:
            continue
        if role is None:
            db.delete(member)
            if former == "student" and user.id in with_work:
                db.add(Departure(course_id=course.id, user=user))
            audit.record(db, course, None, "audit.lti-left", name=user)
            continue
        member = member or Member(course_id=course.id, user=user)
        member.role = role
        db.add(member)
        if former or role != "student":
            audit.record(db, course, None, "audit.lti-role", name=user, role=f"role-{role}")
    db.flush()
    emit(db, roster.RolesChanged(course.id, tuple(user_ids)))
