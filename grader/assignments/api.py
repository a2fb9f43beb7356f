from datetime import datetime
from typing import Annotated, Self

from fastapi import APIRouter, Depends, Path, Response
from pydantic import Field
from sqlalchemy.orm import selectinload

from grader.assignments import planning
from grader.assignments.access import visible_assignment, visible_assignments
from grader.assignments.tables import Assignment, CountedAttempt, FeedbackTiming
from grader.assignments.terms import Terms, terms_for, terms_of
from grader.courses import roster
from grader.courses.guards import AnyMember, Staff, Teacher
from grader.grading.result import Feedback
from grader.service.http.shapes import SLUG, In, Line, Listing, Out, Paging, Slug, Time, listing
from grader.service.http.transaction import Db
from grader.service.paging import page

router = APIRouter(prefix="/courses/{course}/assignments", tags=["Assignments"])


class Weighted(In):
    slug: Slug
    weight: float = Field(1, ge=0, le=1_000_000)


class AssignmentRules(In):
    title: Line
    draft: bool = False
    opens_at: Time | None = None
    due_at: Time | None = None
    late_penalty: float | None = Field(
        None, ge=0, le=1, description="Share of the score lost for each day begun. Null refuses late work."
    )
    closes_at: Time | None = Field(None, description="When late work stops being taken.")
    attempt_limit: int | None = Field(None, ge=1, le=10_000, description="For each problem.")
    counted_attempt: CountedAttempt = "best"
    feedback: Feedback = "hints"
    feedback_timing: FeedbackTiming = "immediately"


class AssignmentIn(AssignmentRules):
    problems: list[Weighted] = Field(max_length=500)


class OwnTermsOut(Out):
    due_at: datetime | None
    closes_at: datetime | None
    attempt_limit: int | None


class AssignmentOut(Out, AssignmentRules):
    id: str
    slug: str
    problems: list[Weighted]
    yours: OwnTermsOut = Field(description="With your extension, if you have one.")

    @classmethod
    def of(cls, terms: Terms) -> Self:
        assignment = terms.assignment
        return cls(
            id=assignment.id,
            slug=assignment.slug,
            problems=[Weighted(slug=entry.problem.slug, weight=entry.weight) for entry in assignment.problems],
            yours=OwnTermsOut.model_validate(terms),
            **{rule: getattr(assignment, rule) for rule in AssignmentRules.model_fields},
        )


class ExtensionIn(In):
    due_at: Time | None = None
    extra_attempts: int = Field(0, ge=0, le=10_000)


class ExtensionOut(Out):
    user_id: str
    due_at: datetime | None
    extra_attempts: int


def _visible_assignment(assignment: str, seat: AnyMember, db: Db) -> Assignment:
    return visible_assignment(db, seat, assignment)


VisibleAssignment = Annotated[Assignment, Depends(_visible_assignment)]


@router.put("/{assignment}", responses={201: {"model": AssignmentOut}})
def set_assignment(
    assignment: Annotated[str, Path(max_length=100, pattern=SLUG)],
    seat: Teacher,
    wanted: AssignmentIn,
    response: Response,
    db: Db,
) -> AssignmentOut:
    """Make or replace an assignment. For teachers."""
    weights = [(entry.slug, entry.weight) for entry in wanted.problems]
    row, is_new = planning.set_assignment(db, seat.course, assignment, wanted.model_dump(exclude={"problems"}), weights)
    response.status_code = 201 if is_new else 200
    return AssignmentOut.of(terms_of(db, row, seat.user.id))


@router.get("")
def list_assignments(seat: AnyMember, window: Paging, db: Db) -> Listing[AssignmentOut]:
    """The course's assignments: for a student, those that have opened."""
    found = page(db, visible_assignments(seat).options(selectinload(Assignment.problems)), window)
    terms = terms_for(db, ((row, seat.user.id) for row in found.rows))
    return listing(found, lambda row: AssignmentOut.of(terms[row.id, seat.user.id]))


@router.get("/{assignment}")
def read_assignment(row: VisibleAssignment, seat: AnyMember, db: Db) -> AssignmentOut:
    """One assignment, with its terms for you."""
    return AssignmentOut.of(terms_of(db, row, seat.user.id))


@router.get("/{assignment}/extensions")
def list_extensions(_: Staff, row: VisibleAssignment, window: Paging, db: Db) -> Listing[ExtensionOut]:
    """Who has more time or attempts. For staff."""
    return listing(page(db, planning.extensions(row), window), ExtensionOut.model_validate)


@router.put("/{assignment}/extensions/{user_id}")
def grant_extension(user_id: str, seat: Teacher, row: VisibleAssignment, wanted: ExtensionIn, db: Db) -> ExtensionOut:
    """Give one student another due time, or more attempts at each problem. For teachers."""
    student = roster.member(db, seat.course, user_id)
    return ExtensionOut.model_validate(planning.extend(db, row, student, wanted.due_at, wanted.extra_attempts))


@router.delete("/{assignment}/extensions/{user_id}", status_code=204)
def withdraw_extension(user_id: str, seat: Teacher, row: VisibleAssignment, db: Db) -> None:
    """Put a student back on the common terms. For teachers."""
    planning.withdraw_extension(db, row, roster.member(db, seat.course, user_id))
