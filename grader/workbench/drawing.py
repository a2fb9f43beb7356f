"""A machine as JSON for the editor to draw. Words are lists of symbols, so that the browser never splits one."""

from typing import Any, cast

from grader.models.lookup import model_named
from grader.notation.conventions import Conventions
from grader.notation.diagram.placement import layout
from grader.notation.parsed import AnyMachine, Parsed

MAX_STATES, MAX_EDGES = 150, 1500
"""The largest machine that is drawn. A larger one is shown as text only."""

_WIDER = 1.45
"""How much a layout is widened, since the editor's letters are wider than those that it leaves room for."""

_CANVAS_HEIGHT = 200
"""The height up to which a flat layout is stretched, twofold at most, so that opposite arrows have room to bend."""


def drawing_of(reading: Parsed, conventions: Conventions) -> dict[str, Any] | None:
    """The machine as the editor's JSON. None for what is no machine, or is too large to draw."""
    machine, parts = cast("AnyMachine", reading.value), model_named(reading.model).machine
    if parts is None:
        return None
    edges = [parts.transition_json(transition) for transition in machine.transitions]
    if len(machine.states) > MAX_STATES or len(edges) > MAX_EDGES:
        return None
    by_hand = all(state in reading.positions for state in machine.states)
    places = layout(machine, reading.positions)
    heights = [y for _, y in places.values()]
    taller = max(1, min(2, _CANVAS_HEIGHT / (max(heights) - min(heights) or 1)))
    across, down = (1, 1) if by_hand else (_WIDER, taller)
    states = [
        {"name": name, "x": round(x * across), "y": round(y * down), **parts.state_json(machine, name)}
        for name, (x, y) in places.items()
    ]
    settings = {name: own for name, (own, usual) in parts.settings(machine, conventions).items() if own != usual}
    return {"states": states, "start": machine.start, "edges": edges, "settings": settings, "by_hand": by_hand}
