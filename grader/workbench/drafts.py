"""Drafts, which follow a student between devices. A save never replaces work that its writer has not seen."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.bank.tables import CourseProblem
from grader.courses.membership import Membership
from grader.messages import Message
from grader.service.columns import now
from grader.service.database import advisory_lock
from grader.service.errors import Conflict, TooLarge
from grader.workbench.tables import Draft

MAX_DRAFT_BYTES = 500_000
TOO_LARGE = Message.of("request-too-large.draft", most=MAX_DRAFT_BYTES)


def draft_of(db: Session, membership: Membership, problem: CourseProblem, variant: int | None) -> Draft | None:
    return db.scalar(select(Draft).filter_by(user_id=membership.user.id, problem_id=problem.id, variant=variant or 0))


def save(
    db: Session,
    membership: Membership,
    problem: CourseProblem,
    variant: int | None,
    *,
    text: str,
    editor: str | None,
    based_on: int,
    writer: str | None,
) -> Draft:
    """Store the work, unless there is a draft of another revision than the one that it is `based_on`.

    A `writer` may always replace its own revision, since the receipt for that may have been lost on the way.
    """
    if len((text + (editor or "")).encode(errors="surrogatepass")) > MAX_DRAFT_BYTES:
        raise TooLarge(TOO_LARGE)
    advisory_lock(db, f"drafts of {membership.user.id}")
    if (draft := draft_of(db, membership, problem, variant)) is None:
        draft = Draft(user_id=membership.user.id, problem_id=problem.id, variant=variant or 0, revision=based_on)
        db.add(draft)
    elif draft.revision != based_on and (writer is None or writer != draft.writer):
        raise Conflict(Message.of("draft-changed"))
    draft.text, draft.editor, draft.writer, draft.saved_at = text, editor, writer, now()
    draft.revision += 1
    return draft
