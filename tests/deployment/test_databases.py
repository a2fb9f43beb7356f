"""Databases as departments really have them: behind a pooler, or old."""

import io
import sqlite3
from contextlib import closing

import psycopg
import pytest
from sqlalchemy import text

from grader.backups.restoring import restore
from grader.backups.saving import save
from grader.features import open_database
from grader.service.errors import SetupError
from grader.service.settings import Settings
from tests.service.classroom import RIGHT, WRONG
from tests.service.office import Office
from tests.service.programs import PgBouncer
from tests.service.sites import Site

IDLE_LIMIT = "SHOW idle_in_transaction_session_timeout"


def test_grading_backup_and_restore_work_through_pgbouncer_in_transaction_mode(postgres, tmp_path, request):
    pooler = PgBouncer(postgres, tmp_path)
    request.addfinalizer(pooler.stop)
    url, new_url = (pooler.url(postgres.new_database()) for _ in range(2))
    with closing(Site(tmp_path, database_url=url)) as site, closing((office := Office(site)).database):
        with site.database.writing() as one, site.database.writing() as other:  # so that there are several sessions
            assert [db.scalar(text(IDLE_LIMIT)) for db in (one, other)] == ["1min", "1min"]
        sent = [office.submit(office.ana, answer + " " * n) for n in range(6) for answer in (RIGHT, WRONG)]
        assert [office.history(each) for each in sent] == [["correct"], ["incorrect"]] * 6

        rows = save(site.database, file := io.BytesIO())
        with closing(open_database(Settings(database_url=new_url))) as copy:
            assert restore(copy, io.BytesIO(file.getvalue())).rows == rows

    with psycopg.connect(url, autocommit=True, prepare_threshold=None) as neighbour:
        assert {neighbour.execute(IDLE_LIMIT).fetchone()[0] for _ in range(3)} == {"0"}


def test_a_direct_connection_still_prepares_its_statements(postgres):
    with closing(open_database(Settings(database_url=postgres.new_database()))) as database, database.writing() as db:
        counts = [db.scalar(text("SELECT count(*) FROM pg_prepared_statements")) for _ in range(8)]
        assert counts[-1] > 0 and db.scalar(text(IDLE_LIMIT)) == "1min"


def test_a_sqlite_that_is_too_old_is_refused_in_one_line(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(SetupError, match=r"^This Python has SQLite 3\.34\.1, and 3\.35 or later is needed\. .*$"):
        open_database(Settings(data=tmp_path, database_url=None))
