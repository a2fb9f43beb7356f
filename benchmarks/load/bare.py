"""The least that a grading service can be: FastAPI stores a row, and a Celery task updates it. It grades nothing.

It has no accounts, checks, leases or log. `BARE_DATABASE` and `BARE_BROKER` say where it runs.
"""

import os

from celery import Celery
from fastapi import FastAPI
from pydantic import BaseModel
from sqlalchemy import create_engine, update
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column


class Base(DeclarativeBase):
    pass


class Row(Base):
    __tablename__ = "rows"

    id: Mapped[int] = mapped_column(primary_key=True)
    answer: Mapped[str]
    verdict: Mapped[str | None]


class AnswerIn(BaseModel):
    answer: str


engine = create_engine(os.environ["BARE_DATABASE"], pool_size=16)
queue = Celery("bare", broker=os.environ["BARE_BROKER"])
queue.conf.task_ignore_result = True
web = FastAPI()


@queue.task(name="mark")
def mark(row_id: int) -> None:
    with Session(engine) as db, db.begin():
        db.execute(update(Row).filter_by(id=row_id).values(verdict="correct"))


@web.post("/api/v1/problems/{problem}/submissions", status_code=202)
def submit(problem: str, body: AnswerIn) -> dict[str, int]:
    with Session(engine, expire_on_commit=False) as db, db.begin():
        db.add(row := Row(answer=body.answer))
    mark.delay(row.id)
    return {"id": row.id}


if __name__ == "__main__":
    Base.metadata.create_all(engine)
