"""An answer as staff see it when they review it: its text, and what the engine said of it."""

from dataclasses import dataclass
from typing import Any

from grader.grading.exercise import exercise_of
from grader.grading.result import Result
from grader.grading.student_view import student_view
from grader.grading.variants.filling import filled
from grader.notation.errors import NotationError
from grader.notation.source import decode
from grader.submissions.answers import Answer
from grader.submissions.results import restored
from grader.submissions.tables import Submission

_LONGEST = 20_000
"""The most characters of each answer on a page that lists many."""


@dataclass(frozen=True)
class AnswerView:
    submission: Submission
    result: Result | None
    text: str
    """The answer's text, which is empty for a file that is no text."""
    is_cut: bool = False
    """Whether `text` is only the beginning."""
    guide: str = ""
    """For a written proof, the teacher's proof and the rubric, in Markdown."""
    posed: dict[str, Any] | None = None
    """Where the problem has variants, the `student_view` of that which the student was given."""


def answer_view(submission: Submission, lang: str, *, whole: bool = False) -> AnswerView:
    """A submission as staff see it. A file is shown as it was understood, since JFLAP's XML tells a reader little."""
    result = restored(submission.result, lang) if submission.result else None
    if submission.filename and result and result.understood:
        text = result.understood
    else:
        try:
            text = decode(Answer.of(submission).for_grading())
        except NotationError:
            text = ""
    problem = filled(submission.version.parsed(), submission.variant_drawn or {})
    guide = exercise_of(problem).solution(lang) if problem.kind == "proof" else ""  # Posing a proof computes nothing.
    posed = student_view(problem, lang) if submission.variant_seed else None
    is_cut = not whole and len(text) > _LONGEST
    return AnswerView(submission, result, f"{text[:_LONGEST]}…" if is_cut else text, is_cut, guide, posed)
