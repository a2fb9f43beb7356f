"""The checks that an edit passes before it replaces something: that its author has seen what is there now, and has
agreed to what it takes away.

The fields that an edit replaces are its state, and a revision is a digest of each of them. No revision is stored, so
one that no longer matches tells which fields have changed, whoever changed them and by whatever route.
"""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy.orm import Session

from grader.grading.errors import Cause
from grader.messages import Message
from grader.service.columns import Row
from grader.service.database import advisory_lock
from grader.service.errors import Conflict

State = Mapping[str, Message]
"""For each field, its value as a person reads it."""


class StaleEdit(Conflict):
    """An edit of something that has changed since its author saw it. Each cause gives a field's present value."""

    def __init__(self, message: Message, causes: Sequence[Cause], revision: str) -> None:
        super().__init__(message, causes)
        self.members = {"revision": revision}


class NeedsAgreement(Conflict):
    """An edit that waits for its author to agree to what it takes away."""

    def __init__(self, message: Message, causes: Sequence[Cause], question: str) -> None:
        super().__init__(message, causes)
        self.members = {"question": question}


@dataclass(frozen=True)
class EditChecks:
    """What the author of an edit has seen. A check for which they sent nothing is not made."""

    based_on: str | None = None
    agreed: str | None = None

    def check(self, state: State) -> None:
        """Refuse the edit if the state is no longer the one that it is based on. Read the state under a lock."""
        if self.based_on is None or self.based_on == (present := revision(state)):
            return
        seen = self.based_on.split(".")
        changed = [Cause(name, value) for name, value in state.items() if _digest(name, value) not in seen]
        raise StaleEdit(Message.of("changed-meanwhile.edit"), changed, present)

    def check_columns(self, db: Session, row: Row, *names: str) -> None:
        """The same check, for an edit that replaces these columns of one row."""
        if self.based_on is not None:
            advisory_lock(db, f"edits of {row.id}")
            db.refresh(row)
            self.check(state_of(row, *names))

    def ask(self, question: Message, points: Sequence[Cause] = ()) -> None:
        """Refuse the edit unless its author has agreed to this very question, with these points."""
        digest = _digest("", question, *(point.message for point in points))
        if self.agreed not in (None, digest):
            raise NeedsAgreement(question, points, digest)


UNCHECKED = EditChecks()


def revision(state: State) -> str:
    return ".".join(_digest(name, value) for name, value in state.items())


def state_of(thing: object, *names: str) -> State:
    """The state of attributes that need no wording of their own."""
    return {name: shown(getattr(thing, name)) for name in names}


def shown(value: object) -> Message:
    """A plain value as part of a state."""
    if isinstance(value, bool):
        return Message.of("now.yes" if value else "now.no")
    text = ", ".join(sorted(value)) if isinstance(value, list | tuple) else "" if value is None else str(value)
    return Message.of("now.text", text=text) if text else Message.of("now.nothing")


def _digest(name: str, *messages: Message) -> str:
    said = json.dumps([name, *(message.to_record() for message in messages)])
    return hashlib.sha256(said.encode()).hexdigest()[:10]
