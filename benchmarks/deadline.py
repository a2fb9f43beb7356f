"""The minute before a deadline, in which every student hands in an answer: `python -m benchmarks.deadline`."""

import argparse
import asyncio
import sys
import time
from collections import Counter
from collections.abc import Sequence

from sqlalchemy import select

from benchmarks.load.answers import EXAM, draw, problems_of
from benchmarks.load.installation import BACKENDS, installed
from benchmarks.load.students import ACCEPTANCE_SECONDS, VERDICT_SECONDS, Students, one_each, percentile
from benchmarks.timing import print_table, show_seconds
from grader.submissions.tables import StoredResult

_SHARES = (0.5, 0.95, 0.99, 1)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=3_000)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--backend", choices=BACKENDS, action="append")
    options = parser.parse_args()
    held = [_holds(backend, options.students, options.seconds) for backend in options.backend or BACKENDS]
    return 0 if all(held) else 1


def _holds(backend: str, number: int, seconds: float) -> bool:
    with installed(backend) as installation:
        installation.set_exam(problems_of(EXAM))
        answers = draw(EXAM, number)
        sendings = one_each(answers, installation.enrol(len(answers)))
        start = time.monotonic()
        asyncio.run(Students(installation.site.url, installation.room.path).arrive(sendings, seconds))
        lasted = time.monotonic() - start
        with installation.site.database.reading() as db:
            stored = set(db.scalars(select(StoredResult.submission_id).where(StoredResult.is_current)))

    accepted = [each.accepted_after for each in sendings]
    graded = {kind: [each.graded_after for each in sendings if each.answer.kind == kind] for kind in EXAM}
    rows = [_row("acceptance", accepted), *(_row(f"verdict: {kind}", times) for kind, times in graded.items())]
    title = f"{backend}: {len(sendings):,} students in {seconds:.0f} s"
    print_table(title, ("time to", "answers", "median", "p95", "p99", "worst"), rows)
    refused = sum(each.status != 202 for each in sendings)
    lost = sum(each.status == 202 and (each.id not in stored or each.verdict in (None, "error")) for each in sendings)
    print(f"\nRefused: {refused}. Lost: {lost}. The last verdict came {lasted:.0f} s after the start.")
    print(f"Verdicts: {dict(Counter(each.verdict for each in sendings))}", flush=True)
    in_time = percentile(accepted, 0.99) < ACCEPTANCE_SECONDS and percentile(graded["regular"], 0.95) < VERDICT_SECONDS
    return in_time and not refused and not lost


def _row(name: str, times: Sequence[float]) -> tuple[object, ...]:
    return name, f"{len(times):,}", *(show_seconds(percentile(times, share)) for share in _SHARES)


if __name__ == "__main__":
    sys.exit(main())
