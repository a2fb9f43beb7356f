from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text

from grader.service.columns import Row
from grader.service.errors import SetupError
from grader.service.schema import migrate
from tests.service.fixtures import usually_on


def test_the_migrations_make_exactly_the_tables_of_the_code(database_site):
    with database_site.database.engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"compare_server_default": True})
        assert compare_metadata(context, Row.metadata) == []


@usually_on("embedded")
def test_processes_that_start_together_on_a_new_database_all_succeed(own_site):
    with ThreadPoolExecutor(3) as pool:
        runs = list(pool.map(lambda _: own_site.run("grader", "user", "add", "same@example.org"), range(3)))
    assert [(run.returncode, run.stderr) for run in runs] == [(0, "")] * 3
    with own_site.database.reading() as db:
        counts = [db.scalar(text(f"SELECT count(*) FROM {table}")) for table in ("users", "api_tokens")]
    assert counts == [1, 3]


def test_a_database_of_a_later_release_is_left_alone(database_site):
    with database_site.database.writing() as db:
        db.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(SetupError, match="later release"):
        migrate(database_site.database)
