import gzip
import json
import shutil
import stat
import subprocess
from io import BytesIO
from unittest.mock import patch

import pytest
from sqlalchemy import inspect, text
from typer.testing import CliRunner

from grader.backups.restoring import restore
from grader.backups.saving import save
from grader.cli.main import app
from grader.features import open_database
from grader.lms.webhooks.sending import SEND
from grader.service import leases, schema
from grader.service.bundled import bundled_folder
from grader.service.errors import SetupError
from grader.service.jobs import Lane, enqueue
from grader.service.settings import Settings
from tests.operation.stores import contents, do_waiting_jobs
from tests.service.office import WORKER
from tests.service.sites import Site


@pytest.fixture
def sqlite(tmp_path):
    database = open_database(Settings(data=tmp_path / "other", database_url=None, broker_url=None))
    yield database
    database.close()


def lasting(database):
    """All but what a restore changes on purpose."""
    found = contents(database)
    del found["presences"], found["delivery_holds"]
    for endpoint in found["webhook_endpoints"].values():
        del endpoint["sequence"]
    return found


def packed(database):
    save(database, file := BytesIO())
    return BytesIO(file.getvalue())


def test_the_term_leaves_rows_in_every_table(term):
    empty = [name for name, rows in contents(term.site.database).items() if not rows]
    assert empty == [], "make tests/operation/term.py use the feature, so that backups and erasure are tested on it"


def test_every_value_survives_the_way_to_either_database_and_back(term, copy, sqlite):
    restore(sqlite, packed(copy))
    assert lasting(copy) == lasting(term.site.database) == lasting(sqlite)
    assert copy.is_sqlite or inspect(copy.engine).get_sequence_names() == [], "a restore would have to set these"


def test_webhook_numbers_go_on_above_any_that_were_sent_after_the_backup(term, copy, sqlite):
    restore(sqlite, BytesIO(term.backup))
    first, second, third = (
        contents(each)["webhook_endpoints"][term.webhook.id]["sequence"] for each in (term.site.database, copy, sqlite)
    )
    assert 0 < first < second < third


def test_a_job_that_was_running_is_done_afresh_with_all_its_tries(copy, sqlite):
    with copy.writing() as db:
        job = leases.claim(db, WORKER)
    restore(sqlite, packed(copy))
    restored = contents(sqlite)["jobs"][job.id]
    assert (restored["status"], restored["tries_left"], restored["token"]) == ("queued", 3, None)


def test_a_restored_copy_calls_nobody_until_its_deliveries_are_released(term, copy, sqlite):
    def taken(database):
        with database.writing() as db:
            job = leases.claim_delivery(db, WORKER, passing_over=[])
            db.rollback()
        return job and job.owner

    def command(database, action):
        env = {"GRADER_DATABASE_URL": database.url.render_as_string(hide_password=False)}
        with patch("grader.service.logs.configure_logs"):
            return CliRunner().invoke(app, ["deliveries", action], env=env, catch_exceptions=False).output

    with copy.writing() as db:
        enqueue(db, SEND, {}, lane=Lane.DELIVERY, owner=term.webhook.id, time_limit=20)
    command(copy, "release")
    assert taken(copy)

    restore(sqlite, packed(copy))
    assert not taken(sqlite)
    assert command(sqlite, "release") == "Deliveries are released.\n" and taken(sqlite)
    assert "are held" in command(copy, "hold") and not taken(copy)


def test_a_backup_is_one_moment_although_work_goes_on(copy, sqlite):
    class Interrupted(BytesIO):
        def write(self, data):
            if not self.tell():
                do_waiting_jobs(copy)
            return super().write(data)

    before = lasting(copy)
    save(copy, file := Interrupted())
    restore(sqlite, BytesIO(file.getvalue()))
    assert lasting(sqlite) == before
    assert len(contents(copy)["results"]) == len(before["results"]) + 2


def test_a_later_release_migrates_what_it_restores(term, empty, tmp_path, monkeypatch):
    later = shutil.copytree(bundled_folder("migrations"), tmp_path / "migrations")
    revision = json.loads(gzip.decompress(term.backup).splitlines()[0])["revision"]
    (later / "versions" / "later.py").write_text(
        f"from alembic import op\nrevision, down_revision = 'later', {revision!r}\n"
        "def upgrade():\n"
        "    op.execute('ALTER TABLE courses RENAME COLUMN title TO heading')\n"
        "    op.execute(\"UPDATE courses SET heading = heading || '!'\")\n"
    )
    monkeypatch.setattr(schema, "bundled_folder", lambda _: later)
    restore(empty, BytesIO(term.backup))
    with empty.reading() as db:
        assert db.scalars(text("SELECT heading FROM courses")).all() == ["Teoría de la computación!"]


def test_a_damaged_file_is_named_and_leaves_the_database_empty(term, empty):
    whole, lines = term.backup, gzip.decompress(term.backup).splitlines(keepends=True)
    user = next(at for at, line in enumerate(lines) if line.startswith(b'{"table":"users"')) + 1

    def edited(at, *new):
        return gzip.compress(b"".join([*lines[:at], *new, *lines[at + 1 :]]), 1)

    def heading(**changes):
        return edited(0, json.dumps(json.loads(lines[0]) | changes).encode() + b"\n")

    cases = [
        (b"", "is empty"),
        (b"SQLite format 3\0", "not a file as `grader backup` writes it"),
        (gzip.compress(b"-- PostgreSQL dump\n"), "not a file as `grader backup` writes it"),
        (heading(version=2), "A later release"),
        (heading(revision="9999"), "A later release"),
        (whole[: len(whole) // 2], "ends too soon"),
        (whole[:-8] + bytes(8), "bytes have changed"),
        (whole + b"more", "bytes have changed"),
        (whole + whole, "goes on after"),
        (edited(user, b"[1]\n"), f"line {user + 1} is not a row"),
        (edited(user, lines[user + 1]), "a row of users near line"),
        (edited(user, b'["x' + lines[user][2:]), "a row of "),
    ]
    for damaged, said in cases:
        with pytest.raises(SetupError, match=said):
            restore(empty, BytesIO(damaged))
        assert inspect(empty.engine).get_table_names() == []


@pytest.mark.thorough
def test_the_commands_move_an_installation_to_postgresql_and_overwrite_nothing(term, postgres, tmp_path):
    file, new = tmp_path / "term.backup", Site(tmp_path, database_url=postgres.new_database())
    assert term.site.run("grader", "backup", str(file)).returncode == 0
    assert stat.S_IMODE(file.stat().st_mode) == 0o600 and [each.name for each in tmp_path.iterdir()] == [file.name]
    subprocess.run(["grader", "restore", "-"], input=file.read_bytes(), env=new.env, check=True)
    for site, command, said in ((term.site, "backup", "never overwritten"), (new, "restore", "never overwrites")):
        refused = site.run("grader", command, str(file))
        assert refused.returncode == 2 and said in refused.stderr
    assert lasting(new.database) == lasting(term.site.database)
    new.close()


def test_a_mistyped_folder_gives_no_empty_backup(empty):
    with pytest.raises(SetupError, match="nothing to back up"):
        save(empty, BytesIO())
