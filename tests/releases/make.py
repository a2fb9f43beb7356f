"""Store what this release writes, for every later one to open: `python -m tests.releases.make`.

It replaces the folder of the version in pyproject.toml. Run it last before a release, and never for an earlier one.
"""

import gzip
import json
import shutil
import sqlite3
import sys
import tempfile
import tomllib
from contextlib import closing
from pathlib import Path

from grader.accounts.tables import User
from grader.authoring.problems import checking, publishing
from grader.backups.saving import save
from grader.bank import bundled
from grader.courses.membership import membership_in
from grader.grading.kinds.base.kind import kind_names
from grader.grading.spec import KEYED_KINDS
from grader.grading.variants.filling import variant_of
from tests.operation.stores import contents
from tests.operation.term import Term
from tests.releases.facts import VERSION, facts_of
from tests.service.classroom import Classroom, ok
from tests.service.sites import Site


def sample_of_the_bank():
    """Slugs of small problems that together have every kind, model and field that the bundled bank uses."""
    seen, slugs = set(), []
    for slug, file in sorted(bundled.files().items(), key=lambda item: (item[1].stat().st_size, item[0])):
        problem, written = bundled.problem(slug), tomllib.loads(file.read_text("utf-8"))
        traits = {("kind", problem.kind), ("reference", written.get("reference", {}).get("model"))}
        traits |= {("answer", model) for model in problem.answer} | {("field", name) for name in written}
        traits |= {("parameter", each["type"]) for each in written.get("parameters", {}).values()}
        traits |= {("solved", problem.kind) for _ in problem.solutions}
        if not traits <= seen:
            seen |= traits
            slugs.append(slug)
    if lacking := [kind for kind in (*KEYED_KINDS, *kind_names()) if ("kind", kind) not in seen]:
        sys.exit(f"The bundled bank has no problem of these kinds: {', '.join(lacking)}")
    return slugs


def set_and_answer(site, slugs, folder):
    """In a course of their own, which is then exported."""
    room = Classroom(site)
    for slug in slugs:
        problem = bundled.problem(slug)
        with site.database.writing() as db:
            membership = membership_in(db, db.get(User, room.teacher.id), room.slug)
            publishing.publish(db, membership, slug, checking.trusted(problem), dialect=None, draft=False)
        shutil.copy(bundled.files()[slug], folder / "bank")
        for solution in (variant_of(problem, 1)[1] if problem.has_variants else problem).solutions[:2]:
            ok(room.submit(solution.text, slug, model=solution.model), 202)
    (folder / "problems.zip").write_bytes(room.teacher.get(f"{room.path}/bank/export").raise_for_status().content)


def store(site, folder):
    slugs = sample_of_the_bank()
    (folder / "bank").mkdir(parents=True)
    term = Term(site, lambda term: set_and_answer(site, slugs, folder))
    with site.database.engine.begin() as connection:
        connection.exec_driver_sql("UPDATE presences SET host = 'localhost'")
    facts = facts_of(site.database, term.admin.id)
    if empty := [name for name, rows in contents(site.database).items() if not rows]:
        sys.exit(f"tests/operation/term.py leaves these tables empty: {', '.join(empty)}")
    (folder / "facts.json").write_text(json.dumps(facts, ensure_ascii=False, indent=1) + "\n", "utf-8")
    with (folder / "backup.gz").open("wb") as file:
        save(site.database, file)
    with closing(sqlite3.connect(site.database.url.database)) as connection:
        connection.execute("VACUUM INTO ?", [str(site.folder / "whole")])
    (folder / "grader.sqlite3.gz").write_bytes(gzip.compress((site.folder / "whole").read_bytes()))


def main():
    target = Path(__file__).parent / VERSION
    with tempfile.TemporaryDirectory() as scratch:
        with closing(Site(Path(scratch), allow_private_urls=True)) as site:
            store(site, site.folder / "set")
        shutil.rmtree(target, ignore_errors=True)
        shutil.move(site.folder / "set", target)
    print(f"Stored release {VERSION} in {target}")


if __name__ == "__main__":
    main()
