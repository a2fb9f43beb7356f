"""Reachability and strongly connected components in directed graphs."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)
Successors = Sequence[Iterable[int]]
"""A graph on the vertices 0, 1, 2, …, given as the successors of each."""


def reachable(
    successors: Sequence[Iterable[Vertex]] | Mapping[Vertex, Iterable[Vertex]], sources: Iterable[Vertex]
) -> dict[Vertex, Vertex | None]:
    """Each vertex reached, with the one before it on a shortest path.

    They come in breadth-first order. Drawn variants rest on that order, so it must not change.
    """
    before: dict[Any, Vertex | None] = dict.fromkeys(sources)
    queue = list(before)
    for vertex in queue:
        for successor in successors[vertex]:
            if successor not in before:
                before[successor] = vertex
                queue.append(successor)
    return before


def path_to(end: Vertex, before: Mapping[Vertex, Vertex | None]) -> list[Vertex]:
    """The vertices by which a search came to `end`, from its source on."""
    path = [end]
    while (previous := before[path[-1]]) is not None:
        path.append(previous)
    return path[::-1]


def reachable_along(sources: Iterable[Vertex], arrows: Iterable[tuple[Vertex, Vertex]]) -> set[Vertex]:
    """The vertices reached in a graph that is given as its arrows."""
    successors = defaultdict(list)
    for source, target in arrows:
        successors[source].append(target)
    return set(reachable(successors, sources))


def components(successors: Successors) -> list[int]:
    """The number of each vertex's strongly connected component. No edge leads to a higher number.

    Tarjan's algorithm, with a stack of its own.
    """
    component = [-1] * len(successors)
    low = [0] * len(successors)
    unplaced: list[int] = []
    count = 0
    for root in range(len(successors)):
        if low[root]:
            continue
        unplaced.append(root)
        low[root] = 1
        path: list[tuple[int, int, Iterator[int]]] = [(root, 1, iter(successors[root]))]
        while path:
            vertex, place, rest = path[-1]
            for successor in rest:
                if not low[successor]:
                    unplaced.append(successor)
                    low[successor] = len(unplaced)
                    path.append((successor, len(unplaced), iter(successors[successor])))
                    break
                if component[successor] < 0:
                    low[vertex] = min(low[vertex], low[successor])
            else:
                path.pop()
                if low[vertex] == place:
                    while len(unplaced) >= place:
                        component[unplaced.pop()] = count
                    count += 1
                else:
                    parent = path[-1][0]
                    low[parent] = min(low[parent], low[vertex])
    return component
