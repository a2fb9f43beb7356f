"""Looking at a database as a whole, and using it without starting a server."""

from datetime import UTC, datetime

from fastapi.testclient import TestClient
from sqlalchemy import select

from grader.accounts import tokens
from grader.accounts.tables import User
from grader.features import JOB_KINDS
from grader.service import leases
from grader.service.http.runtime import Runtime
from grader.service.schema import stored_tables
from grader.web.app import create_app
from tests.service.office import WORKER


def contents(database):
    """By table and id, every row that the database has, whether or not the code knows of it."""

    def plain(value):
        if isinstance(value, datetime):
            return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)
        return value

    with database.engine.connect() as connection:
        return {
            table.name: {
                row["id"]: {column: plain(value) for column, value in row.items()}
                for row in connection.execute(select(table)).mappings()
            }
            for table in stored_tables(connection)
        }


def client_of(database, user_id):
    """Of the app, run in this process. Paths are relative to /api/v1."""
    with database.writing() as db:
        token = tokens.issue(db, db.get(User, user_id))[1]
    app = create_app(Runtime(database.settings, database))
    return TestClient(app, "http://testserver/api/v1", headers={"Authorization": f"Bearer {token}"})


def do_waiting_jobs(database):
    while True:
        with database.writing() as db:
            if (job := leases.claim(db, WORKER)) is None:
                return
        output = JOB_KINDS[job.kind].run(database, job)
        with database.writing() as db:
            assert leases.finish(db, job, JOB_KINDS[job.kind], output)
