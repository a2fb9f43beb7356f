"""Submissions through every fault, with each result held against `grader check`: `python -m benchmarks.faults`."""

import argparse
import asyncio
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from benchmarks.load.answers import EXAM, Answer, Mix, draw, problems_of
from benchmarks.load.auditing import discrepancies
from benchmarks.load.installation import BACKENDS, Installation, installed
from benchmarks.load.mishaps import OF_PROCESSES, OF_SERVERS
from benchmarks.load.students import Students, one_each
from benchmarks.timing import print_table
from tests.service.classroom import SLOW

MIX: Mix = {kind: (share, EXAM[kind][1]) for kind, share in zip(EXAM, (0.92, 0.06, 0.02), strict=True)}
STUDENTS_A_SECOND = 25
_LABORIOUS = "palindromes"


class Report(NamedTuple):
    acknowledged: int
    sent_again: int
    """Students whose request failed, and who sent it again under its idempotency key."""
    taken_back: int
    """Jobs whose lease ran out."""
    too_late: int
    """Results that were dropped, since the job had gone to another."""
    discrepancies: list[str]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--submissions", type=int, default=2_000)
    parser.add_argument("--backend", choices=BACKENDS, action="append")
    options, rows, sound = parser.parse_args(), [], True
    for backend in options.backend or BACKENDS:
        with installed(backend, workers=2) as installation:
            *counts, found = endure(installation, MIX, options.submissions)
        print(*found, sep="\n", end="")
        rows.append((backend, *(f"{count:,}" for count in counts), len(found)))
        sound &= not found
    header = ("backend", "acknowledged", "sent again", "jobs taken back", "late results dropped", "discrepancies")
    print_table("Through every fault", header, rows)
    return 0 if sound else 1


def endure(installation: Installation, mix: Mix, number: int, a_second: float = STUDENTS_A_SECOND) -> Report:
    """The students come in one wave for each fault, and each has a single attempt. It takes two workers."""
    installation.set_exam(sorted({*problems_of(mix), _LABORIOUS}), attempt_limit=1)
    mishaps = OF_PROCESSES | (OF_SERVERS if installation.postgres else {})
    students, sendings = Students(installation.site.url, installation.room.path), []
    answers = draw(mix, number - len(mishaps))
    for index, (name, mishap) in enumerate(mishaps.items()):
        print(name, file=sys.stderr)
        wave = answers[index :: len(mishaps)]
        wave.insert(len(wave) // 10, Answer("slow", _LABORIOUS, f"{SLOW}\n// wave {index}"))  # something to interrupt
        arriving = one_each(wave, installation.enrol(len(wave)))
        with ThreadPoolExecutor(1) as pool:
            striking = pool.submit(mishap, installation)
            asyncio.run(students.arrive(arriving, len(wave) / a_second, persist=True))
            striking.result()
        sendings += arriving
    installation.drain()
    logs = "".join(worker.output for worker in installation.workers)
    return Report(
        sum(each.id is not None for each in sendings),
        sum(each.retries > 0 for each in sendings),
        logs.count("failure=lost"),
        logs.count("job done too late"),
        list(discrepancies(installation, sendings)),
    )


if __name__ == "__main__":
    sys.exit(main())
