"""Bringing a database up to the tables of this release."""

from collections.abc import Iterator
from contextlib import contextmanager

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, MetaData, Table
from sqlalchemy.exc import DBAPIError

from grader.service.bundled import bundled_folder
from grader.service.database import Database, advisory_lock
from grader.service.errors import SetupError


def migrate(database: Database) -> None:
    """Run the missing migrations in one transaction. Of processes that start together, one does and the rest wait."""
    with explaining_errors(database), migrating(database) as config:
        current = MigrationContext.configure(config.attributes["connection"]).get_current_revision()
        if current not in {None, *revisions(config)}:
            raise SetupError(f"A later release made this database (revision {current}). Upgrade automata-grader.")
        command.upgrade(config, "head")


def revisions(config: Config) -> set[str]:
    return {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}


def stored_tables(connection: Connection) -> list[Table]:
    """The tables as the database has them, whatever its revision. Each comes after those that it refers to."""
    found = MetaData()
    found.reflect(connection)
    return [table for table in found.sorted_tables if table.name != "alembic_version"]


@contextmanager
def explaining_errors(database: Database) -> Iterator[None]:
    """Turns the database's complaints into one line for the operator."""
    try:
        yield
    except DBAPIError as error:
        reason = str(error.orig).strip().splitlines()[0]
        raise SetupError(f"Cannot use the database {database.shown_url}: {reason}") from error


@contextmanager
def migrating(database: Database) -> Iterator[Config]:
    """Alembic's configuration, on a transaction that no other migration runs beside."""
    config = Config()
    config.set_main_option("script_location", str(bundled_folder("migrations")).replace("%", "%%"))
    with database.engine.connect().execution_options(writes=True) as connection:
        if database.is_sqlite:
            _stop_cascades(connection)
        with connection.begin():
            advisory_lock(connection, "migrations")
            config.attributes["connection"] = connection
            yield config


def _stop_cascades(connection: Connection) -> None:
    """Turns off foreign keys. SQLite alters a table by copying and dropping it, which would delete related rows."""
    connection.connection.cursor().execute("PRAGMA foreign_keys = OFF")
    connection.detach()
