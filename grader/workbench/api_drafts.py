from datetime import datetime
from typing import Self

from fastapi import APIRouter
from pydantic import BaseModel, Field

from grader.assignments.guards import VisibleProblem, WantedVariant
from grader.courses.guards import AnyMember
from grader.service.http.body_limits import BodyLimit, takes
from grader.service.http.schemas import In, Line, Out
from grader.service.http.transaction import Db
from grader.workbench import drafts
from grader.workbench.shown_problems import on_offer
from grader.workbench.tables import Draft

router = APIRouter(prefix="/courses/{course}/problems/{slug}/draft", tags=["Workbench"])

# Escaping in JSON makes a text up to three times as long.
_BODY = BodyLimit(3 * drafts.MAX_DRAFT_BYTES + 10_000, 5_000, drafts.TOO_LARGE)


class DraftIn(In):
    text: str = Field(description="The answer so far.")
    editor: str | None = Field(None, description="Whatever else the editor keeps. It is given back unread.")
    based_on: int = Field(0, ge=0, le=10**9, description="The revision that this continues; 0 if there was none.")
    writer: Line | None = Field(None, description="A name for one open editor, which may replace its own revisions.")


class SavedOut(BaseModel):
    revision: int


class DraftOut(Out):
    revision: int = Field(default=0, description="0 if there is no draft.")
    text: str = ""
    editor: str | None = None
    writer: str | None = None
    saved_at: datetime | None = None

    @classmethod
    def of(cls, draft: Draft | None) -> Self:
        return cls.model_validate(draft) if draft else cls()


@router.get("")
def read_draft(membership: AnyMember, problem: VisibleProblem, db: Db, variant: WantedVariant = None) -> DraftOut:
    """Your own work in progress on a problem."""
    return DraftOut.of(drafts.draft_of(db, membership, problem, on_offer(db, membership, problem, variant).number))


@router.put("")
@takes(_BODY)
def save_draft(
    membership: AnyMember, problem: VisibleProblem, work: DraftIn, db: Db, variant: WantedVariant = None
) -> SavedOut:
    """Keep your work in progress. It is not handed in. A newer draft than `based_on` gives a 409, and stays."""
    number = on_offer(db, membership, problem, variant).number
    return SavedOut(revision=drafts.save(db, membership, problem, number, **work.model_dump()).revision)
