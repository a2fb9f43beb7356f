"""Filling an empty database from a backup: make the tables of its revision, load them, then migrate.

It is one transaction, so a backup that turns out to be damaged leaves the database empty.
"""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import IO, Any

from alembic import command
from sqlalchemy import BigInteger, Connection, Table, delete, insert, inspect, literal, update
from sqlalchemy.exc import DataError, IntegrityError

from grader.backups.file_format import BackupReader, DamagedBackup, TableHeading, from_json
from grader.lms.webhooks.tables import Endpoint
from grader.service import delivery_hold
from grader.service.columns import now
from grader.service.database import Database, lift_idle_timeout
from grader.service.errors import SetupError
from grader.service.heartbeats import Heartbeat
from grader.service.jobs import Job
from grader.service.schema import explaining_errors, migrating, revisions, stored_tables

_BATCH = 200


@dataclass(frozen=True)
class Restored:
    made_at: datetime
    rows: int


def restore(database: Database, file: IO[bytes]) -> Restored:
    reader = BackupReader(file)
    heading = reader.heading()
    with explaining_errors(database), migrating(database) as config:
        connection: Connection = config.attributes["connection"]
        if heading.revision not in revisions(config):
            raise SetupError(
                f"A later release made this backup (revision {heading.revision}). Upgrade automata-grader."
            )
        if inspect(connection).get_table_names():
            raise SetupError(
                f"The database {database.shown_url} has tables, and a restore never overwrites. Restore into a new "
                "--data folder or an empty PostgreSQL database, before any other command has used it."
            )
        lift_idle_timeout(connection)
        command.upgrade(config, heading.revision)
        rows = _load(connection, reader, heading.tables)
        command.upgrade(config, "head")
        _resume(connection, heading.made_at)
        delivery_hold.hold(connection)
        if not database.is_sqlite:
            connection.exec_driver_sql("ANALYZE")
    return Restored(heading.made_at.astimezone(UTC), rows)


def _load(connection: Connection, reader: BackupReader, count: int) -> int:
    waiting, rows = {table.name: table for table in stored_tables(connection)}, 0
    for _ in range(count):
        heading = reader.table_heading()
        table = waiting.pop(heading.table, None)
        if table is None or sorted(heading.columns) != sorted(table.c.keys()):
            raise DamagedBackup(f"the table at line {reader.number} is not one of its revision")
        _load_table(connection, reader, table, heading)
        rows += heading.rows
    reader.end()
    if waiting:
        raise DamagedBackup(f"it lacks the table {min(waiting)}")
    # While it migrates, SQLite does not check references.
    if connection.dialect.name == "sqlite" and (
        orphan := connection.exec_driver_sql("PRAGMA foreign_key_check").first()
    ):
        raise DamagedBackup(f"a row of {orphan[0]} refers to one that is missing")
    return rows


def _load_table(connection: Connection, reader: BackupReader, table: Table, heading: TableHeading) -> None:
    kinds = {name: table.c[name].type.python_type for name in heading.columns}
    for start in range(0, heading.rows, _BATCH):
        rows = [_row(reader, kinds) for _ in range(min(_BATCH, heading.rows - start))]
        try:
            connection.execute(insert(table), rows)
        except (DataError, IntegrityError, OverflowError, UnicodeError):
            raise DamagedBackup(f"a row of {table.name} near line {reader.number} does not fit the table") from None


def _row(reader: BackupReader, kinds: dict[str, type]) -> dict[str, Any]:
    values = reader.next()
    try:
        return {name: from_json(value, kind) for (name, kind), value in zip(kinds.items(), values, strict=True)}
    except (ValueError, TypeError, OverflowError):
        raise DamagedBackup(f"line {reader.number} is not a row of its table") from None


def _resume(connection: Connection, made_at: datetime) -> None:
    """Makes restored rows fit the present: frees the jobs of old processes, and moves webhook numbers ahead.

    A receiver drops an event whose number is not above the last. No endpoint gets an event each millisecond.
    """
    connection.execute(delete(Heartbeat))
    unheld = dict.fromkeys(("token", "lease_until", "worker", "pid"))
    connection.execute(update(Job).where(Job.status == "running").values(status="queued", **unheld))
    elapsed = max(0, (now() - made_at) // timedelta(milliseconds=1))
    connection.execute(update(Endpoint).values(sequence=Endpoint.sequence + literal(elapsed, BigInteger)))
