"""A machine as JSON for the editor to draw. Words are lists of symbols, so that the browser never splits one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from grader.notation.conventions import Conventions
from grader.notation.diagram import layout
from grader.notation.diagram.graph import Machine, doubly_circled
from grader.notation.parsed import Parsed
from grader.theory.contextfree.pda import Pda
from grader.theory.regular.transducer import Mealy, Moore
from grader.theory.regular.two_way import TwoWay
from grader.theory.turing.enumerator import Enumerator
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.stores import StoreMachine
from grader.theory.words import Word

MAX_STATES, MAX_EDGES = 150, 1500
"""The largest machine that is drawn. A larger one is shown as text only."""

_WIDER = 1.45
"""How much a layout is widened, since the editor's letters are wider than those that it leaves room for."""

_CANVAS_HEIGHT = 200
"""The height up to which a flat layout is stretched, twofold at most, so that opposite arrows have room to bend."""


def drawing_of(reading: Parsed, conventions: Conventions) -> dict[str, Any] | None:
    """The machine as the editor's JSON. None for what is no machine, or is too large to draw."""
    machine = reading.value
    if not isinstance(machine, Machine):
        return None
    edges = _edges(machine)
    if len(machine.states) > MAX_STATES or len(edges) > MAX_EDGES:
        return None
    by_hand = all(state in reading.positions for state in machine.states)
    places = layout(machine, reading.positions)
    heights = [y for _, y in places.values()]
    taller = max(1, min(2, _CANVAS_HEIGHT / (max(heights) - min(heights) or 1)))
    across, down = (1, 1) if by_hand else (_WIDER, taller)
    states = [
        {"name": name, "x": round(x * across), "y": round(y * down), **_marks(machine, name)}
        for name, (x, y) in places.items()
    ]
    settings = _settings(machine, conventions)
    return {"states": states, "start": machine.start, "edges": edges, "settings": settings, "by_hand": by_hand}


def _edges(machine: Machine) -> list[dict[str, Any]]:
    if isinstance(machine, Pda):
        return [move._asdict() for move in machine.transitions]
    if isinstance(machine, TuringMachine):
        return [rule._asdict() for rule in machine.transitions]
    if isinstance(machine, StoreMachine):
        return [_store_edge(*edge) for edge in machine.transitions]
    if isinstance(machine, Mealy | Moore | TwoWay):
        return [edge._asdict() | {"read": [edge.read]} for edge in machine.transitions]
    return [edge._asdict() for edge in machine.transitions]


def _store_edge(source: str, read: Word, pop: Sequence[Word], target: str, push: Sequence[Word]) -> dict[str, Any]:
    second = {"pop2": pop[1], "push2": push[1]} if pop[1:] else {}
    return {"source": source, "read": read, "pop": pop[0], "target": target, "push": push[0], **second}


def _marks(machine: Machine, state: str) -> dict[str, Any]:
    if isinstance(machine, Moore):
        return {"output": machine.outputs[machine.states.index(state)]}
    if isinstance(machine, Mealy):
        return {}
    rejecting = {"rejecting": state in machine.rejecting} if isinstance(machine, TuringMachine) else {}
    return {"accepting": state in doubly_circled(machine), **rejecting}


def _settings(machine: Machine, usual: Conventions) -> dict[str, Any]:
    """The machine's own settings, only where they depart from the conventions."""
    pairs: dict[str, tuple[Any, Any]] = {}
    if isinstance(machine, Enumerator):
        return _settings(replace(machine.machine, accept=usual.tm_accept, output=usual.tm_output), usual)
    if isinstance(machine, Pda | StoreMachine):
        stacks, loaded = (
            ((machine.start_stack,), False) if isinstance(machine, Pda) else (machine.stores, machine.loaded)
        )
        bottom = (usual.pda_start_stack,) if usual.pda_start_stack else ()
        pairs = {
            "stack": (stacks[0], None if loaded or stacks[0] != stacks[-1] else bottom),
            "stack2": (stacks[-1], stacks[0]),
            "loaded": (loaded, False),
            "marker": (machine.end_marker or usual.pda_end_marker, usual.pda_end_marker),
        }
    elif isinstance(machine, TuringMachine):
        pairs = {
            "tapes": (machine.tapes, 1),
            "blank": (machine.blank, usual.blank),
            "tape": (machine.tape, usual.tm_tape),
            "head": (machine.head, usual.tm_head),
            "acceptance": (machine.accept, usual.tm_accept),
            "output": (machine.output, usual.tm_output),
        }
    return {name: own for name, (own, preset) in pairs.items() if own != preset}
