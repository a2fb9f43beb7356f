"""Taking an answer. Once this transaction commits, the answer will be graded, whatever fails afterwards."""

from datetime import datetime

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import set_committed_value

from grader.assignments import variant_assignment
from grader.assignments.access import terms_to_submit
from grader.assignments.terms import Terms
from grader.bank.tables import CourseProblem, ProblemVersion
from grader.courses.membership import Membership
from grader.messages import Message
from grader.notation.limits import MAX_ANSWER_BYTES
from grader.service.columns import new_id
from grader.service.database import advisory_lock
from grader.service.errors import Conflict, Forbidden, Invalid, TooLarge
from grader.service.jobs import Lane, enqueue
from grader.service.settings import Settings
from grader.service.statements import insert_row, run_prepared
from grader.submissions import attempts
from grader.submissions.answers import Answer
from grader.submissions.grading import GRADE
from grader.submissions.tables import Submission

_LIGHT_BYTES = 50_000
_OWN = Submission.user_id == bindparam("user")
_SENT_BEFORE = select(
    select(Submission.id).where(_OWN, Submission.idempotency_key == bindparam("key")).scalar_subquery(),
    select(func.count().filter(Submission.problem_id == bindparam("problem"))).where(_OWN).scalar_subquery(),
)
"""The submission that has this key, and how many there are to this problem.

With the problem in the WHERE, a plan made while the table was small would read everyone's submissions to it.
"""


def accept(
    db: Session,
    settings: Settings,
    membership: Membership,
    problem: CourseProblem,
    answer: Answer,
    *,
    at: datetime,
    assignment: str | None = None,
    idempotency_key: str | None = None,
    variant: int | None = None,
    vouched: bool = False,
    based_on: int | None = None,
) -> Submission:
    """Accept an answer, which arrived `at` that time, to a problem that the member can see.

    A repeated key returns the first submission, even after the deadline or the last attempt.
    With no `variant` named, it is the member's own. One that is `vouched` for by a sender may be any.
    With `based_on`, it is refused unless that is the number of `answers_sent`, so its sender has seen them all.
    """
    if len(answer.content) > MAX_ANSWER_BYTES:
        raise TooLarge(Message.of("request-too-large.answer", most=MAX_ANSWER_BYTES))
    advisory_lock(db, f"submissions of {membership.user.id}")
    request_digest = None if idempotency_key is None else answer.digest(problem.id, assignment, variant)
    earlier_id, sent = run_prepared(
        db, _SENT_BEFORE, user=membership.user.id, key=idempotency_key, problem=problem.id
    ).one()
    if earlier_id is not None:
        earlier = db.get_one(Submission, earlier_id)
        if earlier.request_digest != request_digest:
            raise Conflict(Message.of("idempotency-key-reused"))
        return earlier
    if based_on not in (None, sent):
        raise Conflict(Message.of("handed-in-elsewhere"))
    posed = variant_assignment.chosen(db, membership, problem, variant, vouched=vouched)
    is_practice = posed is not None and posed.is_practice
    if is_practice and assignment is not None:
        raise Invalid.field("assignment", Message.of("no-practice.assignment"))
    terms = None if is_practice else terms_to_submit(db, membership, problem, assignment, at)
    if terms is not None and not membership.is_staff:
        _require_an_attempt(db, membership, problem, terms, sent)

    submission_id, version = new_id(), problem.current
    lane, seconds = lane_for(version, answer), settings.seconds_for(version.effort)
    job = enqueue(db, GRADE, {"submission": submission_id}, lane=lane, owner=membership.user.id, time_limit=seconds)
    submission = insert_row(
        db,
        Submission,
        id=submission_id,
        course_id=membership.course.id,
        problem_id=problem.id,
        version_id=version.id,
        user_id=membership.user.id,
        assignment_id=terms.assignment.id if terms else None,
        accepted_at=at,
        answer=answer.content,
        filename=answer.filename,
        model=answer.model,
        variant_seed=posed and posed.number,
        variant_drawn=posed and posed.drawn,
        answer_digest=answer.digest(posed and posed.drawn),
        lane=int(lane),
        job_id=job.id,
        idempotency_key=idempotency_key,
        request_digest=request_digest,
    )
    for unread in ("result", "job"):  # so that its status is told without a query
        set_committed_value(submission, unread, None)
    return submission


def answers_sent(db: Session, membership: Membership, problem: CourseProblem) -> int:
    """How many answers the member has sent for a problem, under any assignment or none."""
    sent: int = run_prepared(db, _SENT_BEFORE, user=membership.user.id, key=None, problem=problem.id).one()[1]
    return sent


def lane_for(version: ProblemVersion, answer: Answer) -> Lane:
    """The lane for grading an answer. The web process does not read it, so it is light only if it is sure to be."""
    possible = [answer.model] if answer.model in version.models else version.models
    is_light = set(possible) <= set(version.light_models) and len(answer.content) <= _LIGHT_BYTES
    return Lane.LIGHT if is_light else Lane.HEAVY


def _require_an_attempt(db: Session, membership: Membership, problem: CourseProblem, terms: Terms, sent: int) -> None:
    """Refuses the answer if no attempt is left. They are counted only once as many answers were `sent`."""
    limit = terms.attempt_limit
    if (
        limit is not None
        and sent >= limit
        and attempts.used(db, membership.user.id, problem.id, terms.assignment.id) >= limit
    ):
        raise Forbidden(Message.of("no-attempts-left", limit=limit))
