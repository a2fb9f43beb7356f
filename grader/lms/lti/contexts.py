"""Which course here an LMS course leads to: one made for it at its first launch, or one that a teacher linked."""

import re
import secrets
from collections.abc import Sequence

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.courses.membership import Membership, membership_in, memberships_in
from grader.courses.tables import Course, Member
from grader.grades import book
from grader.lms.lti import people, tickets
from grader.lms.lti.claims import one_line
from grader.lms.lti.launches import Launch
from grader.lms.lti.tables import Column, Context, Identity, PendingChange, Platform
from grader.messages import Message
from grader.service import audit
from grader.service.columns import now
from grader.service.errors import Conflict, Forbidden, or_not_found
from grader.service.folding import slug_of
from grader.service.references import is_referred_to
from grader.submissions.tables import Submission


def of_launch(db: Session, platform: Platform, launch: Launch) -> Context:
    """Finds or makes a launch's LMS course.

    Hosted Canvas schools can share a registration, so the deployment counts.
    """
    key = {"platform_id": platform.id, "deployment": launch.deployment, "external_id": launch.context.id}
    stated = one_line(launch.context.title) or one_line(launch.context.label)
    if (context := db.scalar(select(Context).filter_by(**key))) is None:
        title = stated or one_line(launch.context.id) or platform.name
        course = Course(slug=_slug(launch.context.label or title), title=title)
        context = Context(**key, title=title, course=course, made_course=True, services={}, launched_at=now())
        db.add(context)
        db.flush()
        audit.record(db, course, None, "audit.lti-course-made", title=title, platform=platform.name)
    context.title, context.launched_at = stated or context.title, now()
    return context


def of_course(db: Session, course: Course) -> Sequence[Context]:
    return db.scalars(select(Context).filter_by(course_id=course.id).order_by(Context.id)).all()


def locked(db: Session, course: Course, context_id: str) -> Context:
    """One of the course's contexts, with its platform locked."""
    query = select(Context).filter_by(id=context_id, course_id=course.id)
    if (context := db.scalar(query)) is not None:
        people.lock(db, context.platform_id)
        context = db.scalar(query.execution_options(populate_existing=True))
    return or_not_found(context, Message.of("not-found.lti-context"))


def instructs(db: Session, membership: Membership, context: Context) -> bool:
    """Whether the LMS says that the user teaches its course. Teaching here is not enough to move the LMS's people."""
    enrolment = people.enrolments(db, context, [membership.user.id]).get(membership.user.id)
    return enrolment is not None and enrolment.role == "teacher"


def issue_code(db: Session, membership: Membership) -> str:
    membership.record(db, "audit.lti-code")
    return tickets.issue(db, "course-code", membership.user, course_id=membership.course.id)


def course_of_code(db: Session, code: str) -> Course:
    """Uses up a code, and returns its course. It is void if whoever made it no longer teaches the course."""
    ticket = tickets.spend(db, "course-code", code.strip())
    course = db.get(Course, ticket.details["course_id"])
    membership = memberships_in(db, db.get_one(User, ticket.user_id), [course]).get(course.id) if course else None
    if membership is None or membership.role != "teacher":
        raise tickets.expired_error("course-code")
    return membership.course


def own_course(db: Session, membership: Membership, slug: str) -> Course:
    there = membership_in(db, membership.user, slug)
    there.require_teacher()
    return there.course


def link(db: Session, membership: Membership, context: Context, course: Course, *, same_term: bool) -> None:
    """Lead the LMS course to another course, whose teacher has agreed. Its people move along, with their LMS roles.

    Classes in one course share its deadlines, so joining one that has work takes the word that it is the `same_term`.
    """
    if not instructs(db, membership, context):
        raise Forbidden(Message.of("lti-instructors-only"))
    former, enrolled = context.course, people.enrolments(db, context)
    if course is former:
        return
    students = [user_id for user_id, each in enrolled.items() if each.role in ("student", None)]
    if db.scalar(select(Submission.id).filter_by(course_id=former.id).where(Submission.user_id.in_(students)).limit(1)):
        raise Conflict(Message.of("lti-has-work"))
    if not same_term and _has_work_of_a_class(db, course):
        raise Conflict(Message.of("lti-other-class", title=course.title))
    db.execute(delete(Column).filter_by(context_id=context.id))
    was_made = context.made_course
    context.course, context.made_course = course, False
    context.survey_at = now() if context.services else None
    db.flush()
    audit.record(db, course, membership.user, "audit.lti-linked", title=context.title, platform=context.platform.name)
    people.apply_roles(db, course, list(enrolled))
    if was_made and _is_unused(db, former, list(enrolled)):
        db.execute(delete(Course).filter_by(id=former.id))
    else:
        _leave(db, membership, context, list(enrolled))


def disconnect(db: Session, membership: Membership, context: Context) -> None:
    """Unlinks an LMS course. Its people lose their places, their work stays, and its next launch makes a new course."""
    enrolled = list(people.enrolments(db, context))
    db.delete(context)
    db.flush()
    _leave(db, membership, context, enrolled)


def _leave(db: Session, membership: Membership, context: Context, user_ids: Sequence[str]) -> None:
    """Takes an LMS course's people out of the course, but for the teacher who asked, so that someone is left."""
    membership.record(db, "audit.lti-unlinked", title=context.title, platform=context.platform.name)
    people.apply_roles(db, membership.course, [user_id for user_id in user_ids if user_id != membership.user.id])


def _has_work_of_a_class(db: Session, course: Course) -> bool:
    """Whether students who came from an LMS, present or past, have work in it."""
    from_lms = select(Identity.user_id).where(Identity.user_id.in_(book.student_ids(course.id)))
    return bool(book.with_work(db, course, from_lms))


def _is_unused(db: Session, course: Course, from_lms: Sequence[str]) -> bool:
    others = select(Member.id).filter_by(course_id=course.id).where(Member.user_id.not_in(from_lms))
    return not db.scalar(others.limit(1)) and not is_referred_to(
        db, course, besides=[Member, audit.AuditEntry, PendingChange]
    )


def _slug(label: str) -> str:
    """A slug for a new course. The random part keeps an LMS from taking a name that a teacher might want."""
    words = re.sub("[._-]+", "-", slug_of(label).lower())
    return f"{words[:40].rstrip('-') or 'course'}-{secrets.token_hex(4)}"
