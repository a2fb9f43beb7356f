"""Runs prepared SQL statements with little overhead, for polls and for the path that every submission takes.

There a statement is built once, at import, with a `bindparam` for each value: building it costs more than running it.
"""

from functools import cache
from typing import Any, TypeVar

from sqlalchemy import CursorResult, Executable, Insert, insert
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session, make_transient_to_detached

from grader.service.columns import Row, new_id, now

R = TypeVar("R", bound=Row)


def run_prepared(db: Session, statement: Executable, /, **values: object) -> CursorResult[*tuple[Any, ...]]:
    """Runs a prepared statement. It skips the ORM, which would triple the cost, so loaded rows stay as they are."""
    db.flush()
    return db.connection().execute(statement, values)


def insert_row(db: Session, table: type[R], /, **columns: Any) -> R:
    """Insert a row now, without a unit of work. It is then in the session; what was not given is read if it is used."""
    columns = {"id": new_id(), "created_at": now(), **columns}
    run_prepared(db, insertion(table), **columns)
    return _adopted(db, table(**columns))


def insert_if_new(db: Session, table: type[R], /, **columns: Any) -> R | None:
    """Inserts a row in the same way, or returns None if a unique index has such a row already."""
    columns = {"id": new_id(), "created_at": now(), **columns}
    is_new = run_prepared(db, _insertion_if_new(table, db.get_bind().dialect.name), **columns).rowcount
    return _adopted(db, table(**columns)) if is_new else None


@cache
def insertion(table: type[Row]) -> Insert:
    return insert(table)


@cache
def _insertion_if_new(table: type[Row], dialect: str) -> Insert:
    new = sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)
    return new.on_conflict_do_nothing().execution_options(preserve_rowcount=True)


def _adopted(db: Session, row: R) -> R:
    make_transient_to_detached(row)
    db.add(row)
    return row
