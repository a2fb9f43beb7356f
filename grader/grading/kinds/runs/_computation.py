"""What the runs of all machines share: the graph of configurations on one word, and the task that it poses."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from grader.grading.kinds.base.cells import Cell
from grader.grading.kinds.base.given import refusal
from grader.grading.kinds.base.pieces import Piece
from grader.grading.kinds.base.steps import MAX_NEEDED, Steps, sign_or_arrow
from grader.messages import Message
from grader.theory.budget import Budget

C = TypeVar("C", bound=Hashable)

_EXPLORED = 3_000
"""The most configurations that are explored.

Those beyond may still be reached and are checked move by move, but earn no partial credit.
"""


@dataclass(frozen=True)
class Computation(Generic[C]):
    start: C
    moves: Callable[[C, Budget], Sequence[C]]
    accepts: Callable[[C], bool]
    differs: Callable[[C, C, C], Message]
    """Says which part of the student's configuration is wrong, given the one before and the nearest right one."""


@dataclass
class _RunGraph(Generic[C]):
    parents: dict[C, C | None]
    """The parent of each configuration found, breadth first."""
    children: dict[C, Sequence[C]] = field(default_factory=dict)

    def path_to(self, last: C) -> list[C]:
        path = [last]
        while (parent := self.parents[path[-1]]) is not None:
            path.append(parent)
        return path[::-1]

    def distances_to(self, goals: Sequence[C]) -> dict[C, int]:
        sources = defaultdict(list)
        for source, targets in self.children.items():
            for target in targets:
                sources[target].append(source)
        distances, queue = dict.fromkeys(goals, 0), list(goals)
        for here in queue:
            for source in sources[here]:
                if source not in distances:
                    distances[source] = distances[here] + 1
                    queue.append(source)
        return distances


def _explore(computation: Computation[C], budget: Budget) -> _RunGraph[C]:
    graph: _RunGraph[C] = _RunGraph({computation.start: None})
    queue = [(computation.start, 0)]
    for here, depth in queue:
        if len(queue) > _EXPLORED or depth > 2 * MAX_NEEDED or budget.spent > budget.limit // 3:
            break
        graph.children[here] = computation.moves(here, budget)
        for target in graph.children[here]:
            if target not in graph.parents:
                graph.parents[target] = here
                queue.append((target, depth + 1))
    return graph


def whole_run(computation: Computation[C], cell: Cell[C], layout: str, budget: Budget) -> Steps[C]:
    """The task of giving a whole run: the only one if the machine has no choice, and otherwise any that accepts."""
    graph = _explore(computation, budget)
    forced = all(len(targets) < 2 for targets in graph.children.values())
    stuck = [here for here, targets in graph.children.items() if forced and not targets]
    goals = [here for here in graph.parents if computation.accepts(here) or here in stuck]
    if not goals:
        endless = forced or len(graph.children) < len(graph.parents)
        why = Message.of("problem-given.endless", most=MAX_NEEDED) if endless else Message.of("problem-given.rejected")
        raise refusal("word", why)
    distances = graph.distances_to(goals)
    hopeful = graph.distances_to([*goals, *(here for here in graph.parents if here not in graph.children)])

    def follows(before: C, after: C, budget: Budget) -> Message | None:
        doomed = after in graph.children and after not in hopeful
        return _move_fault(computation, before, after, budget) or (Message.of("wrong-move.doomed") if doomed else None)

    def unfinished(steps: Sequence[C], budget: Budget) -> Message | None:
        if computation.accepts(steps[-1]) or steps[-1] in stuck:
            return None
        return Message.of("wrong-move.goes-on") if forced else Message.of("wrong-move.not-accepting")

    whole = max(1, distances[computation.start])
    return Steps(
        Message.of("prompt.run.whole", layout=layout) if forced else Message.of("prompt.run.accepting", layout=layout),
        cell,
        graph.path_to(goals[0]),
        follows,
        unfinished,
        lambda step: 1 - distances.get(step, whole) / whole,
        parted_by=sign_or_arrow(cell.symbols),
    )


def first_moves(computation: Computation[C], cell: Cell[C], layout: str, moves: int, budget: Budget) -> Steps[C]:
    worked = [computation.start]
    while len(worked) <= moves:
        if len(targets := computation.moves(worked[-1], budget)) != 1:
            raise refusal("moves", Message.of("problem-given.no-one-move", count=len(worked) - 1))
        worked += targets
    return Steps(
        Message.of("prompt.run.beginning", layout=layout, count=moves),
        cell,
        worked,
        lambda before, after, budget: _move_fault(computation, before, after, budget),
        lambda steps, _: Message.of("wrong-move.goes-on") if len(steps) < len(worked) else None,
        parted_by=sign_or_arrow(cell.symbols),
    )


def _move_fault(computation: Computation[Any], before: Any, after: Any, budget: Budget) -> Message | None:
    """Why one configuration does not follow from another, if so.

    A configuration is a tuple, and the move meant is taken to be the one that agrees in most parts.
    """
    targets = computation.moves(before, budget)
    if after in targets:
        return None
    if not targets:
        return Message.of("wrong-move.stopped")
    if after == before:
        return Message.of("wrong-move.same")
    nearest = max(targets, key=lambda target: sum(a == b for a, b in zip(target, after, strict=True)))
    return computation.differs(before, nearest, after)


def parts_of(text: str) -> list[Piece]:
    """The parts of `(a, b, c)`, in any brackets or none. Without commas, spaces separate them."""
    whole = Piece(text, 1, 1)
    if text[0] + text[-1] in ("()", "[]", "⟨⟩", "<>", "〈〉"):
        whole = whole.part(1, -1)
    parts = whole.split("[,;]")
    return parts if len(parts) > 1 else whole.split(r"\s+")
