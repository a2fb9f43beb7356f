"""What an edit of an assignment would replace, and the grades that it would take out of the gradebook."""

from collections.abc import Collection
from datetime import datetime
from zoneinfo import ZoneInfo

from sqlalchemy import select, union
from sqlalchemy.orm import Session

from grader.assignments.tables import RULES, Assignment, Extension
from grader.grades.book import student_ids
from grader.grades.tables import Override
from grader.grading.errors import Cause
from grader.messages import Message
from grader.service.edits import State, shown
from grader.submissions.tables import Submission

_CHOICES = {"counted_attempt": "counted", "feedback": "amount", "feedback_timing": "timing"}
"""For each rule that is a choice, the name of the texts with which the form offers it."""


def logged(value: object, zone: str) -> str:
    """A term as the log shows it, in no language."""
    if isinstance(value, datetime):
        return value.astimezone(ZoneInfo(zone)).isoformat(" ", "minutes")
    return "—" if value in (None, "") else f"{100 * value:g}%" if isinstance(value, float) else str(value)


def weights_of(assignment: Assignment) -> str:
    return ", ".join(f"{entry.problem.slug} ×{entry.weight:.15g}" for entry in assignment.problems)


def assignment_state(assignment: Assignment, zone: str) -> State:
    return {
        **{rule: shown(logged(getattr(assignment, rule), zone)) for rule in RULES},
        **{rule: Message(f"assignment-page.{texts}.{getattr(assignment, rule)}") for rule, texts in _CHOICES.items()},
        "draft": Message.of("now.draft" if assignment.draft else "now.published"),
        "problems": Message.of("now.problems", problems=weights_of(assignment)),
    }


def extension_state(extension: Extension | None, zone: str) -> State:
    due_at, extra = (extension.due_at, extension.extra_attempts) if extension else (None, 0)
    return {"due_at": shown(logged(due_at, zone)), "extra_attempts": shown(extra)}


def grades_lost(db: Session, assignment: Assignment, *, draft: bool, slugs: Collection[str]) -> list[Cause]:
    """The work that would no longer count if the assignment were a draft or not, and held only these problems."""
    removed = [entry.problem for entry in assignment.problems if entry.problem.slug not in slugs]
    is_hidden = draft and not assignment.draft
    if not removed and not is_hidden:
        return []
    students = student_ids(assignment.course_id)
    queries = (
        select(table.problem_id, table.user_id).where(table.assignment_id == assignment.id, table.user_id.in_(students))
        for table in (Submission, Override)
    )
    work = db.execute(union(*queries)).all()
    lost = []
    if is_hidden and (count := len({user_id for _, user_id in work})):
        lost.append(Cause("draft", Message.of("grades-leave.assignment", title=assignment.title, count=count)))
    for problem in removed:
        if count := sum(problem_id == problem.id for problem_id, _ in work):
            lost.append(Cause("problems", Message.of("grades-leave.problem", slug=problem.slug, count=count)))
    return lost
