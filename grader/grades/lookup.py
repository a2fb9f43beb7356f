"""Grades from the database, in a number of queries that depends on neither the students nor the assignments."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from operator import attrgetter

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from grader.assignments.tables import Assignment, AssignmentProblem
from grader.assignments.terms import terms_for
from grader.grades.scoring import Attempt, Grade, ProblemGrade, assignment_grade, problem_grade
from grader.grades.tables import Override
from grader.grading.result import Verdict
from grader.submissions.tables import StoredResult, Submission

Cell = tuple[str | None, str, str]
"""The ids of an assignment (None for practice), a user and a problem."""


def grades_for(
    db: Session,
    assignments: Sequence[Assignment],
    user_ids: Collection[str],
    supposing: Mapping[str, tuple[Verdict, float | None]] | None = None,
) -> dict[tuple[str, str], Grade]:
    """Each user's grade on each assignment as staff see it, by the ids of assignment and user.

    `supposing` gives some submissions, by id, another verdict and score than they have.
    """
    ids = [assignment.id for assignment in assignments]
    weights = _weights(db, ids)
    terms = terms_for(db, ((assignment, user_id) for assignment in assignments for user_id in user_ids))
    attempts = _attempts(db, Submission.assignment_id.in_(ids), Submission.user_id.in_(user_ids))
    if supposing:
        attempts = {cell: [_supposed(each, supposing) for each in made] for cell, made in attempts.items()}
    set_by_hand = select(Override).where(Override.assignment_id.in_(ids), Override.user_id.in_(user_ids))
    overrides = {(each.assignment_id, each.user_id, each.problem_id): each for each in db.scalars(set_by_hand)}
    grades = {}
    for key, own in terms.items():
        problems = {
            problem_id: problem_grade(attempts.get((*key, problem_id), ()), own, overrides.get((*key, problem_id)))
            for problem_id in weights[key[0]]
        }
        grades[key] = assignment_grade(own, weights[key[0]], problems, overrides.get((*key, None)))
    return grades


def grade_of(db: Session, assignment: Assignment, user_id: str) -> Grade:
    return grades_for(db, [assignment], [user_id])[assignment.id, user_id]


def practice_grades(
    db: Session, problem_ids: Collection[str], user_ids: Collection[str]
) -> dict[tuple[str, str], ProblemGrade]:
    """The best of the answers handed in under no assignment, by the ids of problem and user."""
    among = Submission.assignment_id.is_(None), Submission.problem_id.in_(problem_ids), Submission.user_id.in_(user_ids)
    attempts = _attempts(db, *among, Submission.counts.expression)
    return {
        (problem_id, user_id): problem_grade(attempts.get((None, user_id, problem_id), ()), None)
        for problem_id in problem_ids
        for user_id in user_ids
    }


def _supposed(attempt: Attempt, supposing: Mapping[str, tuple[Verdict, float | None]]) -> Attempt:
    other = supposing.get(attempt.submission_id)
    return attempt if other is None else Attempt(attempt.submission_id, attempt.accepted_at, *other)


def _weights(db: Session, assignment_ids: Collection[str]) -> dict[str, dict[str, float]]:
    weights: dict[str, dict[str, float]] = {assignment_id: {} for assignment_id in assignment_ids}
    query = select(AssignmentProblem.assignment_id, AssignmentProblem.problem_id, AssignmentProblem.weight)
    query = query.where(AssignmentProblem.assignment_id.in_(assignment_ids)).order_by(AssignmentProblem.position)
    for assignment_id, problem_id, weight in db.execute(query):
        weights[assignment_id][problem_id] = weight
    return weights


def _attempts(db: Session, *among: ColumnElement[bool]) -> dict[Cell, list[Attempt]]:
    cell = Submission.assignment_id, Submission.user_id, Submission.problem_id
    query = select(*cell, Submission.id, Submission.accepted_at, StoredResult.verdict, StoredResult.score)
    query = query.outerjoin(Submission.result).where(*among)
    attempts: dict[Cell, list[Attempt]] = defaultdict(list)
    for assignment_id, user_id, problem_id, submission_id, accepted_at, verdict, score in db.connection().execute(
        query
    ):
        attempts[assignment_id, user_id, problem_id].append(Attempt(submission_id, accepted_at, verdict, score))
    for made in attempts.values():
        made.sort(key=attrgetter("accepted_at", "submission_id"))
    return attempts
