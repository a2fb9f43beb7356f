"""Where each state of a machine goes."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from threading import Lock

from grader.notation.diagram.graph import Graph, graph_of
from grader.notation.parsed import AnyMachine

Positions = Mapping[str, tuple[float, float]]
"""Centres, in pixels from the top left."""

MARGIN = 70.0

_GRAPHVIZ_STATES, _GRAPHVIZ_ARROWS = 80, 200
"""Graphviz takes more than linear time, and cannot be interrupted."""

_GRAPHVIZ = Lock()
"""It keeps global state."""

_CHARACTER, _LINE = 7, 16


def layout(machine: AnyMachine, drawn: Positions | None = None) -> dict[str, tuple[float, float]]:
    """The position of each state: as drawn, if all were, and otherwise from left to right with room for the labels.

    A machine too large for Graphviz gets one column for each distance from the start. So does every machine where
    Graphviz cannot be loaded.
    """
    if drawn and all(state in drawn for state in machine.states):
        return {state: drawn[state] for state in machine.states}
    graph = graph_of(machine)
    small = len(graph.captions) <= _GRAPHVIZ_STATES and len(graph.arrows) <= _GRAPHVIZ_ARROWS
    places = _by_graphviz(graph) if small and _has_graphviz() else _in_columns(graph)
    left, top = (min(axis) for axis in zip(*places.values(), strict=True))
    return {
        state: (round(places[state][0] - left) + MARGIN, round(places[state][1] - top) + MARGIN)
        for state in machine.states
    }


@cache
def _has_graphviz() -> bool:
    """Whether Graphviz loads. On Linux it needs system libraries that a minimal server lacks, such as X11's."""
    try:
        import_module("pygraphviz")
    except ImportError:
        return False
    return True


def _by_graphviz(graph: Graph) -> Positions:
    """Graphviz's positions. It is told only sizes, so no user's text reaches it and no font changes the result."""
    import pygraphviz

    numbers = {state: str(number) for number, state in enumerate(dict.fromkeys((graph.start, *graph.captions)))}
    with _GRAPHVIZ:
        drawing = pygraphviz.AGraph(directed=True, strict=False, rankdir="LR", nodesep="0.7", ranksep="0.5")
        for state, number in numbers.items():
            inches = max(0.6, min(len(graph.captions[state]), 30) * _CHARACTER / 72)
            drawing.add_node(number, label="", shape="circle", fixedsize="true", width=f"{inches:.2f}")
        for (source, target), lines in graph.arrows.items():
            width, height = min(max(map(len, lines)), 60) * _CHARACTER, min(len(lines), 30) * _LINE
            box = f'<<TABLE FIXEDSIZE="TRUE" WIDTH="{width + 16}" HEIGHT="{height}"><TR><TD></TD></TR></TABLE>>'
            drawing.add_edge(numbers[source], numbers[target], label=box)
        drawing.layout(prog="dot")
        points = {state: drawing.get_node(number).attr["pos"].split(",") for state, number in numbers.items()}
        drawing.close()
    return {state: (float(x), -float(y)) for state, (x, y) in points.items()}


def _in_columns(graph: Graph) -> Positions:
    targets = defaultdict(list)
    for source, target in graph.arrows:
        targets[source].append(target)
    columns: dict[str, int] = {}
    for root in (graph.start, *graph.captions):
        pending = [] if root in columns else [root]
        columns.setdefault(root, 0)
        for state in pending:
            for target in targets[state]:
                if target not in columns:
                    columns[target] = columns[state] + 1
                    pending.append(target)
    rows: Counter[int] = Counter()
    places = {}
    for state, column in columns.items():
        places[state] = (column * 180.0, rows[column] * 120.0)
        rows[column] += 1
    return places
