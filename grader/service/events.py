"""Things that happened, told to listeners inside the transaction that made them happen."""

from collections.abc import Callable
from dataclasses import dataclass

from sqlalchemy.orm import Session


@dataclass(frozen=True)
class Event:
    """The base class of events. Each feature declares its own as subclasses."""


Listener = Callable[[Session, Event], None]
"""A function that is told of each event. What it writes is committed with the event; slow work it leaves to a job."""


def emit(db: Session, event: Event) -> None:
    for listener in db.info["listeners"]:
        listener(db, event)
