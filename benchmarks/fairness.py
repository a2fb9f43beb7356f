"""What students wait for while someone else loads the service: `python -m benchmarks.fairness`."""

import argparse
import asyncio
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarks.load.answers import SMALL, Mix, draw, path_of, problems_of
from benchmarks.load.installation import BACKENDS, Installation, installed
from benchmarks.load.students import ACCEPTANCE_SECONDS, VERDICT_SECONDS, Sending, Students, one_each, percentile
from benchmarks.timing import print_table, show_seconds
from tests.service.classroom import ok
from tests.uploads.zips import zipped

PROBLEM = "from-a-to-b"
ONE_PROBLEM: Mix = {"regular": (1, (PROBLEM,))}
FLOODING_CONNECTIONS = 64
_QUIET_SECONDS = 5


def undisturbed(installation: Installation, size: int) -> None:
    time.sleep(_QUIET_SECONDS)


def flood(installation: Installation, size: int) -> None:
    """On the others' lane."""
    sendings = one_each(draw(ONE_PROBLEM, size), installation.enrol(1) * size)
    asyncio.run(Students(installation.site.url, installation.room.path).press(sendings, FLOODING_CONNECTIONS))
    if refused := {each.status for each in sendings} - {202}:
        raise RuntimeError(f"the flood was refused with {refused}")
    installation.drain()


def regrade(installation: Installation, size: int) -> None:
    """Of the flood's answers, from publishing the new version to applying the results."""
    teacher, path = installation.room.teacher, installation.room.path
    installation.publish(PROBLEM, "partial = true\n" + path_of(PROBLEM).read_text())
    address = f"{path}/regrades/{ok(teacher.post(f'{path}/problems/{PROBLEM}/regrades'), 202)['id']}"
    while ok(teacher.get(address))["status"] == "grading":
        time.sleep(1)
    ok(teacher.post(f"{address}/apply"))


def upload(installation: Installation, size: int) -> None:
    archive = zipped({f"student{index}.txt": each.text for index, each in enumerate(draw(ONE_PROBLEM, size))})
    room = installation.room
    ok(room.teacher.post(f"{room.path}/uploads", files={"file": ("hw.zip", archive)}, data={"problem": PROBLEM}), 202)
    installation.drain()


LOADS = {"nothing": undisturbed, "one student's flood": flood, "a regrade": regrade, "a zip upload": upload}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=1_500, help="answers in the flood, the regrade and the zip")
    parser.add_argument("--rate", type=int, default=20, help="other students a second")
    parser.add_argument("--backend", choices=BACKENDS, action="append")
    options = parser.parse_args()
    held = [_holds(backend, options.size, options.rate) for backend in options.backend or BACKENDS]
    return 0 if all(held) else 1


def _holds(backend: str, size: int, rate: int) -> bool:
    rows, held = [], True
    with installed(backend) as installation:
        installation.set_exam(problems_of(SMALL), attempt_limit=size)
        for name, load in LOADS.items():
            others = _others_during(partial(load, installation, size), installation, rate)
            accepted, graded = [each.accepted_after for each in others], [each.graded_after for each in others]
            times = percentile(accepted, 0.99), percentile(graded, 0.5), percentile(graded, 0.95), max(graded)
            rows.append((name, len(others), *map(show_seconds, times)))
            held &= times[0] < ACCEPTANCE_SECONDS and times[2] < VERDICT_SECONDS
    header = ("beside", "students", "acceptance, p99", "verdict, median", "verdict, p95", "verdict, worst")
    print_table(f"{backend}: {rate} students a second, beside {size:,} answers or more", header, rows)
    return held


def _others_during(load: Callable[[], None], installation: Installation, rate: int) -> list[Sending]:
    """Those who arrived from the load's start to its end."""
    most = 120 * rate
    sendings = one_each(draw(SMALL, most), installation.enrol(most))
    students = Students(installation.site.url, installation.room.path)
    with ThreadPoolExecutor(1) as pool:
        loading = pool.submit(load)
        asyncio.run(students.arrive(sendings, most / rate, until=loading.done))
        loading.result()
    return [each for each in sendings if each.due]


if __name__ == "__main__":
    sys.exit(main())
