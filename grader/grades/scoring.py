"""The one computation of a grade. It reads nothing, and nothing that it gives is stored, so no grade goes stale."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple, Self

from grader.assignments.tables import AssignmentProblem
from grader.assignments.terms import Terms
from grader.grades.tables import Override
from grader.grading.result import Verdict

_PLACES = 9
"""The decimals to which scores are rounded, so that 0.9 of 0.7 is 0.63 wherever it is shown or sent."""


class Attempt(NamedTuple):
    """A submission and its current result. The verdict is None until it is graded."""

    submission_id: str
    accepted_at: datetime
    verdict: Verdict | None
    score: float | None


class ProblemGrade(NamedTuple):
    score: float | None = None
    """The score from 0 to 1, after any penalty or override. None while no answer has a score."""
    pending: bool = False
    """Whether an answer that is queued, undecided or an error may yet change the score."""
    attempts: int = 0
    """How many attempts are used, counting answers that are not graded yet."""
    submitted_at: datetime | None = None
    """The time of the last answer that was not `invalid`."""
    submission_id: str | None = None
    """The answer that counts, or would count but for the override."""
    penalty: float = 0
    override: Override | None = None


UNTRIED = ProblemGrade()


@dataclass(frozen=True)
class Grade:
    """One student's grade on one assignment."""

    terms: Terms
    problems: Mapping[str, ProblemGrade]
    """The grade on every problem of the assignment, by problem id and in the assignment's order."""
    possible: float
    """The sum of the weights."""
    score: float | None
    """The score from 0 to 1, with 0 for each problem that has none. None while none has one."""
    pending: bool
    override: Override | None = None
    hidden: bool = False

    @property
    def points(self) -> float | None:
        return None if self.score is None else round(self.score * self.possible, _PLACES - 3)

    @property
    def parts(self) -> list[tuple[AssignmentProblem, ProblemGrade]]:
        """Each of the assignment's problems with its grade. They are loaded now, unless they were before."""
        return [(entry, self.problems.get(entry.problem_id, UNTRIED)) for entry in self.terms.assignment.problems]

    @property
    def is_overridden(self) -> bool:
        """Whether the assignment's score, or any problem's, was set by hand."""
        return self.override is not None or any(each.override for each in self.problems.values())

    @property
    def is_penalised(self) -> bool:
        return self.override is None and any(each.penalty for each in self.problems.values())

    @property
    def submitted_at(self) -> datetime | None:
        return max((each.submitted_at for each in self.problems.values() if each.submitted_at), default=None)

    def for_student(self, at: datetime) -> Self:
        """The grade as its student may see it. While feedback is hidden, only attempts and times are left."""
        if self.terms.feedback(at) is not None:
            return self
        problems = {
            problem_id: ProblemGrade(attempts=each.attempts, submitted_at=each.submitted_at)
            for problem_id, each in self.problems.items()
        }
        return replace(self, problems=problems, score=None, pending=False, override=None, hidden=True)


def problem_grade(attempts: Sequence[Attempt], terms: Terms | None, override: Override | None = None) -> ProblemGrade:
    """The grade on one problem, from attempts in the order of acceptance. With no terms, the best counts.

    An answer with no score never counts as 0: the grade is that of the others, and pending if it could change.
    """
    if not attempts and override is None:
        return UNTRIED
    due_at = terms.due_at if terms else None
    last_counts = terms is not None and terms.assignment.counted_attempt == "last"
    score = submission_id = submitted_at = None
    held, lost, within_reach = 0, 0.0, -1.0
    for attempt in attempts:
        if attempt.verdict == "invalid":
            continue
        held += attempt.verdict != "error"
        submitted_at = attempt.accepted_at
        penalty = terms.penalty(submitted_at) if terms and due_at and submitted_at > due_at else 0
        if attempt.score is None:
            within_reach = max(within_reach, round(1 - penalty, _PLACES))
            continue
        earned = round(attempt.score * (1 - penalty), _PLACES) if penalty else attempt.score
        if last_counts:
            within_reach = -1
        if last_counts or score is None or earned > score:
            score, submission_id, lost = earned, attempt.submission_id, penalty
    if override is not None:
        return ProblemGrade(override.score, False, held, submitted_at, submission_id, 0, override)
    pending = within_reach >= 0 and (last_counts or score is None or within_reach > score)
    return ProblemGrade(score, pending, held, submitted_at, submission_id, lost)


def assignment_grade(
    terms: Terms, weights: Mapping[str, float], problems: Mapping[str, ProblemGrade], override: Override | None = None
) -> Grade:
    """The grade on an assignment: the weighted mean. If every weight is 0, it has no points and the mean is plain."""
    possible = sum(weights.values())
    if override is not None:
        return Grade(terms, problems, possible, override.score, False, override)
    shares = weights if possible else dict.fromkeys(weights, 1.0)
    earned = [shares[key] * each.score for key, each in problems.items() if each.score is not None]
    score = round(sum(earned) / (possible or len(shares)), _PLACES) if earned else None
    pending = any(each.pending and shares[key] for key, each in problems.items())
    return Grade(terms, problems, possible, score, pending)
