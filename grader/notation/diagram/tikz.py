"""A LaTeX document with one TikZ picture."""

from collections.abc import Iterable
from math import atan2, degrees, hypot

from grader.notation.diagram.graph import Graph, graph_of, machine_of
from grader.notation.diagram.placement import Positions, layout
from grader.notation.diagram.tex import tex, tex_name
from grader.notation.parsed import ModelName, Value

_OPENING = r"""\documentclass[tikz,border=6pt]{standalone}
\usepackage{amssymb}
\usetikzlibrary{automata,arrows.meta}
\begin{document}
\begin{tikzpicture}[x=0.8pt, y=-0.8pt, ->, >={Stealth[round]}, auto, initial text=,
    every edge/.append style={nodes={align=center, font=\small}}]
"""
_CLOSING = "\\end{tikzpicture}\n\\end{document}\n"

_LARGEST = 6000
"""TeX cannot count past 16,383 points, so a larger picture is shrunk."""

_TIDY = 200_000
"""Arrows times states, up to which each arrow is steered clear of the rest."""

_CLEARANCE = 32
_SIDES = {"above": -90, "below": 90, "right": 0, "left": 180}


def to_tikz(model: ModelName, value: Value, *, positions: Positions | None = None) -> str:
    machine = machine_of(model, value)
    graph, places = graph_of(machine), layout(machine, positions)
    scale = min(1.0, _LARGEST / max(1.0, *(abs(axis) for place in places.values() for axis in place)))
    nodes = {state: f"n{number}" for number, state in enumerate(graph.captions)}
    lines = []
    for state, caption in graph.captions.items():
        style = ", ".join(["state", *["initial"] * (state == graph.start), *["accepting"] * (state in graph.accepting)])
        x, y = (axis * scale for axis in places[state])
        lines.append(f"\\node[{style}] ({nodes[state]}) at ({x:.0f}, {y:.0f}) {{{tex_name(caption)}}};")
    for (source, target), label in graph.arrows.items():
        if len(graph.arrows) * len(places) > _TIDY:
            way = "[loop above]" if source == target else "[bend left=15]"
        else:
            way = _loop(source, graph, places) if source == target else _bend(source, target, graph, places)
        text = r" \\ ".join(map(tex, label))
        lines.append(f"\\path ({nodes[source]}) edge{way} node {{{text}}} ({nodes[target]});")
    return _OPENING + "".join(f"  {line}\n" for line in lines) + _CLOSING


def _loop(state: str, graph: Graph, places: Positions) -> str:
    """The style of a state's loop, which goes on the first side that no other arrow comes near."""
    x, y = places[state]
    others = (places[end] for ends in graph.arrows if state in ends for end in ends if end != state)
    taken = [degrees(atan2(there[1] - y, there[0] - x)) for there in others] + [180.0] * (state == graph.start)

    def room(side: str) -> float:
        return min([60.0, *(abs((angle - _SIDES[side] + 180) % 360 - 180) for angle in taken)])

    return f"[loop {max(_SIDES, key=room)}]"


def _bend(source: str, target: str, graph: Graph, places: Positions) -> str:
    """The style of an arrow, which bends round a state that is in the way and away from the arrow that comes back."""
    others = (place for state, place in places.items() if state not in (source, target))
    if _is_blocked(places[source], places[target], others):
        return "[bend left=35]"
    return "[bend left=15]" if (target, source) in graph.arrows else ""


def _is_blocked(start: tuple[float, float], end: tuple[float, float], others: Iterable[tuple[float, float]]) -> bool:
    dx, dy = end[0] - start[0], end[1] - start[1]
    length = hypot(dx, dy)
    for x, y in others:
        along, across = (x - start[0]) * dx + (y - start[1]) * dy, (x - start[0]) * dy - (y - start[1]) * dx
        if 0 < along < length**2 and abs(across) < _CLEARANCE * length:
            return True
    return False
