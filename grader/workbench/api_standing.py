from datetime import datetime
from typing import Annotated, Self

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field

from grader.assignments.guards import VisibleProblem
from grader.courses.guards import AnyMember
from grader.service.http.transaction import Db
from grader.submissions.acceptance import answers_sent
from grader.workbench.standing import Standing, standing_on

router = APIRouter(tags=["Workbench"])


class StandingOut(BaseModel):
    assignment: str | None = Field(description="Null for practice.")
    due_at: datetime | None
    closed: bool
    attempts_left: int | None = Field(description="Null if there is no limit.")
    score: float | None = Field(description="After any late penalty. Null if there is none, or feedback is hidden.")
    feedback_hidden: bool
    answers_sent: int = Field(description="All that you have ever sent for this problem. See `based_on` of a hand-in.")

    @classmethod
    def of(cls, standing: Standing, sent: int) -> Self:
        terms = standing.terms
        return cls(
            assignment=terms.assignment.slug if terms else None,
            due_at=terms.due_at if terms else None,
            closed=standing.closed,
            attempts_left=standing.attempts_left,
            score=standing.grade.score,
            feedback_hidden=standing.hidden,
            answers_sent=sent,
        )


@router.get("/courses/{course}/problems/{slug}/standing")
def read_standing(
    membership: AnyMember,
    problem: VisibleProblem,
    db: Db,
    assignment: Annotated[str | None, Query(description="If it is left out, the one that is due soonest.")] = None,
) -> StandingOut:
    """Your score on a problem, and the attempts that you have left."""
    sent = answers_sent(
        db, membership, problem
    )  # first, so that it is never newer than the attempts that it vouches for
    return StandingOut.of(standing_on(db, membership, problem, assignment), sent)
