"""For the path that every submission takes, where SQLAlchemy's own work costs more than the database's.

There a statement is built once, at import, with a `bindparam` for each value: building it costs more than running it.
"""

from functools import cache
from typing import Any, TypeVar

from sqlalchemy import CursorResult, Executable, Insert, insert
from sqlalchemy.orm import Session, make_transient_to_detached

from grader.service.columns import Row, new_id, now

R = TypeVar("R", bound=Row)


def run(db: Session, statement: Executable, /, **values: object) -> CursorResult[*tuple[Any, ...]]:
    """Round the ORM, for a third of the cost: it gives columns, and leaves loaded rows as they are."""
    db.flush()
    return db.connection().execute(statement, values)


def put(db: Session, table: type[R], /, **columns: Any) -> R:
    """Insert a row now, without a unit of work. It is then in the session; what was not given is read if it is used."""
    columns = {"id": new_id(), "created_at": now(), **columns}
    run(db, insertion(table), **columns)
    row = table(**columns)
    make_transient_to_detached(row)
    db.add(row)
    return row


@cache
def insertion(table: type[Row]) -> Insert:
    return insert(table)
