"""CPU time, peak memory and verdict of answers that explode: `python -m benchmarks.explosions [PART OF A NAME]...`.

Each is graded, reference and all, in a process of its own. Refusals come first, in a process as `grader check` has it;
the others have the compiled loops loaded, as in a worker. The exit code is 1 if a verdict is not honest. Linux only.
"""

import multiprocessing
import resource
import sys
import time
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor

from benchmarks.timing import print_table, show_seconds
from grader.grading.grade import grade, warm
from grader.grading.verify import load_verified
from grader.service.settings import Settings
from tests.grading.answers.explosive import EXPLOSIONS, REFUSALS, Case


def measure(case: Case) -> tuple[list[str], bool]:
    """Under a worker's limits."""
    settings = Settings()
    resource.setrlimit(resource.RLIMIT_DATA, (settings.memory_limit_mb * 2**20,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (round(settings.time_limit),) * 2)
    started = time.process_time()
    result = grade(load_verified(case.problem), case.answer)
    seconds, kilobytes = time.process_time() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    depth = None if result.checked_length is None else f"to length {result.checked_length}"
    cause = result.messages[0].code if result.verdict in ("invalid", "error") else None
    verdict = ", ".join(filter(None, (result.verdict, result.certainty, depth, cause)))
    honest = result.verdict in case.honest
    return [
        show_seconds(seconds),
        f"{kilobytes / 1024:.0f} MB",
        verdict if honest else f"NOT HONEST: {verdict}",
    ], honest


def report(title: str, cases: Mapping[str, Case]) -> bool:
    rows, all_honest = [], True
    for name, case in cases.items():
        if any(part in name for part in sys.argv[1:] or [""]):
            with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as process:
                measured = process.submit(measure, case)
                cells, honest = (["", "", repr(fault)], False) if (fault := measured.exception()) else measured.result()
            print(name, *cells, sep="; ", file=sys.stderr)
            rows.append([name, *cells])
            all_honest &= honest
    print_table(title, ["answer", "CPU time", "peak memory", "verdict"], rows)
    return all_honest


def main() -> int:
    refused = report("Refusals", REFUSALS)
    warm()
    return 0 if report("Answers that explode", EXPLOSIONS) and refused else 1


if __name__ == "__main__":
    sys.exit(main())
