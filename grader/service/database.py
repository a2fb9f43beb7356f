"""Connections and transactions, on SQLite or PostgreSQL."""

import hashlib
import math
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sqlalchemy import (
    URL,
    BigInteger,
    Connection,
    Engine,
    Executable,
    Row,
    bindparam,
    create_engine,
    event,
    func,
    make_url,
    select,
)
from sqlalchemy.exc import ArgumentError, InvalidatePoolError
from sqlalchemy.orm import Session

from grader.service.errors import SetupError
from grader.service.events import Listener
from grader.service.settings import Settings

CONNECTIONS = 16
"""The most connections that one process's requests use at once. Its background threads may open a few more."""

_BUSY_SECONDS = 30
_OLDEST_SQLITE = (3, 35)
"""The first version of SQLite with RETURNING."""
_IDLE_LIMIT = "idle_in_transaction_session_timeout = '60s'"
"""The setting that frees the locks of a process that was paused in the middle of a transaction."""
_TRUSTED_SECONDS = 0.5
"""How long a connection may be idle before it is tested on its next use.

SQLAlchemy's `pool_pre_ping` would test at every checkout, which adds a round trip to each transaction of a submission.
"""

_LOCK = select(func.pg_advisory_xact_lock(bindparam("key", type_=BigInteger)))


class Database:
    def __init__(self, settings: Settings, listeners: Sequence[Listener] = ()) -> None:
        self.settings = settings
        self.url = _url(settings)
        self.shown_url = str(self.url.set(query={}))
        """The database's URL without its password."""
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self.engine = _sqlite(self.url) if self.is_sqlite else _postgresql(self.url)
        self._writer = self.engine.execution_options(writes=True)
        # PostgreSQL gives each statement its own snapshot anyway, and a rollback makes psycopg forget what it prepared.
        self._reader = self.engine if self.is_sqlite else self.engine.execution_options(isolation_level="AUTOCOMMIT")
        self._listeners = tuple(listeners)

    def session(self, *, writes: bool) -> Session:
        """A new session, which connects on first use. On SQLite, one that writes holds the only write lock."""
        bind = self._writer if writes else self._reader
        return Session(bind, expire_on_commit=False, info={"listeners": self._listeners})

    def reading(self) -> Session:
        return self.session(writes=False)

    def fetch(self, statement: Executable, /, **values: object) -> Sequence[Row[*tuple[Any, ...]]]:
        """Runs one query and returns its rows. It costs less than opening a session."""
        with self._reader.connect() as connection:
            return connection.execute(statement, values).all()

    @contextmanager
    def writing(self) -> Iterator[Session]:
        """One transaction: committed at the end of the block, rolled back on an exception."""
        with self.session(writes=True) as db, db.begin():
            yield db

    def close(self) -> None:
        self.engine.dispose()


def advisory_lock(db: Session | Connection, name: str) -> None:
    """Takes the lock of this name until the transaction ends, waiting for any other transaction that has it.

    Call it before a check that a write depends on. On SQLite every writing transaction already runs alone.
    """
    connection = db.connection() if isinstance(db, Session) else db
    if connection.dialect.name == "postgresql":
        key = int.from_bytes(hashlib.sha256(name.encode(errors="replace")).digest()[:8], signed=True)
        connection.execute(_LOCK, {"key": key})


def lift_idle_timeout(connection: Connection) -> None:
    """Lifts the limit on idle time, for a transaction that waits on a file or a pipe between its statements."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = 0")


def _url(settings: Settings) -> URL:
    if settings.database_url is None:
        return URL.create("sqlite", database=str(settings.data_folder() / "grader.sqlite3"))
    wrong = "GRADER_DATABASE_URL must look like postgresql://USER:PASSWORD@HOST:PORT/NAME or sqlite:///FILE."
    try:
        url = make_url(settings.database_url)
    except (ArgumentError, ValueError):
        raise SetupError(wrong) from None
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url.set(drivername="sqlite")
    raise SetupError(wrong)


def _postgresql(url: URL) -> Engine:
    engine = create_engine(
        url, pool_size=CONNECTIONS, pool_use_lifo=True, hide_parameters=True, connect_args={"connect_timeout": 5}
    )

    @event.listens_for(engine, "connect")
    def configure(connection: Any, record: Any) -> None:
        # A pooler such as PgBouncer greets with a process id of its own. It may give each transaction another
        # session of the server, so nothing may be left in a session: no prepared statement, and no setting.
        [server_pid] = connection.execute("SELECT pg_backend_pid()").fetchone()
        record.info["pooled"] = server_pid != connection.info.backend_pid
        if record.info["pooled"]:
            connection.prepare_threshold = None
        else:
            connection.execute(f"SET {_IDLE_LIMIT}")
        connection.commit()

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        if connection.info["pooled"] and connection.get_execution_options().get("isolation_level") != "AUTOCOMMIT":
            connection.exec_driver_sql(f"SET LOCAL {_IDLE_LIMIT}")

    @event.listens_for(engine, "checkin")
    def note_the_time(_: object, record: Any) -> None:
        record.info["used_at"] = time.monotonic()

    @event.listens_for(engine, "checkout")
    def try_if_idle(connection: Any, record: Any, _: object) -> None:
        if time.monotonic() - record.info.get("used_at", math.inf) > _TRUSTED_SECONDS:
            try:
                engine.dialect.do_ping(connection)
            except engine.dialect.loaded_dbapi.Error as error:
                raise InvalidatePoolError from error

    return engine


def _sqlite(url: URL) -> Engine:
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        found, needed = (".".join(map(str, each)) for each in (sqlite3.sqlite_version_info, _OLDEST_SQLITE))
        raise SetupError(
            f"This Python has SQLite {found}, and {needed} or later is needed. "
            "Use a Python with a later one, or set GRADER_DATABASE_URL to a PostgreSQL database."
        )
    engine = create_engine(url, pool_size=CONNECTIONS, hide_parameters=True, connect_args={"timeout": _BUSY_SECONDS})

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: object) -> None:
        connection.isolation_level = None
        _use_write_ahead_log(connection)
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA foreign_keys = ON")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A transaction that reads first and asks for the write lock later fails instead of waiting.
        if connection.get_execution_options().get("writes"):
            _begin_writing(connection)
        else:
            connection.exec_driver_sql("BEGIN")

    return engine


def _begin_writing(connection: Connection) -> None:
    """Takes SQLite's write lock by trying often. Its own wait backs off to 100 ms, and loses to every newcomer."""
    cursor, deadline = connection.connection.cursor(), time.monotonic() + _BUSY_SECONDS
    cursor.execute("PRAGMA busy_timeout = 3")
    try:
        while time.monotonic() < deadline:
            try:
                cursor.execute("BEGIN IMMEDIATE")
                return
            except sqlite3.Error as error:
                if not getattr(error, "sqlite_errorname", "").startswith("SQLITE_BUSY"):
                    break
        connection.exec_driver_sql("BEGIN IMMEDIATE")  # a last try, whose error is SQLAlchemy's
    finally:
        cursor.execute(f"PRAGMA busy_timeout = {1000 * _BUSY_SECONDS}")


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """Turns on the write-ahead log. It retries, since SQLite does not wait for the lock that this needs."""
    deadline = time.monotonic() + _BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)
