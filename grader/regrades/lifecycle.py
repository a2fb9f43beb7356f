"""Starting a regrade, and ending it. Each step may be asked for twice, and happens once."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict

from sqlalchemy import delete, func, insert, select
from sqlalchemy.orm import Session

from grader.bank.tables import CourseProblem
from grader.courses.membership import Membership
from grader.grades.events import RegradeApplied, announce
from grader.grading.result import Result
from grader.messages import Message, Param
from grader.regrades.effects import Replacement, effects, plan
from grader.regrades.grading import REGRADE
from grader.regrades.progress import Status, is_outdated, progress
from grader.regrades.tables import Ending, Regrade, RegradedAnswer
from grader.service import jobs
from grader.service.columns import new_id, now
from grader.service.errors import Conflict
from grader.service.events import emit
from grader.service.settings import Settings
from grader.submissions import results
from grader.submissions.marked_results import with_findings
from grader.submissions.results import GradedResult
from grader.submissions.tables import StoredResult, Submission

_WHY_NOT: dict[Status, Message] = {
    "grading": Message.of("regrade-not-ready"),
    "applied": Message.of("regrade-ended.applied"),
    "discarded": Message.of("regrade-ended.discarded"),
    "superseded": Message.of("regrade-ended.superseded"),
}


def start(db: Session, settings: Settings, membership: Membership, problem: CourseProblem) -> tuple[Regrade, bool]:
    """The open regrade against the problem's current version, and whether this call made it."""
    _lock(db, problem)
    version = problem.current
    for known in db.scalars(select(Regrade).where(Regrade.problem_id == problem.id, Regrade.ending.is_(None))).all():
        if known.version_id == version.id:
            return known, False
        _end(db, known, "superseded")
    regrade = Regrade(problem=problem, version=version)
    db.add(regrade)
    db.flush()
    distinct = select(Submission.answer_digest, func.min(Submission.id)).outerjoin(Submission.result)
    distinct = distinct.where(is_outdated(problem.id, version.id)).group_by(Submission.answer_digest)
    answers, payloads = [], []
    for digest, submission_id in db.execute(distinct):
        answers.append({"id": (answer_id := new_id()), "regrade_id": regrade.id, "answer_digest": digest})
        payloads.append({"answer": answer_id, "submission": submission_id, "version": version.id})
    if answers:
        db.execute(insert(RegradedAnswer), answers)
    jobs.enqueue_in_bulk(
        db, REGRADE, payloads, owner=regrade.job_owner, time_limit=settings.seconds_for(version.effort)
    )
    membership.record(db, "audit.regrade-started", problem=problem.slug, number=version.number)
    return regrade, True


def apply(db: Session, membership: Membership, regrade: Regrade, *, replace_marks: bool = False) -> None:
    """Add the new results and make them current, all or none."""
    status, problem = _locked_status(db, regrade), regrade.problem
    if status == "applied":
        return
    if status != "ready":
        raise Conflict(_WHY_NOT[status])
    results.lock(db, Submission.problem_id == problem.id)
    planned = plan(db, regrade, replace_marks=replace_marks)
    done = effects(db, regrade, planned)
    outcomes = _outcomes(db, regrade)
    results.supersede(db, {each.submission_id: outcomes[each.answer_id] for each in planned.replacements})
    results.supersede(db, _kept_marks(db, problem, planned.kept_marks, outcomes))
    regrade.effects = asdict(done)
    _end(db, regrade, "applied")
    said: dict[str, Param] = {"problem": problem.slug, "number": regrade.version.number}
    membership.record(db, "audit.regrade-applied", answers=done.regraded, grades=len(done.changes), **said)
    _announce(db, regrade, planned.replacements)


def discard(db: Session, membership: Membership, regrade: Regrade) -> None:
    if _locked_status(db, regrade) == "applied":
        raise Conflict(_WHY_NOT["applied"])
    if regrade.ending is None:
        _end(db, regrade, "discarded")
        membership.record(db, "audit.regrade-discarded", problem=regrade.problem.slug, number=regrade.version.number)


def _lock(db: Session, problem: CourseProblem) -> None:
    """Locks the problem's row, which shuts out other regrades and the publishing of a new version."""
    db.execute(select(CourseProblem.id).where(CourseProblem.id == problem.id).with_for_update(key_share=True))
    db.refresh(problem)


def _locked_status(db: Session, regrade: Regrade) -> Status:
    _lock(db, regrade.problem)
    db.refresh(regrade)
    return progress(db, regrade).status


def _outcomes(db: Session, regrade: Regrade) -> dict[str, GradedResult]:
    query = select(RegradedAnswer.id, RegradedAnswer.record, RegradedAnswer.reuse_key).filter_by(regrade_id=regrade.id)
    return {
        answer_id: GradedResult(regrade.version_id, Result.from_record(record), reuse_key)
        for answer_id, record, reuse_key in db.execute(query)
        if record is not None
    }


def _kept_marks(
    db: Session, problem: CourseProblem, kept: Sequence[Replacement], outcomes: Mapping[str, GradedResult]
) -> dict[str, GradedResult]:
    """New results for the marks that stay. Each keeps its verdict and score, but not its old counterexamples."""
    regraded = {each.submission_id: outcomes[each.answer_id].result for each in kept if each.verdict != "error"}
    marks = select(StoredResult).select_from(Submission).join(Submission.result)
    marks = marks.where(Submission.problem_id == problem.id).filter_by(certainty="manual", verdict="incorrect")
    return {
        mark.submission_id: outcome
        for mark in db.scalars(marks)
        if mark.submission_id in regraded and (outcome := with_findings(mark, regraded[mark.submission_id]))
    }


def _end(db: Session, regrade: Regrade, ending: Ending) -> None:
    regrade.ending, regrade.ended_at = ending, now()
    jobs.withdraw(db, regrade.job_owner)
    db.execute(delete(RegradedAnswer).where(RegradedAnswer.regrade_id == regrade.id))


def _announce(db: Session, regrade: Regrade, replacements: Sequence[Replacement]) -> None:
    problem, differing = regrade.problem, [each for each in replacements if each.differs]
    users: dict[str | None, set[str]] = defaultdict(set)
    for each in differing:
        users[each.assignment_id].add(each.user_id)
    for assignment_id, user_ids in users.items():
        announce(db, problem.course_id, assignment_id, problem.id, user_ids, "regrade")
    changed = tuple(sorted(each.submission_id for each in differing))
    emit(
        db,
        RegradeApplied(regrade.id, problem.course_id, problem.id, regrade.version.number, len(replacements), changed),
    )
