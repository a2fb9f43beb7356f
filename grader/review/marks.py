"""A person's judgement of an answer. It adds a result of certainty `manual`; the engine's stays in the history."""

from dataclasses import replace
from typing import Literal

from sqlalchemy import select
from sqlalchemy.orm import Session, joinedload, undefer

from grader.courses.seats import Seat
from grader.grading.result import Result
from grader.messages import Message
from grader.review.groups import Scope, require_group
from grader.service import audit
from grader.service.errors import Conflict
from grader.service.events import emit
from grader.submissions import results
from grader.submissions.results import Graded, Outcome
from grader.submissions.tables import Submission

Judgement = Literal["correct", "incorrect"]

_SCORING_CODES = ("score", "marked")


def marked(result: Result, verdict: Judgement, score: float) -> Result:
    """A wrong answer that stays wrong keeps its counterexamples and its group. What explained the old score goes."""
    note = Message.of("marked")
    if verdict == result.verdict == "incorrect":
        messages = (*(each for each in result.messages if each.code not in _SCORING_CODES), note)
        return replace(result, certainty="manual", score=score, messages=messages, details=None)
    return Result(verdict, "manual", score=score, understood=result.understood, messages=(note,), model=result.model)


def mark(db: Session, seat: Seat, submission: Submission, score: float, verdict: Judgement | None) -> None:
    """With no verdict given, a full score is `correct` and any other `incorrect`. Late penalties still apply."""
    results.hold(db, Submission.id == submission.id)
    db.refresh(submission, ["result"])
    if (current := submission.result) is None:
        raise Conflict(Message.of("not-graded-yet"))
    verdict = verdict or ("correct" if score == 1 else "incorrect")
    if (current.certainty, current.verdict, current.score) == ("manual", verdict, score):
        return
    result = marked(results.restored(current), verdict, score)
    results.give(db, submission.id, Outcome(current.version_id, result))
    said: audit.Said = {"student": submission.user, "problem": submission.problem.slug, "verdict": verdict}
    audit.record(db, seat.course, seat.user, "audit.marked", score=audit.percent(score), **said)


def mark_group(db: Session, seat: Seat, scope: Scope, fingerprint: str, score: float) -> int:
    """Give this score to each answer that is in the group now. They stay `incorrect`. Says how many changed."""
    results.hold(db, Submission.problem_id == scope.problem.id)
    require_group(db, scope, fingerprint)
    query = select(Submission).where(*scope.group(fingerprint)).options(joinedload(Submission.result))
    before = {
        each.id: each.result
        for each in db.scalars(query)
        if each.result and (each.result.certainty, each.result.score) != ("manual", score)
    }
    if not before:
        return 0
    outcomes = {
        submission_id: Outcome(current.version_id, marked(results.restored(current), "incorrect", score))
        for submission_id, current in before.items()
    }
    results.supersede(db, outcomes)
    for each in db.scalars(
        query.options(undefer(Submission.is_by_student)).execution_options(populate_existing=True)
    ).all():
        if each.id in before and each.result:
            emit(db, Graded(each, each.result, before[each.id]))
    said = {"problem": scope.problem.slug, "score": audit.percent(score)}
    audit.record(db, seat.course, seat.user, "audit.group-marked", count=len(before), **said)
    return len(before)


def set_comment(db: Session, seat: Seat, submission: Submission, text: str | None) -> None:
    """No text removes it."""
    if (text or None) == submission.comment:
        return
    submission.comment = text or None
    said: audit.Said = {"student": submission.user, "problem": submission.problem.slug}
    if text:
        audit.record(db, seat.course, seat.user, "audit.commented", text=text, **said)
    else:
        audit.record(db, seat.course, seat.user, "audit.uncommented", **said)
