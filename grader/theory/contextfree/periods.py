"""The number of steps after which all the cycles of a graph are back in step with each other."""

from collections.abc import Hashable, Iterable
from math import gcd

from grader.theory.graphs import components


def periods(arrows: Iterable[tuple[Hashable, int, Hashable]]) -> set[int]:
    """For each strongly connected component, the greatest common divisor of the weights of its cycles, if not 0."""
    numbers: dict[Hashable, int] = {}
    edges = [(numbers.setdefault(s, len(numbers)), w, numbers.setdefault(t, len(numbers))) for s, w, t in arrows]
    leaving: list[list[tuple[int, int]]] = [[] for _ in numbers]
    for source, weight, target in edges:
        leaving[source].append((weight, target))
    component = components([[target for _, target in out] for out in leaving])
    distances: dict[int, int] = {}
    found = set()
    for root in (vertex for vertex in range(len(leaving)) if vertex not in distances):
        distances[root], queue, period = 0, [root], 0
        for source in queue:
            for weight, target in leaving[source]:
                if component[target] == component[root]:
                    if target not in distances:
                        distances[target] = distances[source] + weight
                        queue.append(target)
                    period = gcd(period, distances[source] + weight - distances[target])
        found.add(period)
    return found - {0}
