"""Small distinct answers, sent as fast as they are taken and timed until the last result is stored."""

import asyncio
import time
from collections.abc import Callable, Sequence
from itertools import cycle, islice
from typing import NamedTuple

from benchmarks.load.answers import SMALL, draw
from benchmarks.load.installation import Installation
from benchmarks.load.students import Students, one_each

CONNECTIONS = 16


class Burst(NamedTuple):
    a_second: float
    cpu_ms: dict[str, float]
    """For one submission, by part."""

    @property
    def cost(self) -> str:
        parts = ", ".join(f"{part} {ms:.1f}" for part, ms in self.cpu_ms.items())
        return f"{sum(self.cpu_ms.values()):.1f} ms" + (f" ({parts})" if len(self.cpu_ms) > 1 else "")


def burst(
    students: Students,
    tokens: Sequence[str],
    number: int,
    drain: Callable[[], object],
    cpu_seconds: Callable[[], dict[str, float]],
) -> Burst:
    sendings = one_each(draw(SMALL, number), list(islice(cycle(tokens), number)))
    before, start = cpu_seconds(), time.monotonic()
    asyncio.run(students.press(sendings, CONNECTIONS))
    drain()
    seconds = time.monotonic() - start
    if refused := {each.status for each in sendings} - {202}:
        raise RuntimeError(f"answers were refused with {refused}")
    return Burst(
        number / seconds, {part: 1000 * (spent - before[part]) / number for part, spent in cpu_seconds().items()}
    )


def burst_on(installation: Installation, tokens: Sequence[str], number: int) -> Burst:
    students = Students(installation.site.url, installation.room.path)
    return burst(students, tokens, number, installation.drain, installation.cpu_seconds)


def middle(bursts: Sequence[Burst]) -> Burst:
    return sorted(bursts, key=lambda each: each.a_second)[len(bursts) // 2]
