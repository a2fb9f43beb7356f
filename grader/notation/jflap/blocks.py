"""Building blocks: the machine inside each one, and one flat list of the states in which a run can be."""

import re
from collections import ChainMap, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from grader.messages import Message
from grader.notation import limits
from grader.notation.expansion import ExpansionBudget
from grader.notation.jflap.document import Element
from grader.notation.jflap.drawing import Arc, Drawing, State, drawing_7
from grader.notation.jflap.tape_rules import Rule
from grader.notation.lexicon import excerpt

_PLAIN_STATE = re.compile(r"(Machine\d*)?")


@dataclass(frozen=True, eq=False)
class Block:
    """A machine, read once however often it is used."""

    drawing: Drawing
    rules: dict[State, list[Rule]]
    inner: dict[State, "Block"]
    size: int
    """Its states, and those of every copy of a block inside it."""
    depth: int


@dataclass(eq=False)
class Place:
    """A state of one copy of a block."""

    name: str
    state: State
    rules: list[Rule]
    siblings: dict[State, "Place"] = field(repr=False)
    parent: "Place | None"
    first: "Place | None" = None
    """Of a block, its initial state."""

    @property
    def accepts(self) -> bool:
        return self.parent is None and self.state.final

    @property
    def entry(self) -> "Place":
        """Where a run that arrives here goes on. A final block accepts without running."""
        return self.first.entry if self.first and not self.accepts else self

    def choices(self) -> list[tuple[Rule, "Place"]]:
        """Rules with their targets, in the order in which they are tried: its own, then those of the blocks around."""
        own = [(rule, self.siblings[rule.arc.target].entry) for rule in self.rules]
        return own + self.parent.choices() if self.parent else own


def read_blocks(drawing: Drawing, holder: Element, rule_of: Callable[[Arc], Rule]) -> list[Block]:
    """Every machine of the file that is used, the outermost last."""
    done: dict[Element, Block] = {}
    entered: list[Element] = []

    def read(drawing: Drawing, holder: Element, outer: ChainMap[str, Element]) -> Block:
        entered.append(holder)
        limits.check(len(entered), limits.MAX_DEPTH, "levels", holder.line, holder.column)
        scope = outer.new_child({child.tag: child for child in holder.children})
        inner = {}
        for state in drawing.states:
            if body := _body(state, scope):
                if body in entered:
                    raise state.element.error(Message.of("jflap-block.recursive", block=state.name))
                inner[state] = done.get(body) or read(drawing_7(body, state.name), body, scope)
        rules = defaultdict(list)
        for rule in sorted(map(rule_of, drawing.arcs), key=lambda rule: rule.tests[0].negated):
            rules[rule.arc.source].append(rule)
        size = len(drawing.states) + sum(block.size for block in inner.values())
        depth = 1 + max((block.depth for block in inner.values()), default=0)
        limits.check(size, limits.MAX_STATES, "block-states", holder.line, holder.column)
        limits.check(depth, limits.MAX_DEPTH, "levels", holder.line, holder.column)
        done[entered.pop()] = block = Block(drawing, rules, inner, size, depth)
        return block

    read(drawing, holder, ChainMap())
    return list(done.values())


def _body(state: State, scope: ChainMap[str, Element]) -> Element | None:
    """The machine inside a block, or None for a plain state. JFLAP 6.4 saves those as blocks with nothing inside."""
    tag = state.element.text_of("tag").strip()
    body = scope.get(tag) or scope.get(tag.replace(" ", "_"))
    if body is None and not _PLAIN_STATE.fullmatch(tag):
        raise state.element.error(Message.of("jflap-block.missing", block=state.name, tag=excerpt(tag)))
    body = body and (body.first("automaton") or body)
    return body if body and body.all("state", "block") else None


def flatten(top: Block, allowance: ExpansionBudget, *, enter: bool) -> tuple[Place, list[Place]]:
    """The start, and every place in which a run can rest. Unless blocks are entered, each is a plain state."""
    resting: list[Place] = []

    def copy(block: Block, parent: Place | None) -> Place:
        places: dict[State, Place] = {}
        allowance.spend(len(block.drawing.states))
        for state in block.drawing.states:
            name = f"{parent.name}.{state.name}"[-limits.MAX_NAME :] if parent else state.name
            places[state] = place = Place(name, state, block.rules.get(state, []), places, parent)
            if enter and state in block.inner and not place.accepts:
                place.first = copy(block.inner[state], place)
            else:
                resting.append(place)
        return places[block.drawing.start]

    return copy(top, None).entry, resting
