"""A person's judgement of an answer. It adds a result of certainty `manual`; the engine's stays in the history."""

from collections import Counter
from collections.abc import Mapping

from sqlalchemy import select
from sqlalchemy.orm import Session, joinedload, undefer

from grader.courses.membership import Membership
from grader.grading.errors import Cause
from grader.messages import Message
from grader.review.groups import AnswerScope, comment_state, require_group
from grader.service import audit
from grader.service.edits import UNCHECKED, EditChecks, State
from grader.service.errors import Conflict
from grader.service.events import emit
from grader.submissions import results
from grader.submissions.marked_results import Judgement, is_for_group, mark_on
from grader.submissions.results import Graded
from grader.submissions.tables import StoredResult, Submission


def lock(db: Session, submission: Submission) -> None:
    """Locks a submission's result and comment until the transaction ends, and reads them afresh."""
    results.lock(db, Submission.id == submission.id)
    db.refresh(submission, ["result", "comment"])


def mark_state(submission: Submission, *, with_comment: bool = False) -> State:
    result, score = submission.result, Message.of("now.unscored")
    if result is not None and result.score is not None:
        key = "now.marked" if result.certainty == "manual" else "now.graded"
        score = Message.of(key, score=audit.percent(result.score), verdict=result.verdict)
    return {"score": score, **(comment_state(submission.comment) if with_comment else {})}


def mark(db: Session, membership: Membership, submission: Submission, score: float, verdict: Judgement | None) -> None:
    """Gives an answer a score by hand. By default a full score is `correct`. Late penalties still apply."""
    lock(db, submission)
    if (current := submission.result) is None:
        raise Conflict(Message.of("not-graded-yet"))
    verdict = verdict or ("correct" if score == 1 else "incorrect")
    if _is_individual(current) and (current.verdict, current.score) == (verdict, score):
        return
    results.add_current(db, submission.id, mark_on(current, verdict, score))
    said: audit.Params = {"student": submission.user, "problem": submission.problem.slug, "verdict": verdict}
    membership.record(db, "audit.marked", score=audit.percent(score), **said)


def mark_group(
    db: Session,
    membership: Membership,
    scope: AnswerScope,
    fingerprint: str,
    score: float,
    *,
    replace_marks: bool = True,
    edit: EditChecks = UNCHECKED,
) -> int:
    """Give this score to each answer that is in the group now. They stay `incorrect`. Says how many changed.

    Without `replace_marks`, an answer that was marked by itself keeps its mark.
    """
    results.lock(db, Submission.problem_id == scope.problem.id)
    require_group(db, scope, fingerprint)
    query = select(Submission).where(*scope.group(fingerprint)).order_by(Submission.id)
    query = query.options(joinedload(Submission.result), joinedload(Submission.user))
    differing = {
        each: each.result
        for each in db.scalars(query)
        if each.result and (each.result.certainty, each.result.score) != ("manual", score)
    }
    before = {each.id: result for each, result in differing.items() if replace_marks or not _is_individual(result)}
    question = Message.of("needs-agreement.group", score=audit.percent(score), count=len(before))
    edit.ask(question, _earlier_marks(differing, replace_marks))
    if not before:
        return 0
    results.supersede(db, {key: mark_on(result, "incorrect", score, for_group=True) for key, result in before.items()})
    for each in db.scalars(
        query.options(undefer(Submission.is_by_student)).execution_options(populate_existing=True)
    ).all():
        if each.id in before and each.result:
            emit(db, Graded(each, each.result, before[each.id]))
    said = {"problem": scope.problem.slug, "score": audit.percent(score)}
    membership.record(db, "audit.group-marked", count=len(before), **said)
    return len(before)


def set_comment(db: Session, membership: Membership, submission: Submission, text: str | None) -> None:
    """Sets the comment on one submission. No text removes it."""
    if (text or None) == submission.comment:
        return
    submission.comment = text or None
    said: audit.Params = {"student": submission.user, "problem": submission.problem.slug}
    if text:
        membership.record(db, "audit.commented", text=text, **said)
    else:
        membership.record(db, "audit.uncommented", **said)


def _is_individual(result: StoredResult) -> bool:
    return result.certainty == "manual" and not is_for_group(result)


def _earlier_marks(current: Mapping[Submission, StoredResult], replace_marks: bool) -> list[Cause]:
    """What a group's score would do to the marks in it: each individual one by name, and the group's own by count."""
    key = "earlier-mark.replaced" if replace_marks else "earlier-mark.kept"
    named = [
        Message.of(key, student=each.user.shown_name, score=audit.percent(result.score or 0))
        for each, result in current.items()
        if _is_individual(result)
    ]
    shared = Counter(audit.percent(result.score or 0) for result in current.values() if is_for_group(result))
    counted = [Message.of("earlier-mark.group", score=score, count=count) for score, count in shared.items()]
    return [Cause("score", message) for message in (*counted, *named)]
