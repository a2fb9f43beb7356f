"""A problem's wrong answers, grouped by the language that they accept."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import ColumnElement, case, delete, func, select
from sqlalchemy.orm import Session

from grader.assignments.tables import Assignment
from grader.bank.tables import CourseProblem
from grader.courses.membership import Membership
from grader.grades.book import student_ids
from grader.grading.result import Verdict
from grader.messages import Message
from grader.service.database import advisory_lock
from grader.service.edits import UNCHECKED, EditChecks, State, shown
from grader.service.errors import NotFound
from grader.submissions.tables import GroupComment, StoredResult, Submission

UNGROUPED = "other"
"""The group of wrong answers that have no counterexample: they break a requirement, or were marked."""


@dataclass(frozen=True)
class AnswerScope:
    """Students' answers to a problem: all, or those handed in under one assignment."""

    problem: CourseProblem
    assignment: Assignment | None = None

    @property
    def conditions(self) -> list[ColumnElement[bool]]:
        among = [Submission.problem_id == self.problem.id, Submission.user_id.in_(student_ids(self.problem.course_id))]
        return [*among, Submission.assignment_id == self.assignment.id] if self.assignment else among

    def group(self, fingerprint: str) -> list[ColumnElement[bool]]:
        """The conditions for one group's submissions."""
        stored = None if fingerprint == UNGROUPED else fingerprint
        return [*self.conditions, Submission.result.has(verdict="incorrect", fingerprint=stored)]


class Group(NamedTuple):
    fingerprint: str
    students: int
    answers: int
    marked: int
    """How many of the answers have a person's mark."""
    lowest_score: float
    highest_score: float
    sample_id: str
    """The latest answer, whose counterexample rests on the newest version."""


@dataclass(frozen=True)
class VerdictCount:
    students: int
    answers: int


def wrong_groups(db: Session, scope: AnswerScope) -> list[Group]:
    """The groups of wrong answers, largest first: by students, then by answers. The ungrouped come last."""
    query = select(
        func.coalesce(StoredResult.fingerprint, UNGROUPED),
        func.count(Submission.user_id.distinct()),
        func.count(),
        func.count(case((StoredResult.certainty == "manual", 1))),
        func.min(StoredResult.score),
        func.max(StoredResult.score),
        func.max(Submission.id),
    )
    query = query.select_from(Submission).join(Submission.result)
    query = query.where(*scope.conditions, StoredResult.verdict == "incorrect").group_by(StoredResult.fingerprint)
    groups = map(Group._make, db.execute(query))
    return sorted(groups, key=lambda of: (of.fingerprint == UNGROUPED, -of.students, -of.answers, of.fingerprint))


def counts_by_verdict(db: Session, scope: AnswerScope) -> dict[Verdict | None, VerdictCount]:
    """The numbers of students and answers by verdict, with None for what is not graded yet."""
    query = select(StoredResult.verdict, func.count(Submission.user_id.distinct()), func.count())
    query = query.select_from(Submission).outerjoin(Submission.result).where(*scope.conditions)
    return {verdict: VerdictCount(*counts) for verdict, *counts in db.execute(query.group_by(StoredResult.verdict))}


def comments(db: Session, problem: CourseProblem, fingerprints: Sequence[str]) -> dict[str, str]:
    among = GroupComment.problem_id == problem.id, GroupComment.fingerprint.in_(fingerprints)
    return {row.fingerprint: row.text for row in db.scalars(select(GroupComment).where(*among))}


def require_group(db: Session, scope: AnswerScope, fingerprint: str) -> None:
    """Refuses unless the group exists. The ungrouped have nothing in common, so they share no comment or mark."""
    if fingerprint == UNGROUPED or not db.scalar(select(Submission.id).where(*scope.group(fingerprint)).limit(1)):
        raise NotFound(Message.of("not-found.answer-group"))


def comment_state(text: str | None) -> State:
    return {"comment": shown(text)}


def set_comment(
    db: Session,
    membership: Membership,
    problem: CourseProblem,
    fingerprint: str,
    text: str | None,
    edit: EditChecks = UNCHECKED,
) -> None:
    """Sets the comment for every answer with this language, those still to come too. No text removes it."""
    advisory_lock(db, f"comments on {problem.id}")
    known = comments(db, problem, [fingerprint]).get(fingerprint)
    edit.check(comment_state(known))
    if known is None:
        require_group(db, AnswerScope(problem), fingerprint)
    if (text or None) == known:
        return
    db.execute(delete(GroupComment).filter_by(problem_id=problem.id, fingerprint=fingerprint))
    if text:
        db.add(GroupComment(problem_id=problem.id, fingerprint=fingerprint, text=text))
        membership.record(db, "audit.group-commented", problem=problem.slug, text=text)
    else:
        membership.record(db, "audit.group-uncommented", problem=problem.slug)
