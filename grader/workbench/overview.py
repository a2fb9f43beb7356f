"""All that a student can work on in a course, in a number of queries that does not depend on how much that is."""

from dataclasses import dataclass
from itertools import accumulate

from sqlalchemy import select
from sqlalchemy.orm import Session, selectinload

from grader.assignments.access import visible_assignments, visible_problems
from grader.assignments.tables import Assignment, AssignmentProblem
from grader.bank.outline import TOPICS
from grader.bank.search import label
from grader.bank.tables import CourseProblem
from grader.courses.membership import Membership
from grader.grades.lookup import grades_for, practice_grades
from grader.grades.scoring import Grade
from grader.grading.spec import ProblemSpec
from grader.messages import Message
from grader.service.columns import now
from grader.workbench.standing import Standing, by_urgency, standing_in

_ROWS_UNFOLDED = 20


@dataclass(frozen=True)
class Homework:
    grade: Grade
    standings: list[Standing]
    is_unfolded: bool

    @property
    def solved(self) -> int:
        return sum(each.grade.score == 1 for each in self.standings)

    @property
    def handed_in(self) -> int:
        return sum(each.grade.submitted_at is not None for each in self.standings)


def homework(db: Session, membership: Membership) -> list[Homework]:
    """A student's assignments, the most urgent first. That one is unfolded, and more while the page stays short."""
    assignments = db.scalars(visible_assignments(membership).options(selectinload(Assignment.problems))).all()
    at = now()
    grades = sorted(
        grades_for(db, assignments, [membership.user.id]).values(), key=lambda each: by_urgency(each.terms, at)
    )
    rows = list(accumulate(len(grade.problems) for grade in grades))
    return [
        Homework(
            grade if membership.is_staff else grade.for_student(at),
            [standing_in(grade, entry.problem, membership, at) for entry in grade.terms.assignment.problems],
            is_unfolded=place == 0 or rows[place] <= _ROWS_UNFOLDED,
        )
        for place, grade in enumerate(grades)
    ]


def practice(db: Session, membership: Membership, lang: str) -> dict[str, list[tuple[ProblemSpec, Standing]]]:
    """The problems that are open for practice, by the name of their topic, the easiest first in each."""
    is_held = select(AssignmentProblem).where(AssignmentProblem.problem_id == CourseProblem.id).exists()
    rows = db.scalars(
        visible_problems(membership).where(~CourseProblem.draft, ~is_held).order_by(CourseProblem.id)
    ).all()
    grades = practice_grades(db, [row.id for row in rows], [membership.user.id])
    topics: dict[str, list[tuple[ProblemSpec, Standing]]] = {}
    for row in rows:
        problem = row.current.parsed()
        topics.setdefault(problem.topic, []).append((problem, Standing(row, grades[row.id, membership.user.id])))
    named: dict[str, list[tuple[ProblemSpec, Standing]]] = {}
    for topic in sorted(topics, key=_place_in_a_course):
        name = label(topic, lang) if topic else Message.of("overview-page.other-topic").text(lang)
        named.setdefault(name, []).extend(topics[topic])
    return {name: sorted(listed, key=lambda pair: pair[0].difficulty or 0) for name, listed in named.items()}


def _place_in_a_course(topic: str) -> int:
    """A sort key for topics: the bundled ones as they are taught, then the teacher's own, then none."""
    return TOPICS.index(topic) if topic in TOPICS else len(TOPICS) + (not topic)
