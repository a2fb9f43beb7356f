from datetime import UTC, datetime, timedelta
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.assignments.tables import Assignment, Extension
from grader.assignments.terms import Terms
from grader.grades.scoring import Attempt, ProblemGrade, assignment_grade, problem_grade
from grader.grades.tables import Override

DUE = datetime(2030, 3, 1, tzinfo=UTC)


def terms(counted="best", extension=None, timing="immediately"):
    columns = {"due_at": DUE, "late_penalty": 0.3, "feedback": "hints", "feedback_timing": timing}
    return Terms(Assignment(counted_attempt=counted, **columns), extension)


def attempts(*made):
    """Each is a score, or a verdict that has none; alone, or with its hours after the due time."""
    listed = []
    for number, each in enumerate(made):
        outcome, hours = each if isinstance(each, tuple) else (each, -1)
        scored = isinstance(outcome, int | float)
        verdict = ("correct" if outcome == 1 else "incorrect") if scored else outcome
        score = outcome if scored else 0.0 if outcome == "invalid" else None
        listed.append(Attempt(str(number), DUE + timedelta(hours=hours), verdict, score))
    return listed


@pytest.mark.parametrize(
    ("counted", "made", "score", "pending", "held"),
    [
        ("best", [], None, False, 0),
        ("best", [0.2, 0.9, 0.5], 0.9, False, 3),
        ("last", [0.2, 0.9, 0.5], 0.5, False, 3),
        ("last", [1, "invalid"], 1, False, 1),
        ("best", ["invalid"], None, False, 0),
        ("best", ["error"], None, True, 0),
        ("last", [1, "error"], 1, True, 1),
        ("last", ["undecided", 0.5], 0.5, False, 2),
        ("best", ["undecided", 0.5], 0.5, True, 2),
        ("best", [1, None], 1, False, 2),
        ("best", [(1, 0)], 1, False, 1),
        ("best", [(1, 0.016)], 1, False, 1),
        ("best", [(1, 0.017)], 0.7, False, 1),
        ("best", [0.5, (1, 25)], 0.5, False, 2),
        ("last", [0.5, (1, 25)], 0.4, False, 2),
        ("best", [(1, 200)], 0, False, 1),
        ("best", [0.7, ("undecided", 1)], 0.7, False, 2),
    ],
)
def test_the_score_on_a_problem(counted, made, score, pending, held):
    grade = problem_grade(attempts(*made), terms(counted))
    assert (grade.score, grade.pending, grade.attempts) == (score, pending, held)


def test_an_extension_forgives_late_work():
    extended = terms(extension=Extension(due_at=DUE + timedelta(days=1), extra_attempts=0))
    assert problem_grade(attempts((1, 25)), extended).score == 0.7


def test_an_override_takes_no_penalty_and_waits_for_nothing():
    grade = problem_grade(attempts((1, 25), ("undecided", 26)), terms("last"), Override(score=0.9))
    assert (grade.score, grade.pending, grade.penalty, grade.attempts) == (0.9, False, 0, 2)


@given(
    st.sampled_from(["best", "last"]),
    st.lists(st.tuples(st.sampled_from([0, 0.5, 0.7, 1, None, "invalid", "error"]), st.integers(-30, 60)), max_size=5),
)
def test_a_grade_is_pending_just_when_marking_what_is_open_could_change_it(counted, made):
    made = sorted(made, key=lambda each: each[1])

    def by_the_book(outcomes):
        worth = [
            round(score * (1 - 0.3 * len(range(0, hours, 24))), 9)
            for score, (_, hours) in zip(outcomes, made, strict=True)
            if isinstance(score, int | float)
        ]
        return (max(worth) if counted == "best" else worth[-1]) if worth else None

    grade, present = problem_grade(attempts(*made), terms(counted)), by_the_book([outcome for outcome, _ in made])
    futures = product(*([0, 1] if outcome in (None, "error") else [outcome] for outcome, _ in made))
    assert grade.score == present
    assert grade.pending == any(by_the_book(future) != present for future in futures)


def test_an_assignment_is_the_weighted_mean_with_nothing_for_what_was_not_tried():
    problems = {"a": ProblemGrade(1), "b": ProblemGrade(0.5, pending=True), "c": ProblemGrade()}
    grade = assignment_grade(terms(), {"a": 1, "b": 3, "c": 4}, problems)
    assert (grade.points, grade.possible, grade.score, grade.pending) == (2.5, 8, 0.3125, True)
    assert not assignment_grade(terms(), {"a": 1, "b": 0, "c": 4}, problems).pending
    unweighted = assignment_grade(terms(), dict.fromkeys("abc", 0), problems)
    assert (unweighted.points, unweighted.score) == (0, 0.5)
    assert assignment_grade(terms(), {}, {}).score is None


def test_hidden_feedback_leaves_a_student_nothing_that_tells_right_from_wrong():
    def seen(made, at):
        own = terms(timing="after-due")
        grade = assignment_grade(own, {"a": 1}, {"a": problem_grade(attempts(*made), own)}).for_student(at)
        return grade.score, grade.pending, grade.hidden, grade.problems

    assert seen([1, None], DUE) == seen([0, None], DUE) == seen([0, 1], DUE)
    assert seen([1, None], DUE + timedelta(minutes=1))[:3] == (1, False, False)
