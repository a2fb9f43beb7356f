from typing import Annotated, Any

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field
from sqlalchemy.orm import Session

from grader.courses.guards import AnyMember
from grader.courses.membership import Membership
from grader.messages import Message
from grader.service.errors import NotFound
from grader.service.http.language import Lang
from grader.service.http.schemas import In
from grader.service.http.transaction import Tx
from grader.service.jobs import Payload
from grader.workbench.api import ask_workbench
from grader.workbench.shown_problems import Which, shown_problem

router = APIRouter(tags=["Workbench"])


class MovesIn(In):
    moves: str = Field("", max_length=5000, description="Yours so far, as they are handed in: a line each.")


class PartOut(BaseModel):
    name: str
    text: str
    stressed: bool = Field(description="Whether it is a part that is pumped.")


class TurnOut(BaseModel):
    text: str
    parts: list[PartOut] = Field(description="The word that the server shows, in named parts.")
    asks: str | None = Field(description="The name of your next move. Null once the game is over.")


class TurnsOut(BaseModel):
    turns: list[TurnOut]
    error: dict[str, Any] | None = Field(description="Why the move that the last turn asks for was refused.")


@router.post("/courses/{course}/problems/{slug}/form")
async def answer_form(
    membership: AnyMember, slug: str, which: Annotated[Which, Query()], lang: Lang, tx: Tx
) -> dict[str, Any]:
    """For a kind that computes its answer: the prompt, the givens, and the fields, table or steps to fill.

    Nothing is changed, but a worker is asked.
    """
    owner, setting = membership.user.id, await tx.run(_setting, membership, slug, which)
    return await ask_workbench(tx, {"task": "form", "setting": setting, "lang": lang}, owner, NotFound)


@router.post("/courses/{course}/problems/{slug}/turns")
async def game_turns(
    membership: AnyMember, slug: str, played: MovesIn, which: Annotated[Which, Query()], lang: Lang, tx: Tx
) -> TurnsOut:
    """For a game: the server's turns in reply to your moves. It does not say who wins, and spends no attempt."""
    owner, setting = membership.user.id, await tx.run(_setting, membership, slug, which)
    asked = {"task": "turns", "setting": setting, "moves": played.moves, "lang": lang}
    return TurnsOut(**await ask_workbench(tx, asked, owner, NotFound))


def _setting(db: Session, membership: Membership, slug: str, which: Which) -> Payload:
    found = shown_problem(db, membership, slug, which)
    if not found.version.parsed().is_exercise:
        raise NotFound(Message.of("no-form.keyed"))
    return found.setting
