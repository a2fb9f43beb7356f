"""Creating, changing and deleting assignments. Publishing one also publishes its draft problems."""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.assignments.access import assignments_with
from grader.assignments.tables import RULES, Assignment, AssignmentProblem, Extension
from grader.assignments.terms import terms_for
from grader.authoring.assignments.changes import assignment_state, grades_lost, logged, weights_of
from grader.authoring.problems import publishing
from grader.bank import problems
from grader.bank.tables import CourseProblem
from grader.courses.membership import Membership
from grader.grades.book import student_ids
from grader.grades.events import terms_changed
from grader.grading.errors import Cause
from grader.messages import Message
from grader.service.edits import UNCHECKED, EditChecks
from grader.service.errors import Conflict, Invalid
from grader.service.references import is_referred_to
from grader.submissions.tables import Submission


def set_assignment(
    db: Session,
    membership: Membership,
    slug: str,
    columns: Mapping[str, Any],
    weights: Sequence[tuple[str, float]],
    *,
    only_new: bool = False,
    edit: EditChecks = UNCHECKED,
) -> tuple[Assignment, bool]:
    """Make or replace an assignment, with problems given as slug and weight. Also says whether it is new."""
    course = membership.course
    publishing.lock(db, course)
    slugs = [problem for problem, _ in weights]
    rows = {row.slug: row for row in db.scalars(problems.of_course(course).where(CourseProblem.slug.in_(slugs)))}
    known = db.scalar(select(Assignment).where(Assignment.course_id == course.id, Assignment.slug == slug))
    if known and only_new:
        raise Conflict(Message.of("slug-taken.assignment", slug=slug))
    if known:
        db.refresh(known)
        edit.check(assignment_state(known, course.time_zone))
    elif edit.based_on is not None:
        raise Conflict(Message.of("changed-meanwhile.deleted"))
    lost = grades_lost(db, known, draft=columns.get("draft", known.draft), slugs=slugs) if known else []
    assignment, before = known or Assignment(course_id=course.id, slug=slug), _terms(known) if known else None
    for column, value in columns.items():
        setattr(assignment, column, value)
    if causes := [*_contradictions(assignment), *_bad_problems(slugs, rows, draft=assignment.draft)]:
        raise Invalid(Message.of("invalid-request"), causes)
    if before and before["late_penalty"] and assignment.late_penalty is None and _has_late_work(db, assignment):
        raise Conflict(Message.of("late-work-taken"))
    if lost:
        edit.ask(Message.of("needs-agreement.grades"), lost)
    held = {entry.problem.slug: entry for entry in assignment.problems}
    assignment.problems = [held.get(problem) or AssignmentProblem(problem=rows[problem]) for problem in slugs]
    for position, (entry, (_, weight)) in enumerate(zip(assignment.problems, weights, strict=True)):
        entry.position, entry.weight = position, weight
    db.add(assignment)
    db.flush()
    if (after := _terms(assignment)) != before:
        _record(db, membership, before, after)
        terms_changed(db, assignment)
    _release(db, membership, [entry.problem for name, entry in held.items() if name not in rows])
    if not assignment.draft:
        for problem in rows.values():
            publishing.set_draft(db, membership, problem, False)
    return assignment, known is None


def set_draft(
    db: Session, membership: Membership, assignment: Assignment, draft: bool, edit: EditChecks = UNCHECKED
) -> None:
    publishing.lock(db, membership.course)
    db.refresh(assignment)
    weights = [(entry.problem.slug, entry.weight) for entry in assignment.problems]
    set_assignment(db, membership, assignment.slug, {"draft": draft}, weights, edit=edit)


def delete(db: Session, membership: Membership, assignment: Assignment) -> None:
    publishing.lock(db, membership.course)
    if is_referred_to(db, assignment, besides=(AssignmentProblem, Extension)):
        raise Conflict(Message.of("in-use.assignment", title=assignment.title))
    held = [entry.problem for entry in assignment.problems]
    membership.record(db, "audit.assignment-deleted", title=assignment.title)
    db.delete(assignment)
    db.flush()
    _release(db, membership, held)


def _release(db: Session, membership: Membership, rows: Sequence[CourseProblem]) -> None:
    """Makes a draft of each problem that has left its last assignment, so that an exam's does not open for practice."""
    for row in rows:
        if not assignments_with(db, row):
            publishing.set_draft(db, membership, row, True)


def _has_late_work(db: Session, assignment: Assignment) -> bool:
    """Whether any student's answer was late. Refusing late work from now on would lift the penalty from it."""
    if assignment.due_at is None:
        return False
    late = select(Submission.user_id, Submission.accepted_at).filter_by(assignment_id=assignment.id)
    late = late.where(
        Submission.accepted_at > assignment.due_at, Submission.user_id.in_(student_ids(assignment.course_id))
    )
    answers = db.execute(late).all()
    terms = terms_for(db, ((assignment, user_id) for user_id, _ in answers))
    return any(terms[assignment.id, user_id].days_late(at) for user_id, at in answers)


def _terms(assignment: Assignment) -> dict[str, Any]:
    return {"problems": weights_of(assignment), **{rule: getattr(assignment, rule) for rule in RULES}}


def _record(db: Session, membership: Membership, before: Mapping[str, Any] | None, after: Mapping[str, Any]) -> None:
    def note(key: str, **params: str) -> None:
        membership.record(db, key, title=after["title"], **params)

    if before is None:
        note("audit.assignment-made")
    for name, value in (before or {}).items():
        if name != "draft" and value != after[name]:
            old, new = (logged(each, membership.course.time_zone) for each in (value, after[name]))
            note("audit.assignment-term", term=f"assignment.{name}", old=old, new=new)
    if after["draft"] != (before is None or before["draft"]):
        note("audit.assignment-hidden" if after["draft"] else "audit.assignment-published")


def _contradictions(assignment: Assignment) -> list[Cause]:
    opens, due, closes = assignment.opens_at, assignment.due_at, assignment.closes_at
    takes_late_work, timing = assignment.late_penalty is not None, assignment.feedback_timing
    never_closes = timing == "after-close" and takes_late_work and not closes
    faults = [
        (opens and due and due <= opens, "due_at", Message.of("bad-terms.due-before-opening")),
        (due and closes and closes < due, "closes_at", Message.of("bad-terms.closes-before-due")),
        (takes_late_work and not due, "late_penalty", Message.of("bad-terms.needs-due")),
        (closes and not takes_late_work, "closes_at", Message.of("bad-terms.needs-penalty")),
        (timing.startswith("after") and not due, "feedback_timing", Message.of("bad-terms.needs-due")),
        (never_closes, "feedback_timing", Message.of("bad-terms.never-closes")),
    ]
    return [Cause(field, message) for found, field, message in faults if found]


def _bad_problems(slugs: Sequence[str], rows: Mapping[str, CourseProblem], *, draft: bool) -> list[Cause]:
    causes = [] if slugs or draft else [Cause("", Message.of("bad-terms.no-problems"))]
    for number, slug in enumerate(slugs, 1):
        if slug not in rows:
            causes.append(Cause(f"problems[{number}]", Message.of("not-found.problem", slug=slug)))
        elif slug in slugs[: number - 1]:
            causes.append(Cause(f"problems[{number}]", Message.of("bad-terms.repeated", slug=slug)))
    return causes
