"""Writing a backup. It reads the tables that are there, of whichever revision, and changes nothing."""

import gzip
from importlib.metadata import version
from pathlib import Path
from typing import IO

from alembic.runtime.migration import MigrationContext
from sqlalchemy import Connection, Table, func, select

from grader.backups.file_format import NAME, VERSION, Heading, TableHeading, line
from grader.service.columns import now
from grader.service.database import Database, lift_idle_timeout
from grader.service.errors import SetupError
from grader.service.schema import explaining_errors, stored_tables

_BATCH = 200


def save(database: Database, file: IO[bytes]) -> int:
    """Writes a backup, and returns its number of rows. It reads one snapshot, so the service may run meanwhile."""
    missing = SetupError(f"There is nothing to back up in {database.shown_url}. Check --data, or GRADER_DATABASE_URL.")
    if database.is_sqlite and not Path(database.url.database or "").is_file():
        raise missing
    with explaining_errors(database), database.engine.connect() as connection:
        if not database.is_sqlite:
            connection.execution_options(isolation_level="REPEATABLE READ")
        lift_idle_timeout(connection)
        made_at = now()
        if (revision := MigrationContext.configure(connection).get_current_revision()) is None:
            raise missing
        tables = stored_tables(connection)
        about = {"revision": revision, "release": version("automata-grader"), "made_at": made_at, "tables": len(tables)}
        heading = Heading.model_validate({"format": NAME, "version": VERSION, **about})
        with gzip.GzipFile("", "wb", compresslevel=6, fileobj=file) as packed:
            packed.write(line(heading.model_dump()))
            return sum(_save_table(connection, table, packed) for table in tables)


def _save_table(connection: Connection, table: Table, packed: gzip.GzipFile) -> int:
    count = connection.execute(select(func.count()).select_from(table)).scalar_one()
    packed.write(line(TableHeading(table=table.name, columns=table.c.keys(), rows=count).model_dump()))
    for rows in connection.execute(select(table).execution_options(yield_per=_BATCH)).partitions():
        packed.write(b"".join(line(list(row)) for row in rows))
    return count
