from dataclasses import replace
from typing import Any

from fastapi import APIRouter, Response
from sqlalchemy import ColumnElement, Select, func, select
from sqlalchemy.orm import Session, joinedload, undefer

from grader.assignments.access import assignments_with
from grader.bank.tables import CourseProblem, ProblemVersion
from grader.courses.guards import Staff
from grader.courses.membership import Membership
from grader.messages import Message
from grader.regrades import progress
from grader.review import groups, marks, queue
from grader.review.answer_views import answer_view
from grader.review.api import Scoped
from grader.service import paging
from grader.service.errors import NotFound
from grader.service.http.schemas import Paging
from grader.service.http.transaction import Db
from grader.service.pages import Page
from grader.submissions import results
from grader.submissions.tables import StoredResult, Submission
from grader.submissions.visibility import visible_submissions

router = APIRouter(prefix="/courses/{course}")

CARDS_PER_PAGE = 20

_STATES: dict[str, Any] = {"mark_state": marks.mark_state, "comment_state": groups.comment_state}


@router.get("/problems/{slug}/answers")
def answers_page(page: Page, membership: Staff, scope: Scoped, window: Paging, db: Db) -> Response:
    problem, everything = scope.problem, groups.wrong_groups(db, scope)
    shown, next_cursor = paging.page_of_list(everything, replace(window, limit=CARDS_PER_PAGE))
    sampled = _with_answers(membership, Submission.id.in_([group.sample_id for group in shown]))
    regrade = progress.latest(db, problem)
    return page.render(
        "review/answers.html",
        problem=problem,
        assignment=scope.assignment,
        holders=assignments_with(db, problem),
        verdict_counts=groups.counts_by_verdict(db, scope),
        groups=shown,
        largest=max((group.students for group in everything), default=1),
        samples={each.id: answer_view(each, page.lang) for each in db.scalars(sampled)},
        comments=groups.comments(db, problem, [group.fingerprint for group in shown]),
        ungrouped=groups.UNGROUPED,
        outdated=progress.outdated(db, problem),
        regrade=regrade,
        next_cursor=next_cursor,
        **_STATES,
    )


@router.get("/problems/{slug}/answers/{group}")
def group_page(group: str, page: Page, membership: Staff, scope: Scoped, window: Paging, db: Db) -> Response:
    found = paging.page(db, _with_answers(membership, *scope.group(group)), window)
    answers = [answer_view(each, page.lang) for each in found.rows]
    return page.render("review/group.html", problem=scope.problem, answers=answers, next_cursor=found.next_cursor)


@router.get("/review")
def queue_page(page: Page, membership: Staff, window: Paging, db: Db) -> Response:
    found = paging.page(
        db, _with_answers(membership, *queue.waiting(membership)), replace(window, limit=CARDS_PER_PAGE)
    )
    titled = select(CourseProblem).where(CourseProblem.id.in_({each.problem_id for each in found.rows}))
    db.scalars(titled).all()  # loads every title at once
    answers = [answer_view(each, page.lang) for each in found.rows]
    return page.render(
        "review/queue.html", answers=answers, counts=_counts(db, membership), next_cursor=found.next_cursor, **_STATES
    )


@router.get("/review/{submission_id}")
def marking_page(submission_id: str, page: Page, membership: Staff, db: Db) -> Response:
    if (submission := db.scalar(_with_answers(membership, Submission.id == submission_id))) is None:
        raise NotFound(Message.of("not-found.submission"))
    history = db.scalars(results.history(submission).order_by(StoredResult.id.desc())).all()
    fingerprint = submission.result and submission.result.fingerprint
    shared = groups.comments(db, submission.problem, [fingerprint or ""]).get(fingerprint or "")
    shown = answer_view(submission, page.lang, whole=True)
    return page.render("review/marking.html", shown=shown, history=history, shared=shared, **_STATES)


def _with_answers(membership: Membership, *conditions: ColumnElement[bool]) -> Select[Submission]:
    posed = joinedload(Submission.version, innerjoin=True).load_only(ProblemVersion.definition)
    return visible_submissions(membership).where(*conditions).options(undefer(Submission.answer), posed)


def _counts(db: Session, membership: Membership) -> dict[str, int]:
    query = select(StoredResult.verdict, func.count()).select_from(Submission).join(Submission.result)
    return dict(db.execute(query.where(*queue.waiting(membership)).group_by(StoredResult.verdict)).all())
