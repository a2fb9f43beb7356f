"""What applying a regrade would do. It is worked out afresh each time, so it allows for all that came meanwhile."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.assignments.tables import Assignment
from grader.grades.book import student_ids
from grader.grades.lookup import grades_for
from grader.grades.scoring import UNTRIED, Grade
from grader.grading.result import Verdict
from grader.regrades.progress import is_outdated
from grader.regrades.tables import Regrade, RegradedAnswer
from grader.submissions.tables import StoredResult, Submission


class Replacement(NamedTuple):
    """A submission's current result, and the one that the regrade has for it."""

    submission_id: str
    user_id: str
    assignment_id: str | None
    answer_id: str
    old_verdict: Verdict
    old_score: float | None
    verdict: Verdict
    score: float | None

    @property
    def differs(self) -> bool:
        return (self.old_verdict, self.old_score) != (self.verdict, self.score)


@dataclass(frozen=True)
class Plan:
    replacements: Sequence[Replacement]
    kept_marks: Sequence[Replacement]
    failed: int
    """How many submissions' new result is an `error`. They keep the old one."""


@dataclass(frozen=True)
class Standing:
    problem_score: float | None
    assignment_score: float | None
    pending: bool


@dataclass(frozen=True)
class GradeChange:
    """The change of one student's grade on one assignment."""

    user_id: str
    assignment: str
    before: Standing
    after: Standing

    @property
    def gain(self) -> float:
        return (self.after.problem_score or 0) - (self.before.problem_score or 0)


@dataclass(frozen=True)
class Shift:
    """How many submissions go from one verdict to another, or keep the verdict with another score."""

    before: Verdict
    after: Verdict
    count: int


@dataclass(frozen=True)
class Effects:
    regraded: int
    failed: int
    kept_marks: int
    kept_marks_now_higher: int
    """Of the kept marks, those that the new version would score higher."""
    shifts: Sequence[Shift]
    changes: Sequence[GradeChange]
    """The grades that change, greatest loss first."""

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Self:
        changes = [
            GradeChange(each["user_id"], each["assignment"], Standing(**each["before"]), Standing(**each["after"]))
            for each in record["changes"]
        ]
        return cls(**{**record, "shifts": [Shift(**each) for each in record["shifts"]], "changes": changes})


def plan(db: Session, regrade: Regrade, *, replace_marks: bool) -> Plan:
    """Which results a regrade would replace.

    Marks stay unless `replace_marks`, and those made since it began always.
    """
    old, new = StoredResult, RegradedAnswer
    same_answer = (new.regrade_id == regrade.id) & (new.answer_digest == Submission.answer_digest)
    stands = (old.certainty == "manual") & ((old.created_at > regrade.created_at) | (not replace_marks))
    whose = Submission.id, Submission.user_id, Submission.assignment_id
    query = select(stands, *whose, new.id, old.verdict, old.score, new.verdict, new.score).select_from(Submission)
    query = query.join(Submission.result).join(new, same_answer)
    replacements, kept_marks, failed = [], [], 0
    for row in db.execute(query.where(is_outdated(regrade.problem_id, regrade.version_id))):
        is_kept, replacement = row[0], Replacement._make(row[1:])
        if is_kept:
            kept_marks.append(replacement)
        elif replacement.verdict == "error":
            failed += 1
        else:
            replacements.append(replacement)
    return Plan(replacements, kept_marks, failed)


def effects(db: Session, regrade: Regrade, planned: Plan) -> Effects:
    differing = [each for each in planned.replacements if each.differs]
    shifts = Counter((each.old_verdict, each.verdict) for each in differing)
    return Effects(
        regraded=len(planned.replacements),
        failed=planned.failed,
        kept_marks=len(planned.kept_marks),
        kept_marks_now_higher=sum((each.score or 0) > (each.old_score or 0) for each in planned.kept_marks),
        shifts=[Shift(before, after, count) for (before, after), count in sorted(shifts.items())],
        changes=_changes(db, regrade, differing),
    )


def _changes(db: Session, regrade: Regrade, differing: Sequence[Replacement]) -> list[GradeChange]:
    def standing(grade: Grade) -> Standing:
        part = grade.problems.get(regrade.problem_id, UNTRIED)
        return Standing(part.score, grade.score, part.pending)

    students = set(db.scalars(student_ids(regrade.problem.course_id))) & {each.user_id for each in differing}
    touched = Assignment.id.in_({each.assignment_id for each in differing} - {None})
    assignments = db.scalars(select(Assignment).where(touched)).all()
    before = grades_for(db, assignments, students)
    after = grades_for(
        db, assignments, students, {each.submission_id: (each.verdict, each.score) for each in differing}
    )
    changes = [
        GradeChange(key[1], grade.terms.assignment.slug, standing(grade), standing(after[key]))
        for key, grade in before.items()
    ]
    moved = (change for change in changes if change.before != change.after)
    return sorted(moved, key=lambda change: (change.gain, change.assignment, change.user_id))
