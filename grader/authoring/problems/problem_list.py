"""A course's problems as its staff list them, in a fixed number of queries."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.assignments.tables import Assignment, AssignmentProblem
from grader.bank import problems
from grader.bank.tables import CourseProblem
from grader.courses.tables import Course
from grader.grading.spec import ProblemSpec
from grader.submissions.tables import Submission


@dataclass(frozen=True)
class ListedProblem:
    row: CourseProblem
    problem: ProblemSpec
    assignments: list[Assignment]
    answers: int

    @property
    def state(self) -> Literal["draft", "practice", "assigned"]:
        return "draft" if self.row.draft else "assigned" if self.assignments else "practice"


def list_problems(db: Session, course: Course, only: CourseProblem | None = None) -> list[ListedProblem]:
    assignments = defaultdict(list)
    held = select(AssignmentProblem.problem_id, Assignment).join(Assignment).where(Assignment.course_id == course.id)
    for problem_id, assignment in db.execute(held.order_by(Assignment.id)):
        assignments[problem_id].append(assignment)
    answers = select(func.count()).where(Submission.problem_id == CourseProblem.id).scalar_subquery()
    query = problems.of_course(course) if only is None else problems.of_course(course).filter_by(id=only.id)
    rows = db.execute(query.add_columns(answers).order_by(CourseProblem.id))
    return [ListedProblem(row, row.current.parsed(), assignments[row.id], count) for row, count in rows]
