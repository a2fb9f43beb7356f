"""Timing and tables for the benchmarks. All times are CPU time, so that other load on the machine counts little."""

import time
from collections.abc import Callable, Sequence


def cpu_seconds(job: Callable[[], object], *, rounds: int = 5, at_least: float = 0.05) -> float:
    """The time of one call, in the best of `rounds`. A round repeats the call until `at_least` seconds have passed."""
    return min(_round(job, at_least) for _ in range(rounds))


def side_by_side(
    ours: Callable[[], object], peer: Callable[[], object], *, rounds: int = 5, at_least: float = 0.05
) -> tuple[float, float]:
    """`cpu_seconds` of two jobs, with their rounds taken in turn, so that a slow spell falls on both."""
    times = [(_round(ours, at_least), _round(peer, at_least)) for _ in range(rounds)]
    return min(first for first, _ in times), min(second for _, second in times)


def show_seconds(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{seconds * scale:.{0 if seconds * scale >= 100 else 1}f} {unit}"


def show_ratio(ratio: float) -> str:
    return f"{ratio:,.{0 if ratio >= 10 else 1}f}×"


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """In Markdown, ready for the docs."""
    lines = [[str(cell).replace("|", "\\|") for cell in row] for row in (header, *rows)]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    print(f"\n{title}\n")
    for line in lines:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)) + " |")


def _round(job: Callable[[], object], at_least: float) -> float:
    """Calls go in doubling batches, since reading the clock can cost as much as a short job."""
    calls, start = 0, time.process_time()
    while True:
        batch = max(1, calls)
        for _ in range(batch):
            job()
        calls += batch
        if (spent := time.process_time() - start) >= at_least:
            return spent / calls
