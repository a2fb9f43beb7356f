from typing import Any

from fastapi import APIRouter
from sqlalchemy.orm import Session

from grader.assignments.access import visible_problems
from grader.bank import problems
from grader.courses.guards import AnyMember
from grader.courses.seats import Seat
from grader.messages import Message
from grader.service.errors import NotFound
from grader.service.http.language import Lang
from grader.service.http.transaction import Tx
from grader.workbench.api import require_room
from grader.workbench.jobs import WORKBENCH

router = APIRouter(tags=["Workbench"])


@router.post("/courses/{course}/problems/{slug}/form")
async def answer_form(seat: AnyMember, slug: str, lang: Lang, tx: Tx) -> dict[str, Any]:
    """For a kind that computes its answer: the prompt, the givens, and the fields, table or steps to fill.

    Nothing is changed, but a worker is asked.
    """
    owner, version = seat.user.id, await tx.run(_version, seat, slug)
    await tx.run(require_room, owner)
    return dict(await tx.ask(WORKBENCH, {"task": "form", "setting": {"version": version}, "lang": lang}, owner=owner))


def _version(db: Session, seat: Seat, slug: str) -> str:
    version = problems.named(db, visible_problems(seat), slug).current
    if not version.parsed().is_exercise:
        raise NotFound(Message.of("no-form.keyed"))
    return version.id
