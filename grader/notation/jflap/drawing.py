"""The states and arrows of a machine, from either of JFLAP's layouts, before its labels are given a meaning."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import isfinite
from typing import TypeVar

from grader.messages import Message
from grader.notation import limits
from grader.notation.expansion import Names
from grader.notation.jflap.document import Element
from grader.notation.lexicon import excerpt

Position = tuple[float, float]
Found = TypeVar("Found")


@dataclass(frozen=True, eq=False)
class State:
    name: str
    """Differs from all others in its drawing."""
    final: bool
    position: Position | None
    element: Element


@dataclass(frozen=True, eq=False)
class Arc:
    source: State
    target: State
    element: Element

    @property
    def name(self) -> str:
        return f"{self.source.name} → {self.target.name}"


@dataclass(frozen=True)
class Drawing:
    states: tuple[State, ...]
    start: State
    arcs: tuple[Arc, ...]
    notes: tuple[Message, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(state.name for state in self.states)

    @property
    def finals(self) -> frozenset[str]:
        return frozenset(state.name for state in self.states if state.final)

    @property
    def positions(self) -> dict[str, Position]:
        return {state.name: state.position for state in self.states if state.position}


def drawing_7(holder: Element, block: str | None = None) -> Drawing:
    """The machine whose states and transitions are the children of `holder`: a file's, or a building block's."""
    elements = _by_id(holder.all("state", "block"), lambda element: element.attributes.get("id", ""))
    names, notes = _names({key: element.attributes.get("name", "") for key, element in elements.items()}, holder)
    states = {
        key: State(names[key], element.first("final") is not None, _position(element), element)
        for key, element in elements.items()
    }
    initial = [key for key, element in elements.items() if element.first("initial")]
    if not initial:
        raise holder.error(Message.of("jflap-no-start.block", block=block) if block else _no_start(states))
    start = states[max(initial, key=lambda key: (len(key), key))]
    if len(initial) > 1:
        shown = [names[key] for key in initial[:10]]
        notes.append(start.element.place(Message.of("jflap-several-starts", states=shown, start=start.name)))
    arcs = (
        Arc(_find(states, arc.text_of("from"), arc), _find(states, arc.text_of("to"), arc), arc)
        for arc in holder.all("transition")
    )
    return Drawing(tuple(states.values()), start, tuple(arcs), tuple(notes))


def drawing_8(machine: Element, root: Element) -> Drawing:
    def find(element: Element, tag: str) -> State:
        return _find(states, (element.first(tag) or element).text_of("id"), element)

    elements = _by_id(part(machine, "state_set").all("state"), lambda element: element.text_of("id"))
    names, notes = _names({key: element.text_of("name") for key, element in elements.items()}, machine)
    finals = {_find(elements, final.text_of("id"), final) for final in part(machine, "final_states").all("state")}
    points = (element for element in root.descendants() if element.tag == "state_point")
    positions = {_key(point.text_of("state")): _position(point.first("point") or point) for point in points}
    states = {
        key: State(names[key], element in finals, positions.get(key), element) for key, element in elements.items()
    }
    start = part(machine, "start_state")
    if not start.first("state"):
        raise start.error(_no_start(states))
    transitions = part(machine, "transition_set").all("fsa_trans", "transition")
    arcs = tuple(Arc(find(arc, "from"), find(arc, "to"), arc) for arc in transitions)
    return Drawing(tuple(states.values()), find(start, "state"), arcs, tuple(notes))


def kind_8(element: Element) -> str:
    return element.attributes.get("type", "").strip().lower()


def part(holder: Element, kind: str) -> Element:
    """JFLAP 8's `<structure type="KIND">`; an empty one where the file has none."""
    found = (child for child in holder.all("structure") if kind_8(child) == kind)
    return next(found, Element("structure", {}, holder.line, holder.column))


def _key(identifier: str) -> str:
    """An id in one spelling: ` 07` is `7`. Ids stay text, since a file may hold one of any length."""
    key = identifier.strip()
    return key.lstrip("0") or key[:1]


def _by_id(elements: list[Element], identifier: Callable[[Element], str]) -> dict[str, Element]:
    limits.check(len(elements), limits.MAX_STATES, "states")
    found: dict[str, Element] = {}
    for element in elements:
        if not (key := _key(identifier(element))):
            raise element.error(Message.of("jflap-id.missing"))
        if found.setdefault(key, element) is not element:
            raise element.error(Message.of("jflap-id.repeated", id=excerpt(key)))
    return found


def _find(states: Mapping[str, Found], identifier: str, element: Element) -> Found:
    if (state := states.get(_key(identifier))) is None:
        raise element.error(Message.of("jflap-id.unknown", id=excerpt(identifier)))
    return state


def _names(given: Mapping[str, str], holder: Element) -> tuple[dict[str, str], list[Message]]:
    """A distinct name for each id, and a note if one changed. Of several equal names, the first is kept."""
    wanted = {key: excerpt(name.replace('"', "''"), 80) or f"q{key[:20]}" for key, name in given.items()}
    first = {name: key for key, name in reversed(wanted.items())}
    fresh = Names(first)
    names = {key: name if first[name] == key else fresh.fresh(name) for key, name in wanted.items()}
    renamed = [key for key in names if names[key] != wanted[key]][:1]
    return names, [holder.place(Message.of("jflap-same-name", name=wanted[key], new=names[key])) for key in renamed]


def _no_start(states: Mapping[str, State]) -> Message:
    return Message.of("jflap-no-start.machine") if states else Message.of("jflap-empty.machine")


def _position(element: Element) -> Position | None:
    try:
        x, y = float(element.text_of("x")), float(element.text_of("y"))
    except ValueError:
        return None
    return (x, y) if isfinite(x + y) and max(abs(x), abs(y)) < 1e6 else None
