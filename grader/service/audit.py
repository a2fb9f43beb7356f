"""The log of who changed what in a course. An entry is committed with its change, and worded when it is read."""

from typing import Any, Protocol, runtime_checkable

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, Session, mapped_column

from grader.messages import Message, Param
from grader.service.columns import Row


@runtime_checkable
class NamedUser(Protocol):
    @property
    def id(self) -> str: ...

    @property
    def shown_name(self) -> str: ...


Params = dict[str, Param | NamedUser]


class AuditEntry(Row):
    __tablename__ = "audit_entries"
    __table_args__ = (Index(None, "course_id", "id"),)

    course_id: Mapped[str] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"))
    actor_id: Mapped[str | None] = mapped_column(ForeignKey("users.id", ondelete="SET NULL"))
    """Who made the change. None if no person did, as when an LMS sends its roster."""
    subject_id: Mapped[str | None] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"))
    """The user whom the entry names. The entry is their personal data, and goes with their account."""
    key: Mapped[str]
    params: Mapped[dict[str, Any]]

    @property
    def message(self) -> Message:
        return Message(self.key, self.params)


def record(db: Session, course: Row, actor: Row | None, key: str, /, **said: Param | NamedUser) -> None:
    """Adds an entry to the log. `key` names a message that says what the actor did: "Published {problem}.".

    To name someone, pass the user and not their name.
    """
    subject_id = next((each.id for each in said.values() if isinstance(each, NamedUser)), None)
    message = Message(
        key, {name: each.shown_name if isinstance(each, NamedUser) else each for name, each in said.items()}
    )
    message.text()  # A missing key or parameter fails now, and not each time that the log is read.
    who = {"actor_id": actor.id if actor else None, "subject_id": subject_id}
    db.add(AuditEntry(course_id=course.id, **who, key=key, params=message.to_record()["params"]))


def percent(score: float) -> str:
    """A score as a parameter: 0.875 is `87.5`."""
    return f"{round(100 * score, 2):g}"
