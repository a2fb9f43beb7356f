from collections import defaultdict
from typing import Annotated, Any

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from grader.assignments import dealing
from grader.assignments.access import visible_problems
from grader.authoring.problems.api import VisibleProblem
from grader.bank import problems
from grader.bank.variant_views import VariantNumber, VariantOut
from grader.courses.guards import AnyMember, Staff
from grader.courses.seats import Seat
from grader.grades.book import student_ids
from grader.messages import Message
from grader.service.errors import Conflict
from grader.service.http.shapes import Listing, Paging, listing
from grader.service.http.transaction import Db, Tx
from grader.service.jobs import Payload
from grader.service.paging import page
from grader.workbench import practice

router = APIRouter(prefix="/courses/{course}/problems/{slug}/variants", tags=["Problems"])

_MOST_DRAWS = 6


class DealtOut(BaseModel):
    number: int
    values: dict[str, Any]
    students: list[str] = Field(description="The ids of those whose own it is.")


@router.get("")
def list_variants(seat: Staff, problem: VisibleProblem, window: Paging, db: Db) -> Listing[DealtOut]:
    """The variants that students get, and who has which. For staff."""
    numbers, whose = dealing.dealt_numbers(db, problem.current), defaultdict(list)
    for user_id in sorted(db.scalars(student_ids(seat.course.id))) if numbers else ():
        whose[dealing.number_for(problem, user_id, numbers)].append(user_id)
    found = page(db, dealing.dealt(problem.current).order_by(None), window)
    return listing(found, lambda row: DealtOut(number=row.number, values=row.drawn, students=whose[row.number]))


@router.post("")
async def another_variant(
    seat: AnyMember,
    slug: str,
    tx: Tx,
    after: Annotated[VariantNumber | None, Query(description="By default, the last that you answered.")] = None,
) -> VariantOut:
    """A variant for practice. Answers to it spend no attempt and change no grade."""
    owner = seat.user.id
    for _ in range(_MOST_DRAWS):
        found = await tx.run(_following, seat, slug, after)
        if isinstance(found, VariantOut):
            return found
        await tx.run(practice.keep, found, await tx.ask(practice.DRAW, found, owner=owner))
    await tx.commit()  # The next request goes on from what these drew.
    found = await tx.run(_following, seat, slug, after)
    if isinstance(found, VariantOut):
        return found
    raise Conflict(Message.of("no-practice.none-left"))


def _following(db: Session, seat: Seat, slug: str, after: int | None) -> VariantOut | Payload:
    """Or else what to ask of a worker."""
    problem = problems.named(db, visible_problems(seat), slug)
    if (variant := practice.following(db, seat, problem, after)) is None:
        return practice.request_for(db, problem.current)
    return VariantOut.of(variant.number, variant.drawn, to_staff=seat.is_staff)
