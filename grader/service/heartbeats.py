"""Which processes are alive. Each says so every few seconds; readiness and health checks read it."""

import os
import socket
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import UniqueConstraint, delete, func, select, update
from sqlalchemy.orm import Mapped, Session

from grader.service.columns import Row, now

Duty = Literal["worker", "scheduler", "web", "public-web"]
"""What a process does. A public web server is one that other machines can reach."""

BEAT_SECONDS = 5
_SILENCE = timedelta(seconds=3 * BEAT_SECONDS)


class Heartbeat(Row):
    __tablename__ = "presences"
    __table_args__ = (UniqueConstraint("name", "pid"),)

    duty: Mapped[Duty]
    name: Mapped[str]
    """The name of the process, which all the processes of one worker share."""
    host: Mapped[str]
    pid: Mapped[int]
    seen_at: Mapped[datetime]


def beat(db: Session, duty: Duty, name: str) -> None:
    own = update(Heartbeat).where(Heartbeat.name == name, Heartbeat.pid == os.getpid())
    if db.scalar(own.values(seen_at=now()).returning(Heartbeat.id)) is None:
        db.execute(delete(Heartbeat).where(Heartbeat.seen_at < now() - timedelta(hours=1)))
        db.add(Heartbeat(duty=duty, name=name, host=socket.gethostname(), pid=os.getpid(), seen_at=now()))


def leave(db: Session, name: str) -> None:
    db.execute(delete(Heartbeat).where(Heartbeat.name == name))


def present(db: Session) -> Sequence[Heartbeat]:
    return db.scalars(select(Heartbeat).where(Heartbeat.seen_at > now() - _SILENCE).order_by(Heartbeat.id)).all()


def alive(db: Session, duty: Duty, *, on_this_host: bool = False) -> int:
    query = select(func.count()).where(Heartbeat.duty == duty, Heartbeat.seen_at > now() - _SILENCE)
    return db.execute(query.where(Heartbeat.host == socket.gethostname()) if on_this_host else query).scalar_one()
