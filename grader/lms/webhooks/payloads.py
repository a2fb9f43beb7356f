"""The `data` of each type of event, as things stand when it is asked for. It is what staff see."""

from collections.abc import Callable
from typing import Any

from pydantic_core import to_jsonable_python
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.accounts.tables import User
from grader.assignments.tables import Assignment
from grader.assignments.terms import terms_of
from grader.bank.tables import CourseProblem
from grader.grades.lookup import grade_of, practice_grades
from grader.grades.views import GradeOut
from grader.lms.webhooks.tables import Delivery, Endpoint, EventType, Receipt, SenderUser
from grader.service.columns import now
from grader.submissions.tables import Submission
from grader.submissions.views import show
from grader.submissions.visibility import shown_result

Data = dict[str, Any]


def data_of(db: Session, endpoint: Endpoint, delivery: Delivery) -> Data | None:
    """The `data` of a delivery's event, or None if what it was about has been deleted."""
    data: Data | None = to_jsonable_python(_MAKERS[delivery.type](db, endpoint, delivery))
    return data


def _submission(db: Session, endpoint: Endpoint, delivery: Delivery) -> Data | None:
    if (submission := db.get(Submission, delivery.details["submission"])) is None:
        return None
    terms = terms_of(db, submission.assignment, submission.user_id) if submission.assignment else None
    seen = shown_result(submission, terms, endpoint.language, to_staff=False)
    if external := _external(db, submission.user_id):
        external["message"] = db.scalar(select(Receipt.message_id).filter_by(submission_id=submission.id))
    return {
        **show(db, [submission], endpoint.language, to_staff=True)[0].model_dump(),
        "student_result": seen.to_dict() if seen else None,
        "hidden_until": terms.grade_shows_at if terms and not seen else None,
        "external": external,
    }


def _grade(db: Session, endpoint: Endpoint, delivery: Delivery) -> Data | None:
    user = db.get_one(User, delivery.user_id)
    if delivery.assignment_id:
        assignment = db.get(Assignment, delivery.assignment_id)
        grade = _on_assignment(db, assignment, user) if assignment else None
    else:
        problem = db.get(CourseProblem, delivery.problem_id)
        grade = _in_practice(db, problem, user) if problem else None
    whose = {"user": {"id": user.id, "email": user.email, "name": user.name}, "external": _external(db, user.id)}
    return grade and {"course": endpoint.course.slug, **whose, **grade, **delivery.details}


def _on_assignment(db: Session, assignment: Assignment, user: User) -> Data:
    grade = grade_of(db, assignment, user.id)
    hidden = grade.terms.withholds_grade(now())
    shown = GradeOut.of(grade, to_staff=False).model_dump(
        exclude={"override_reason": True, "problems": {"__all__": {"override_reason"}}}
    )
    return {**shown, "problem": None, "hidden": hidden, "hidden_until": grade.terms.grade_shows_at if hidden else None}


def _in_practice(db: Session, problem: CourseProblem, user: User) -> Data:
    best = practice_grades(db, [problem.id], [user.id])[problem.id, user.id]
    score = {"score": best.score, "points": best.score, "possible": 1.0, "pending": best.pending, "overridden": False}
    return {**score, "assignment": None, "problem": problem.slug, "problems": [], "hidden": False, "hidden_until": None}


def _as_noted(db: Session, endpoint: Endpoint, delivery: Delivery) -> Data:
    return {"course": endpoint.course.slug, **delivery.details}


def _external(db: Session, user_id: str) -> Data | None:
    known = db.scalar(select(SenderUser).filter_by(user_id=user_id))
    return {"sender": known.sender_id, "user": known.external_id} if known else None


_MAKERS: dict[EventType, Callable[[Session, Endpoint, Delivery], Data | None]] = {
    "submission.graded": _submission,
    "grade.changed": _grade,
    "regrade.applied": _as_noted,
    "webhook.test": _as_noted,
}
