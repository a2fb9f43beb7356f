import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from typing import Annotated, Any, Self

from fastapi import APIRouter, Depends, Path, Query, Response
from pydantic import Field, WrapValidator
from sqlalchemy.orm import selectinload

from grader.assignments import clock
from grader.assignments.access import visible_assignment, visible_assignments
from grader.assignments.clock import RepeatedHour
from grader.assignments.tables import Assignment, CountedAttempt, FeedbackTiming
from grader.assignments.terms import Terms, terms_for, terms_of
from grader.authoring.assignments import editing, extensions
from grader.authoring.assignments.warnings import warnings_by_assignment
from grader.courses import roster
from grader.courses.guards import AnyMember, Staff, Teacher
from grader.grading.errors import Cause
from grader.grading.result import Feedback
from grader.messages import Message
from grader.service.errors import Invalid
from grader.service.http.editing import Editing
from grader.service.http.language import Lang
from grader.service.http.schemas import SLUG, In, Line, Listing, Out, Paging, Slug, Time, listing
from grader.service.http.transaction import Db
from grader.service.paging import page
from grader.service.views import view_of

router = APIRouter(prefix="/courses/{course}/assignments", tags=["Assignments"])


_WITHOUT_OFFSET = re.compile(r"2\d{3}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?")


def _or_local(value: object, with_offset: Callable[[object], datetime]) -> datetime:
    if isinstance(value, str) and _WITHOUT_OFFSET.fullmatch(value):
        with suppress(ValueError):
            return datetime.fromisoformat(value)
    return with_offset(value)


CourseTime = Annotated[Time, WrapValidator(_or_local)]
"""A time with an offset, or else one in the course's time zone."""


class Timed(In):
    repeated_hour: RepeatedHour | None = Field(
        None, description="Which is meant by a time with no offset that comes twice in the course's zone."
    )

    def fields_in(self, zone: str) -> dict[str, Any]:
        """The other fields, with every time made a moment."""
        fields = {name: value for name, value in self if name != "repeated_hour"}
        times = {n: clock.instant(v, zone, self.repeated_hour) for n, v in fields.items() if isinstance(v, datetime)}
        if causes := [Cause(name, fault) for name, fault in times.items() if isinstance(fault, Message)]:
            raise Invalid(Message.of("invalid-request"), causes)
        return fields | times


class Weighted(In):
    slug: Slug
    weight: float = Field(1, ge=0, le=1_000_000)


class AssignmentRules(In):
    title: Line
    draft: bool = False
    opens_at: CourseTime | None = None
    due_at: CourseTime | None = None
    late_penalty: float | None = Field(
        None, ge=0, le=1, description="Share of the score lost for each day begun. Null refuses late work."
    )
    closes_at: CourseTime | None = Field(None, description="When late work stops being taken.")
    attempt_limit: int | None = Field(None, ge=1, le=10_000, description="For each problem.")
    counted_attempt: CountedAttempt = "best"
    feedback: Feedback = "hints"
    feedback_timing: FeedbackTiming = "immediately"


class AssignmentIn(Timed, AssignmentRules):
    problems: list[Weighted] = Field(max_length=500)


class AssignmentChange(In):
    draft: bool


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
        problems = [Weighted(slug=entry.problem.slug, weight=entry.weight) for entry in terms.assignment.problems]
        return view_of(cls, terms.assignment, problems=problems, yours=OwnTermsOut.model_validate(terms))


class CautionsOut(Out):
    cautions: list[dict[str, Any]] = Field(description="Each has `code` and `text`.")


class ExtensionIn(Timed):
    due_at: CourseTime | None = None
    extra_attempts: int = Field(0, ge=0, le=10_000)


class ExtensionOut(Out):
    user_id: str
    due_at: datetime | None
    extra_attempts: int


def _visible_assignment(assignment: str, membership: AnyMember, db: Db) -> Assignment:
    return visible_assignment(db, membership, assignment)


VisibleAssignment = Annotated[Assignment, Depends(_visible_assignment)]


@router.put("/{assignment}", responses={201: {"model": AssignmentOut}})
def set_assignment(
    assignment: Annotated[str, Path(max_length=100, pattern=SLUG)],
    membership: Teacher,
    wanted: AssignmentIn,
    response: Response,
    edit: Editing,
    db: Db,
    only_new: Annotated[bool, Query(description="Refuse to replace one.")] = False,
) -> AssignmentOut:
    """Make or replace an assignment. Unless it is a draft, its draft problems are published too. For teachers."""
    columns = wanted.fields_in(membership.course.time_zone)
    weights = [(entry.slug, entry.weight) for entry in columns.pop("problems")]
    if not weights and "draft" not in wanted.model_fields_set:  # A program may add the problems with its next call.
        columns["draft"] = True
    row, is_new = editing.set_assignment(db, membership, assignment, columns, weights, only_new=only_new, edit=edit)
    response.status_code = 201 if is_new else 200
    return AssignmentOut.of(terms_of(db, row, membership.user.id))


@router.get("")
def list_assignments(membership: AnyMember, window: Paging, db: Db) -> Listing[AssignmentOut]:
    """The course's assignments: for a student, those that have opened."""
    found = page(db, visible_assignments(membership).options(selectinload(Assignment.problems)), window)
    terms = terms_for(db, ((row, membership.user.id) for row in found.rows))
    return listing(found, lambda row: AssignmentOut.of(terms[row.id, membership.user.id]))


@router.get("/{assignment}")
def read_assignment(row: VisibleAssignment, membership: AnyMember, db: Db) -> AssignmentOut:
    """One assignment, with its terms for you."""
    return AssignmentOut.of(terms_of(db, row, membership.user.id))


@router.patch("/{assignment}")
def change_assignment(
    membership: Teacher, row: VisibleAssignment, change: AssignmentChange, edit: Editing, db: Db
) -> AssignmentOut:
    """Publish an assignment with its problems, or make it a draft. For teachers."""
    editing.set_draft(db, membership, row, change.draft, edit)
    return AssignmentOut.of(terms_of(db, row, membership.user.id))


@router.delete("/{assignment}", status_code=204)
def delete_assignment(membership: Teacher, row: VisibleAssignment, db: Db) -> None:
    """Delete an assignment that nobody has answered. For teachers."""
    editing.delete(db, membership, row)


@router.get("/{assignment}/cautions")
def read_cautions(membership: Staff, row: VisibleAssignment, lang: Lang, db: Db) -> CautionsOut:
    """Its draft problems, and where students could test answers without its terms. For staff."""
    return CautionsOut(
        cautions=[caution.to_dict(lang) for caution in warnings_by_assignment(db, membership.course)[row.id]]
    )


@router.get("/{assignment}/extensions")
def list_extensions(_: Staff, row: VisibleAssignment, window: Paging, db: Db) -> Listing[ExtensionOut]:
    """Who has more time or attempts. For staff."""
    return listing(page(db, extensions.of_assignment(row), window), ExtensionOut.model_validate)


@router.put("/{assignment}/extensions/{user_id}")
def grant_extension(
    user_id: str, membership: Teacher, row: VisibleAssignment, wanted: ExtensionIn, edit: Editing, db: Db
) -> ExtensionOut:
    """Give one student a later due time, or more attempts at each problem. For teachers."""
    student = roster.past_or_present(db, membership.course, user_id)
    return ExtensionOut.model_validate(
        extensions.grant(db, membership, row, student, edit=edit, **wanted.fields_in(membership.course.time_zone))
    )


@router.delete("/{assignment}/extensions/{user_id}", status_code=204)
def withdraw_extension(user_id: str, membership: Teacher, row: VisibleAssignment, edit: Editing, db: Db) -> None:
    """Put a student back on the common terms. For teachers."""
    extensions.withdraw(db, membership, row, roster.past_or_present(db, membership.course, user_id), edit)
