"""Grades as the API shows them."""

from typing import Self

from pydantic import BaseModel, Field

from grader.accounts.views import PersonOut
from grader.grades.book import GradebookRow
from grader.grades.scoring import Grade
from grader.grades.tables import Override
from grader.service.views import view_of


class ScoreOut(BaseModel):
    score: float | None = Field(description="From 0 to 1, after penalties and overrides. Null if there is none yet.")
    pending: bool = Field(description="An answer that is queued, undecided or an error may yet change the score.")
    overridden: bool
    override_reason: str | None = Field(description="For staff only.")


class ProblemGradeOut(ScoreOut):
    problem: str
    weight: float
    attempts: int
    submission: str | None = Field(description="The id of the answer that counts.")
    late_penalty: float


class GradeOut(ScoreOut):
    assignment: str
    points: float | None
    possible: float
    hidden: bool = Field(description="Feedback is hidden, so the student is shown no score.")
    problems: list[ProblemGradeOut]

    @classmethod
    def of(cls, grade: Grade, *, to_staff: bool) -> Self:
        def reason(override: Override | None) -> str | None:
            return override.reason if override and to_staff else None

        problems = [
            ProblemGradeOut(
                score=part.score,
                pending=part.pending,
                overridden=part.override is not None,
                override_reason=reason(part.override),
                problem=entry.problem.slug,
                weight=entry.weight,
                attempts=part.attempts,
                submission=part.submission_id,
                late_penalty=part.penalty,
            )
            for entry, part in grade.parts
        ]
        return view_of(
            cls,
            grade,
            overridden=grade.override is not None,
            override_reason=reason(grade.override),
            assignment=grade.terms.assignment.slug,
            problems=problems,
        )


class LineOut(BaseModel):
    user: PersonOut
    points: float
    possible: float
    grades: list[GradeOut]
    left: bool = Field(description="The student is no longer in the course, as when an enrolment in an LMS ends.")

    @classmethod
    def of(cls, line: GradebookRow) -> Self:
        grades = [GradeOut.of(grade, to_staff=True) for grade in line.grades]
        return view_of(cls, line, user=line.student, grades=grades)
