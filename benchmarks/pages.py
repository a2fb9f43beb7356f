"""The heaviest pages of a large course, beside the same pages of a small one: `python -m benchmarks.pages`.

It starts a real server on SQLite and then on PostgreSQL, and times whole requests by the clock.
"""

import argparse
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

import httpx

from benchmarks.timing import print_table, show_ratio, show_seconds
from tests.service.classroom import Classroom
from tests.service.crowd import crowd
from tests.service.programs import Postgres
from tests.service.queries import busy_pages, queries_of
from tests.service.sites import Site

SMALL = {"students": 20, "submissions": 4_000}
ROUNDS = 5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=1_000)
    parser.add_argument("--submissions", type=int, default=200_000)
    large = vars(parser.parse_args())
    header = ("page", "queries, small", "queries, large", "time, small", "time, large", "large / small")
    for name in ("SQLite", "PostgreSQL"):
        with ExitStack() as cleanup:
            site = _site(name, cleanup)
            small_pages, large_pages = _measure(site, SMALL), _measure(site, large)
        rows = [
            (page, few, many, show_seconds(quick), show_seconds(slow), show_ratio(slow / quick))
            for (page, few, quick), (_, many, slow) in zip(small_pages, large_pages, strict=True)
        ]
        title = f"{name}: {large['students']:,} students and {large['submissions']:,} submissions, median of {ROUNDS}"
        print_table(title, header, rows)


def _site(name: str, cleanup: ExitStack) -> Site:
    settings = {}
    if name == "PostgreSQL":
        postgres = Postgres()
        cleanup.callback(postgres.remove)
        settings["database_url"] = postgres.new_database()
    site = Site(Path(cleanup.enter_context(tempfile.TemporaryDirectory())), **settings)
    cleanup.callback(site.close)
    site.serve("--workers", "1")
    site.wait_until_ready()
    return site


def _measure(site: Site, size: dict[str, int]) -> list[tuple[str, int, float]]:
    course = Classroom(site)
    crowd(course, **size, assignments=10, problems_each=5)
    if not site.database.is_sqlite:
        with site.database.writing() as db:
            db.connection().exec_driver_sql("ANALYZE")  # as autovacuum would have, during a real term
    pages = busy_pages(course)
    counts = queries_of(site, pages.values())
    return [
        (name, count, median(_seconds(person, site.url + address) for _ in range(ROUNDS)))
        for (name, (person, address)), count in zip(pages.items(), counts, strict=True)
    ]


def _seconds(person: httpx.Client, url: str) -> float:
    start = time.perf_counter()
    person.get(url).raise_for_status()
    return time.perf_counter() - start


if __name__ == "__main__":
    main()
