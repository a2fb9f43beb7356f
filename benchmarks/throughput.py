"""Submissions a second, beside a bare FastAPI + Celery + one-row service: `python -m benchmarks.throughput`."""

import argparse
import sys
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import psycopg

from benchmarks.load.answers import SMALL, problems_of
from benchmarks.load.bursts import Burst, burst, burst_on, middle
from benchmarks.load.installation import EMBEDDED, FULL, PROCESSES, Installation, cpu_seconds, installed
from benchmarks.load.students import Students
from benchmarks.timing import print_table
from tests.service.programs import eventually, free_port

BARE = "bare FastAPI + Celery"
_MODULE = "benchmarks.load.bare"
_WARM_UP = 200


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--submissions", type=int, default=1_000, help="in each round")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    with ExitStack() as cleanup:
        full, embedded = (cleanup.enter_context(installed(backend)) for backend in (FULL, EMBEDDED))
        services = {BARE: _bare_beside(full, cleanup)}
        for name, installation in {FULL: full, EMBEDDED: embedded}.items():
            installation.set_exam(problems_of(SMALL))
            services[name] = partial(burst_on, installation, installation.enrol(options.submissions))
        for run in services.values():
            run(_WARM_UP)
        rounds = [{name: run(options.submissions) for name, run in services.items()} for _ in range(options.rounds)]
    found = {name: middle([each[name] for each in rounds]) for name in services}
    rows = [
        (name, f"{each.a_second:.0f}", f"{each.a_second / found[BARE].a_second:.2f}", each.cost)
        for name, each in found.items()
    ]
    title = f"{options.submissions:,} small distinct answers, median of {options.rounds} rounds taken in turn"
    print_table(title, ("service", "a second", "of the baseline", "CPU a submission"), rows)
    return 0 if found[FULL].a_second >= found[BARE].a_second / 2 else 1


def _bare_beside(full: Installation, cleanup: ExitStack) -> Callable[[int], Burst]:
    """On the same PostgreSQL and Redis, with as many processes."""
    site, database, port = full.site, full.postgres.new_database(), str(free_port())
    env = {
        "BARE_DATABASE": database.replace("://", "+psycopg://"),
        "BARE_BROKER": site.redis.url.removesuffix("0") + "1",
        "PYTHONPATH": str(Path(__file__).parent.parent),
    }
    site.run("python", "-m", _MODULE, **env).check_returncode()
    web = site.start("uvicorn", f"{_MODULE}:web", "--port", port, "--no-access-log", **env)
    worker = site.start("celery", "-A", f"{_MODULE}:queue", "worker", "--concurrency", PROCESSES, **env)
    web.wait_to_print("Uvicorn running")
    db = cleanup.enter_context(psycopg.connect(database, autocommit=True))

    def drain() -> None:
        eventually(lambda: not db.execute("SELECT 1 FROM rows WHERE verdict IS NULL").fetchone(), "the baseline", 900)

    spent = partial(cpu_seconds, {"web": web.popen.pid, "worker": worker.popen.pid, "PostgreSQL": full.postgres.pid})
    return lambda number: burst(Students(f"http://127.0.0.1:{port}", ""), [""], number, drain, spent)


if __name__ == "__main__":
    sys.exit(main())
