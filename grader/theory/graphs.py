"""Directed graphs on the vertices 0, 1, 2, …, given as the successors of each."""

from collections.abc import Iterable, Iterator, Sequence

Successors = Sequence[Iterable[int]]


def reachable(successors: Successors, sources: Iterable[int]) -> dict[int, int | None]:
    """Breadth-first: each vertex reached, with the one before it on a shortest path."""
    before: dict[int, int | None] = dict.fromkeys(sources)
    queue = list(before)
    for vertex in queue:
        for successor in successors[vertex]:
            if successor not in before:
                before[successor] = vertex
                queue.append(successor)
    return before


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
