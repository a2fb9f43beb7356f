"""The cost of a submission, with some stored rows and with ten times as many: `python -m benchmarks.growth`."""

import argparse
import sys
from contextlib import ExitStack

from sqlalchemy import insert, literal, select, true, union_all

from benchmarks.load.answers import SMALL, problems_of
from benchmarks.load.bursts import burst_on, middle
from benchmarks.load.installation import BACKENDS, Installation, installed
from benchmarks.timing import print_table
from grader.submissions.tables import StoredCounterexample, StoredResult, Submission

EACH_STORED = 20
"""A student's submissions in the smaller database."""
ABOUT_THE_SAME = 1.25
_KEYS = {
    Submission: ("id", "idempotency_key", "answer_digest"),
    StoredResult: ("id", "submission_id", "reuse_key"),
    StoredCounterexample: ("id", "result_id"),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stored", type=int, default=10_000, help="submissions in the smaller database")
    parser.add_argument("--submissions", type=int, default=400, help="in each round")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--backend", choices=BACKENDS, action="append")
    options = parser.parse_args()
    sizes, rows, held = (options.stored, 10 * options.stored), [], True
    students = options.stored // EACH_STORED
    for backend in options.backend or BACKENDS:
        with ExitStack() as cleanup:
            installations = [cleanup.enter_context(installed(backend)) for _ in sizes]
            classes = [(each, _filled(each, size, students)) for each, size in zip(installations, sizes, strict=True)]
            rounds = [[burst_on(*each, options.submissions) for each in classes] for _ in range(options.rounds)]
        found = [middle(bursts) for bursts in zip(*rounds, strict=True)]
        for size, each in zip(sizes, found, strict=True):
            ratio = sum(each.cpu_ms.values()) / sum(found[0].cpu_ms.values())
            rows.append((backend, f"{size:,}", f"{each.a_second:.0f}", each.cost, f"{ratio:.2f}"))
            held &= ratio < ABOUT_THE_SAME
    title = f"{options.submissions:,} small distinct answers, median of {options.rounds} rounds taken in turn"
    print_table(title, ("backend", "stored", "a second", "CPU a submission", "of the smaller"), rows)
    return 0 if held else 1


def _filled(installation: Installation, size: int, students: int) -> list[str]:
    """Gives its students. Each hands in an answer, and those rows are copied: so each one's own history grows too."""
    installation.set_exam(problems_of(SMALL), attempt_limit=10_000)
    tokens = installation.enrol(students)
    burst_on(installation, tokens, students)
    database = installation.site.database
    marks = union_all(*(select(literal(f"-{copy}").label("mark")) for copy in range(1, size // students))).subquery()
    with database.writing() as db:
        for row, keys in _KEYS.items():
            table = row.__table__
            columns = [column + marks.c.mark if column.name in keys else column for column in table.columns]
            db.execute(
                insert(table).from_select(table.columns.keys(), select(*columns).join_from(table, marks, true()))
            )
    if not database.is_sqlite:
        with database.reading() as db:
            for chore in ("VACUUM ANALYZE", "CHECKPOINT"):  # as would have happened during a real term
                db.connection().exec_driver_sql(chore)
    return tokens


if __name__ == "__main__":
    sys.exit(main())
