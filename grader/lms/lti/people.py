"""Accounts and roles for the people of an LMS. An account is found by platform and subject, and by nothing else."""

from collections.abc import Mapping, Sequence

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.courses import roster
from grader.courses.tables import Course, Member, Role
from grader.lms.lti import changes, roles
from grader.lms.lti.stated import Person
from grader.lms.lti.tables import Context, Enrolment, Identity, Platform
from grader.service import audit
from grader.service.columns import new_id
from grader.service.database import serialise
from grader.service.events import emit


def lock(db: Session, platform_id: str) -> None:
    """Taken first by whatever changes a platform's people, contexts or columns."""
    serialise(db, f"LTI platform {platform_id}")


def identities(db: Session, platform: Platform, stated: Mapping[str, Person]) -> dict[str, Identity]:
    """By subject, made where missing. A new account has no e-mail address, so no address can ever lead to it."""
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
    """Of those subjects that have accounts."""
    return set(
        db.scalars(select(Identity.user_id).filter_by(platform_id=platform.id).where(Identity.subject.in_(subjects)))
    )


def enrolments(db: Session, context: Context, user_ids: Sequence[str] | None = None) -> dict[str, Enrolment]:
    query = select(Enrolment).where(Enrolment.context_id == context.id)
    query = query if user_ids is None else query.where(Enrolment.user_id.in_(user_ids))
    return {each.user_id: each for each in db.scalars(query)}


def enrol(db: Session, context: Context, wanted: Mapping[str, Role | None]) -> None:
    """Record what the LMS says of these users; None is someone who has left.

    A role that a teacher set here stands until the LMS changes its own.
    """
    roster.lock(db, context.course)
    known = enrolments(db, context, list(wanted))
    seated = set(
        db.scalars(select(Member.user_id).filter_by(course_id=context.course_id).where(Member.user_id.in_(wanted)))
    )
    moved = []
    for user_id, role in wanted.items():
        former = known[user_id].role if user_id in known else None
        if role != former or (role and user_id not in seated):
            moved.append(user_id)
        if role is None:
            db.execute(delete(Enrolment).filter_by(context_id=context.id, user_id=user_id))
        elif former:
            known[user_id].role = role
        else:
            db.add(Enrolment(context_id=context.id, user_id=user_id, role=role))
    if moved:
        seat(db, context.course, moved)


def seat(db: Session, course: Course, user_ids: Sequence[str]) -> None:
    """Give each user the highest role that any LMS course linked to this one gives them, or none.

    The LMS's word holds even against the last teacher: an admin can still reach the course.
    """
    roster.lock(db, course)
    held: dict[str, list[Role]] = {user_id: [] for user_id in user_ids}
    linked = select(Enrolment).join(Context).where(Context.course_id == course.id, Enrolment.user_id.in_(user_ids))
    for enrolment in db.scalars(linked):
        held[enrolment.user_id].append(enrolment.role)
    members = {each.user_id: each for each in db.scalars(roster.members(course).where(Member.user_id.in_(user_ids)))}
    for user in db.scalars(select(User).where(User.id.in_(user_ids)).order_by(User.id)).all():
        role, member = roles.highest(held[user.id]), members.get(user.id)
        former = member.role if member else None
        if role == former:
            continue
        if role is None:
            db.delete(member)
            audit.record(db, course, None, "audit.lti-left", name=user)
            continue
        member = member or Member(course_id=course.id, user=user)
        member.role = role
        db.add(member)
        if former or role != "student":
            audit.record(db, course, None, "audit.lti-role", name=user, role=f"role-{role}")
    db.flush()
    emit(db, roster.Seated(course.id, tuple(user_ids)))
    changes.note(db, course.id, changes.Scope(user_ids))
