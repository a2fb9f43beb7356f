"""Deleting an account with all that is stored of its holder. Everyone else's work and grades stay as they are."""

from collections.abc import Sequence

import structlog
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.courses import roster
from grader.courses.tables import Course, Member
from grader.lms.lti.tables import Column, PendingChange, Score
from grader.lms.webhooks.endpoints import locked
from grader.lms.webhooks.tables import Delivery
from grader.messages import Message
from grader.privacy.personal_data import course_ids, rows_of, submission_ids
from grader.regrades.tables import Regrade, RegradedAnswer
from grader.service import audit
from grader.service.database import advisory_lock
from grader.service.errors import Conflict
from grader.service.jobs import Job
from grader.submissions.tables import Submission

log = structlog.get_logger(__name__)


def why_not_erasable(db: Session, user: User) -> Message | None:
    if user.is_admin:
        return Message.of("not-erasable.admin")
    taught = select(Member.course_id).filter_by(user_id=user.id, role="teacher")
    shared = select(Member.course_id).where(Member.role == "teacher", Member.user_id != user.id)
    alone = db.scalars(select(Course.slug).where(Course.id.in_(taught), Course.id.not_in(shared))).all()
    return Message.of("not-erasable.last-teacher", courses=", ".join(sorted(alone))) if alone else None


def erase(db: Session, user: User, by: User | None) -> None:
    """Deletes an account and its data. The log of each of its courses says that someone was erased, and not who."""
    advisory_lock(db, "admins")
    courses = [db.get_one(Course, course_id) for course_id in course_ids(db, user)]
    for course in courses:
        roster.lock(db, course)
    _wait_for_workers(db, user)
    db.refresh(user, with_for_update=True)  # from here on, no new row can point at them
    if refusal := why_not_erasable(db, user):
        raise Conflict(refusal)
    _leave_queue(db, user)
    _leave_regrades(db, user)
    _leave_changes(db, user)
    db.flush()
    for personal in reversed(rows_of(db, user)):
        db.execute(delete(personal.table).where(personal.theirs).execution_options(synchronize_session=False))
    db.expunge(user)
    for course in courses:
        audit.record(db, course, by, "audit.erased")
    log.info("erasing account", account=user.id, by=by.id if by else "command line")


def _wait_for_workers(db: Session, user: User) -> None:
    """Takes the locks that workers take before they write a row of this person's, so that the two do not deadlock."""
    db.execute(select(Job.id).filter_by(owner=user.id).order_by(Job.id).with_for_update()).all()
    for endpoint_id in sorted(db.scalars(select(Delivery.endpoint_id).filter_by(user_id=user.id).distinct())):
        locked(db, endpoint_id)
    columns = select(Column.id).where(Column.id.in_(select(Score.column_id).filter_by(user_id=user.id)))
    db.execute(columns.order_by(Column.id).with_for_update()).all()


def _leave_queue(db: Session, user: User) -> None:
    """Deletes the person's jobs. One that others wait for goes on: a retry, or the regrade of a shared answer."""
    own = set(db.scalars(submission_ids(user)))
    for job_id, owner, payload in db.execute(select(Job.id, Job.owner, Job.payload)).all():
        submission_id = payload.get("submission")
        if (owner != user.id and submission_id not in own) or not (job := db.get(Job, job_id, with_for_update=True)):
            continue
        if submission_id is not None and submission_id not in own:
            job.owner = "nobody"
        elif submission_id and "answer" in payload and (twins := _twins(db, db.get_one(Submission, submission_id))):
            job.payload = {**payload, "submission": twins[0]}
        else:
            db.delete(job)


def _twins(db: Session, of: Submission) -> Sequence[str]:
    same = select(Submission.id).filter_by(problem_id=of.problem_id, answer_digest=of.answer_digest)
    return db.scalars(same.where(Submission.user_id != of.user_id).limit(1)).all()


def _leave_regrades(db: Session, user: User) -> None:
    tried = select(Submission.problem_id).filter_by(user_id=user.id)
    for regrade in db.scalars(select(Regrade).where(Regrade.problem_id.in_(tried))).all():
        if regrade.effects:
            changes = [change for change in regrade.effects["changes"] if change["user_id"] != user.id]
            regrade.effects = {**regrade.effects, "changes": changes}
        others = select(Submission.answer_digest).filter_by(problem_id=regrade.problem_id)
        unshared = RegradedAnswer.answer_digest.not_in(others.where(Submission.user_id != user.id))
        db.execute(delete(RegradedAnswer).where(RegradedAnswer.regrade_id == regrade.id, unshared))


def _leave_changes(db: Session, user: User) -> None:
    for change in db.scalars(select(PendingChange).order_by(PendingChange.id).with_for_update()).all():
        if user.id in (user_ids := change.details["user_ids"] or ()):
            if rest := [each for each in user_ids if each != user.id]:
                change.details = {**change.details, "user_ids": rest}
            else:
                db.delete(change)
