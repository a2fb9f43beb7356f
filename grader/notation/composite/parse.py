"""From the lines of a text to its machines."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from grader.messages import Message
from grader.notation import lexicon, limits
from grader.notation.composite.node import read_body
from grader.notation.composite.syntax import Arrow, Machine, Node, Token
from grader.notation.errors import NotationError
from grader.notation.lexicon import Line, excerpt, plain_name

_NODE = re.compile(r"\s*+(\w[\w']{0,59}+)\s*+:(?![:=])")
_MACHINE = re.compile(r"\s*+(?:machine|m[aá]quina)\s++([^\W\d][\w']{0,59}+)\s*+:?", re.I)
_END = re.compile(r"\s*(?:end|fin)", re.I)
_SCAN = re.compile(r"(?<!\S)[LR◁▷](?:@[0-9]+)?_(?:[^\w\s]|_|σ)")
_ACTIONS = re.compile(r"(?<!\S)(?:[LR◁▷](?:[_@^²³]\S*)?|[BC#]|S_[LR◁▷]|'[^']+')(?![^\s;])")
_TARGET = re.compile(rf"(?:{lexicon.ARROW.pattern})\s*([\w']+)[.0-9]*\s*$")
_RULE = re.compile(r"\S ?(?:->|→ ?[^\W\dLRB]) ?\w|\) ?=")
"""A plain rule after a label such as `R1:`. A node's arrows follow a semicolon."""
_BINDING = re.compile(r";\s*\\?\w+(?:@[0-9]+)?\s*:=")


@dataclass(frozen=True)
class Source:
    machines: dict[str, Machine]
    blank: Token | None
    """What a `blank:` line states."""


def is_composite(text: str) -> bool:
    """Whether the text is made of nodes. `start: R` may be a header too, so a node must show what it does."""
    try:
        lines = lexicon.lines(text)
    except NotationError:
        return False
    nodes = [(found[1], line.text[found.end() :]) for line in lines if (found := _NODE.match(line.text))]
    names = {name for name, _ in nodes}
    others = [line.text for line in lines if not _NODE.match(line.text) and not _END.fullmatch(line.text)]
    only_nodes = all(_MACHINE.fullmatch(line) or line.lstrip().startswith(";") for line in others)
    for name, body in nodes:
        actions, *arrows = body.split(";")
        if _RULE.search(actions[:200]):
            continue
        plain = lexicon.fold(name) not in lexicon.HEADERS
        targets = {found[1] for arrow in arrows if (found := _TARGET.search(arrow[-200:]))}
        if _SCAN.search(actions) or _BINDING.search(body) or targets & names:
            return True
        if ((only_nodes and (plain or len(nodes) == 1 or targets)) or (plain and targets)) and _ACTIONS.search(actions):
            return True
    return only_nodes and bool(nodes) and bool(others)


def parse(text: str, symbols: Collection[str]) -> Source:
    """Reads the machines. Each runs to the next, to `end` or, if its nodes are indented, to the first that is not."""
    machines = {"": Machine("")}
    machine, node, blank = machines[""], None, None
    margin, indented, size = 0, False, 0
    for line in lexicon.lines(text, symbols):
        indent = len(line.text) - len(line.text.lstrip())
        if opening := _MACHINE.fullmatch(line.text):
            if opening[1] in machines or opening[1] in ("L", "R"):
                raise line.error(Message.of("composite-repeated.machine", name=opening[1]), opening.start(1))
            machine = machines[opening[1]] = Machine(opening[1])
            node, margin = None, indent
        elif _END.fullmatch(line.text):
            machine, node = machines[""], None
        elif (header := lexicon.header(line.text)) and header.kind == "blank" and len(header.value.split()) == 1:
            blank = Token(lexicon.unquote(header.value) or header.value, True, line, header.start)
        elif line.text[indent] == ";" and node:
            arrows = read_body(line, indent, symbols)[1]
            node.arrows += arrows
            size += _size(arrows)
        else:
            if not machine.nodes:
                indented = indent > margin
            elif indented and indent <= margin:
                machine = machines[""]
            node = _node(line, machine, symbols)
            size += 1 + len(node.actions) + _size(node.arrows)
        limits.check(size, limits.MAX_COMPOSITE_PARTS, "composite-parts", line.number)
    _drop_title(machines)
    if not machines[""].nodes:
        del machines[""]
    if empty := next((name for name, machine in machines.items() if not machine.nodes), None):
        raise NotationError(Message.of("composite-empty", name=empty))
    return Source(machines, blank)


def _drop_title(machines: dict[str, Machine]) -> None:
    """Removes a title such as `Solution:`, which would be a first node that halts at once."""
    nodes = machines[""].nodes
    first = next(iter(nodes.values()), None)
    if first and not first.actions and not first.arrows and len(nodes) + len(machines) > 2:
        del nodes[first.name.text]


def _size(arrows: list[Arrow]) -> int:
    return sum(1 + sum(len(clause.items) for clause in arrow.clauses) for arrow in arrows)


def _node(line: Line, machine: Machine, symbols: Collection[str]) -> Node:
    found = _NODE.match(line.text)
    if not found:
        raise line.error(Message.of("composite-line", text=excerpt(line.text)))
    name = Token(plain_name(found[1]), False, line, found.start(1))
    if name.text in machine.nodes:
        raise name.error(Message.of("composite-repeated.node", name=name.text))
    node = machine.nodes[name.text] = Node(name, *read_body(line, found.end(), symbols))
    return node
