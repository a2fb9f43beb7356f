"""Who may read which submissions, and how much of their results."""

from sqlalchemy import Select, bindparam, select
from sqlalchemy.orm import Session, joinedload

from grader.accounts.tables import User
from grader.assignments.terms import Terms
from grader.bank.tables import CourseProblem, ProblemVersion
from grader.courses.membership import Membership, memberships_in
from grader.grading.result import Result
from grader.messages import Message
from grader.service.columns import now
from grader.service.errors import NotFound
from grader.service.jobs import Job
from grader.service.statements import run_prepared
from grader.submissions.results import restored
from grader.submissions.tables import StoredResult, Submission

_WITH_DETAILS = select(Submission).options(
    joinedload(Submission.course, innerjoin=True),
    joinedload(Submission.user, innerjoin=True),
    joinedload(Submission.problem, innerjoin=True).lazyload(CourseProblem.current),
    joinedload(Submission.version, innerjoin=True).load_only(ProblemVersion.number),
    joinedload(Submission.assignment),
    joinedload(Submission.job).load_only(Job.status),
    joinedload(Submission.result),
)
"""A query that loads all that is shown of submissions, in a fixed number of statements however many there are."""

_NAMED = Submission.id == bindparam("submission")
_ONE = _WITH_DETAILS.where(_NAMED).options(joinedload(Submission.result).joinedload(StoredResult.counterexamples))
_UNGRADED = select(Submission.user_id, Submission.job_id).where(_NAMED, ~Submission.result.has())


def visible_submissions(membership: Membership) -> Select[Submission]:
    query = _WITH_DETAILS.where(Submission.course_id == membership.course.id)
    return query if membership.is_staff else query.where(Submission.user_id == membership.user.id)


def visible_submission(db: Session, user: User, submission_id: str) -> tuple[Submission, Membership]:
    """A submission that the user may read, with their membership. One's own work stays readable after leaving."""
    if (submission := db.scalars(_ONE, {"submission": submission_id}).unique().one_or_none()) is not None:
        course = submission.course
        membership = memberships_in(db, user, [course]).get(course.id) or Membership(user, course, "student")
        if membership.is_staff or submission.user_id == user.id:
            return submission, membership
    raise NotFound(Message.of("not-found.submission"))


def awaited_job(db: Session, user: User, submission_id: str) -> str | None:
    """The id of the job that will give a visible submission its first result, while there is none."""
    if (ungraded := run_prepared(db, _UNGRADED, submission=submission_id).first()) is None:
        return None
    if ungraded.user_id != user.id:
        visible_submission(db, user, submission_id)
    job_id: str = ungraded.job_id
    return job_id


def shown_result(submission: Submission, terms: Terms | None, lang: str, *, to_staff: bool) -> Result | None:
    """The result as the reader may see it, or None. `invalid` always shows, so that the answer can be mended."""
    if submission.result is None:
        return None
    result = restored(submission.result, lang)
    if to_staff or terms is None or result.verdict == "invalid":
        return result
    feedback = terms.feedback(now())
    return None if feedback is None else result.limited_to(feedback)
