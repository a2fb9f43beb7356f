"""What each release stored opens whole in this one. Never change a released folder to make these pass."""

import gzip
import json
from contextlib import closing
from pathlib import Path
from zipfile import ZipFile

import pytest
from sqlalchemy import select

from grader.backups.restoring import restore
from grader.bank.tables import ProblemVersion
from grader.features import open_database
from grader.grading.grade import grade
from grader.grading.loading import read_problem
from grader.grading.variants.filling import variant_of
from grader.service.columns import Row
from grader.service.schema import migrate
from grader.service.settings import Settings
from grader.submissions.tables import Submission
from tests.operation.stores import contents, do_waiting_jobs
from tests.releases.facts import VERSION, facts_of

HERE = Path(__file__).parent

each_release = pytest.mark.parametrize("release", sorted(HERE.glob("[0-9]*")), ids=lambda folder: folder.name)

MOVED = set()
"""`TABLE.COLUMN` of a release that a migration has since renamed or rewritten. Each needs a test of its own."""
CORRECTED = {"pump-the-primes": "invalid"}
"""The right verdicts on first solutions that a release judged wrongly. This one is a word that wins for one p only."""
SET_BY_A_RESTORE = {"webhook_endpoints.sequence"}


def unpacked(release, folder):
    (folder / "grader.sqlite3").write_bytes(gzip.decompress((release / "grader.sqlite3.gz").read_bytes()))
    return closing(open_database(Settings(data=folder, database_url=None, broker_url=None)))


def check_whole(database, stored, release, besides=()):
    found = contents(database)
    lost = {
        f"{table}.{column}"
        for table, rows in stored.items()
        for key, row in rows.items()
        for column, value in row.items()
        if found.get(table, {}).get(key, {}).get(column, ...) != value
    }
    assert lost - MOVED - set(besides) == set()
    for table in Row.metadata.tables.values():
        columns = next(iter(found.get(table.name, {}).values()), table.c.keys())
        assert table.name in found and set(columns) == set(table.c.keys()), f"{table.name} lacks a migration"

    facts = json.loads((release / "facts.json").read_text("utf-8"))
    assert facts_of(database, facts["admin"]) == facts
    do_waiting_jobs(database)
    with database.reading() as db:
        assert all(version.parsed().kind for version in db.scalars(select(ProblemVersion)))
        assert all(each.result and each.result.verdict != "error" for each in db.scalars(select(Submission)))


def test_this_release_is_stored():
    assert (HERE / VERSION).is_dir(), "run: python -m tests.releases.make"


@each_release
def test_its_database_opens_whole(release, tmp_path):
    with unpacked(release, tmp_path) as database:
        stored = contents(database)
        assert all(stored.values())
        migrate(database)
        check_whole(database, stored, release)


@each_release
def test_its_backup_restores_whole(release, backend, request, tmp_path):
    with unpacked(release, tmp_path) as original:
        stored = contents(original)
    del stored["presences"]
    url = None if backend == "embedded" else request.getfixturevalue("postgres").new_database()
    with closing(open_database(Settings(data=tmp_path / "new", database_url=url, broker_url=None))) as database:
        with (release / "backup.gz").open("rb") as file:
            restore(database, file)
        check_whole(database, stored, release, SET_BY_A_RESTORE)


@each_release
def test_its_problem_files_grade_their_first_solution_and_its_export_means_the_same(release, tmp_path):
    with ZipFile(release / "problems.zip") as archive:
        archive.extractall(tmp_path)
    written, exported = (
        {file.stem: read_problem(file) for file in folder.rglob("*.toml")} for folder in (release / "bank", tmp_path)
    )
    assert written and exported.keys() == written.keys()
    for slug, problem in written.items():
        assert exported[slug].to_mapping() == problem.to_mapping(), slug
        posed = variant_of(problem, 1)[1] if problem.has_variants else problem
        posed = posed.model_copy(update={"effort": posed.effort / 4})
        for solution in posed.solutions[:1]:
            verdict = grade(posed, solution.text, model=solution.model).verdict
            assert verdict == CORRECTED.get(slug, solution.verdict), slug
