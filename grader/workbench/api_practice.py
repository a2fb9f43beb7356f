from typing import Annotated

from fastapi import APIRouter, Query
from sqlalchemy.orm import Session

from grader.assignments.access import visible_problem
from grader.bank.variant_views import VariantNumber, VariantOut
from grader.courses.guards import AnyMember
from grader.courses.membership import Membership
from grader.messages import Message
from grader.service.errors import Conflict
from grader.service.http.transaction import Tx
from grader.service.jobs import Payload
from grader.workbench import practice

router = APIRouter(prefix="/courses/{course}/problems/{slug}/variants", tags=["Problems"])

_MAX_DRAWS = 6


@router.post("")
async def another_variant(
    membership: AnyMember,
    slug: str,
    tx: Tx,
    after: Annotated[VariantNumber | None, Query(description="By default, the last that you answered.")] = None,
) -> VariantOut:
    """A variant for practice. Answers to it spend no attempt and change no grade."""
    owner = membership.user.id
    for _ in range(_MAX_DRAWS):
        found = await tx.run(_following, membership, slug, after)
        if isinstance(found, VariantOut):
            return found
        await tx.run(practice.keep, found, await tx.ask(practice.DRAW, found, owner=owner))
    await tx.commit()  # The next request goes on from what these drew.
    found = await tx.run(_following, membership, slug, after)
    if isinstance(found, VariantOut):
        return found
    raise Conflict(Message.of("no-practice.none-left"))


def _following(db: Session, membership: Membership, slug: str, after: int | None) -> VariantOut | Payload:
    """The next practice variant, or else what to ask of a worker so that there is one."""
    problem = visible_problem(db, membership, slug)
    if (variant := practice.next_variant(db, membership, problem, after)) is None:
        return practice.request_for(db, problem.current)
    return VariantOut.of(variant.number, variant.drawn, to_staff=membership.is_staff)
