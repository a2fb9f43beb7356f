"""Things that happened, told to listeners inside the transaction that made them happen."""

from collections.abc import Callable
from dataclasses import dataclass

from sqlalchemy.orm import Session


@dataclass(frozen=True)
class Event:
    """A feature declares its events as subclasses."""


Listener = Callable[[Session, Event], None]
"""What a listener writes is committed with the event's cause, or not at all. Anything slow it leaves to a job."""


def emit(db: Session, event: Event) -> None:
    for listener in db.info["listeners"]:
        listener(db, event)
