"""The normal form that slices, parser and sampler work on: A -> a, A -> B and A -> BC, with no ε-rules.

Unit rules stay, in order and without cycles, so the form is linear in the size of the grammar however many of its
variables are nullable. It keeps ambiguity: a word has two derivations here just when it has two trees in the grammar.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from heapq import heappop, heappush

from grader.theory.budget import Budget
from grader.theory.contextfree.numbered import START, Numbered, numbered, productive, weight
from grader.theory.grammar import Grammar
from grader.theory.graphs import components, reachable_along
from grader.theory.words import Alphabet, Symbol

_FAR = 10**9
"""Lengths stop growing here, since a grammar's shortest word can be exponentially long."""


@dataclass(slots=True)
class Part:
    """A variable of the normal form: a terminal, or else the alternatives listed."""

    symbol: Symbol | None = None
    units: list[int] = field(default_factory=list)
    """Each has a lower number than this part. One stands twice if it is reached in several ways."""
    pairs: list[tuple[int, int]] = field(default_factory=list)
    cyclic: bool = False
    """It derived itself, so each of its words has endless derivations."""
    shortest: int = 0
    """The length of its shortest word."""
    context: int = 0
    """The fewest symbols that stand around it in a word of the language."""


@dataclass(frozen=True, slots=True)
class Binary:
    parts: list[Part]
    """All are useful."""
    start: int | None
    """None if the language has no word but ε."""
    empty_trees: int
    """How many trees ε has; 2 stands for more too."""


def binary_form(grammar: Grammar, alphabet: Alphabet | None, budget: Budget) -> Binary:
    """The grammar in binary normal form. Terminals outside the alphabet, if one is given, derive nothing."""
    budget.spend(2 * weight(grammar))
    bodies, symbols = _factor(numbered(grammar), budget)
    budget.spend(8 * (len(bodies) + sum(map(len, bodies))))
    empty_trees = _count_empty_trees(bodies)
    parts = [_without_epsilon(alternatives, empty_trees) for alternatives in bodies]
    allowed = set(symbols if alphabet is None else alphabet)
    for symbol, number in symbols.items():
        parts[number].symbol = symbol if symbol in allowed else None
    _keep_productive(parts)
    if not parts[START].shortest:
        return Binary([], None, empty_trees[START])
    return Binary(*_in_unit_order(parts, _contexts(parts)), empty_trees[START])


def _factor(grammar: Numbered, budget: Budget) -> tuple[list[list[tuple[int, ...]]], dict[Symbol, int]]:
    """Right sides of at most two variables, and the variable that stands for each terminal.

    The right sides of a variable share their beginnings (a trie), and all variables share equal endings.
    """
    symbols: dict[Symbol, int] = {}
    branches: list[dict[int, int]] = [{} for _ in range(grammar.size)]
    ends = set()
    for node, body in grammar.rules:
        for item in body:
            number = item if isinstance(item, int) else symbols.setdefault(item, grammar.size + len(symbols))
            node = branches[node].setdefault(number, len(branches))
            if node == len(branches):
                branches.append({})
        ends.add(node)
    budget.spend(2 * len(branches))

    bodies: list[list[tuple[int, ...]]] = [[] for _ in range(grammar.size + len(symbols))]
    rests: dict[int, tuple[int, ...]] = {}
    shared: dict[tuple[tuple[int, ...], ...], int] = {}
    for node in reversed(range(len(branches))):
        alternatives = [(first, *rests[child]) for first, child in branches[node].items()]
        if node in ends:
            alternatives.append(())
        if node < grammar.size:
            bodies[node] = alternatives
        elif len(alternatives) == 1 and len(alternatives[0]) < 2:
            rests[node] = alternatives[0]
        else:
            rests[node] = (shared.setdefault(tuple(sorted(alternatives)), len(bodies)),)
            if rests[node] == (len(bodies),):
                bodies.append(alternatives)
    return bodies, symbols


def _count_empty_trees(bodies: list[list[tuple[int, ...]]]) -> list[int]:
    """The number of trees that derive ε: 0, 1 or, for more, 2.

    Terminals have no right sides here, so to derive a word is to derive ε.
    """
    rules = [(head, body) for head, alternatives in enumerate(bodies) for body in alternatives]
    vanishing = productive(len(bodies), rules)
    empty = [(head, body) for head, body in rules if vanishing.issuperset(body)]
    ways = Counter(head for head, _ in empty)
    uses = ((variable, head) for head, body in empty for variable in body)
    several = reachable_along([head for head, count in ways.items() if count > 1], uses)
    return [2 if head in several else ways[head] for head in range(len(bodies))]


def _without_epsilon(alternatives: list[tuple[int, ...]], empty_trees: list[int]) -> Part:
    part = Part()
    for body in alternatives:
        if len(body) == 2:
            left, right = body
            part.pairs.append((left, right))
            part.units += [left] * empty_trees[right] + [right] * empty_trees[left]
        else:
            part.units += body
    return part


def _keep_productive(parts: list[Part]) -> None:
    """Set `shortest` by Knuth's form of Dijkstra's algorithm, and drop the alternatives that derive nothing."""
    users: list[list[tuple[int, int | None]]] = [[] for _ in parts]
    for head, part in enumerate(parts):
        for unit in part.units:
            users[unit].append((head, None))
        for left, right in part.pairs:
            users[left].append((head, right))
            users[right].append((head, left))
    heap = [(1, number) for number, part in enumerate(parts) if part.symbol is not None]
    while heap:
        length, number = heappop(heap)
        if parts[number].shortest:
            continue
        parts[number].shortest = length
        for head, sibling in users[number]:
            if parts[head].shortest:
                continue
            if sibling is None:
                heappush(heap, (length, head))
            elif parts[sibling].shortest:
                heappush(heap, (min(length + parts[sibling].shortest, _FAR), head))
    for part in parts:
        part.units = [unit for unit in part.units if parts[unit].shortest]
        part.pairs = [pair for pair in part.pairs if parts[pair[0]].shortest and parts[pair[1]].shortest]


def _contexts(parts: list[Part]) -> dict[int, int]:
    """`Part.context` for each part that the start reaches."""

    def children(part: Part) -> Iterator[tuple[int, int]]:
        for unit in part.units:
            yield unit, 0
        for left, right in part.pairs:
            yield left, parts[right].shortest
            yield right, parts[left].shortest

    contexts: dict[int, int] = {}
    heap = [(0, START)]
    while heap:
        context, number = heappop(heap)
        if number not in contexts:
            contexts[number] = context
            for child, beside in children(parts[number]):
                if child not in contexts:
                    heappush(heap, (context + beside, child))
    return contexts


def _in_unit_order(parts: list[Part], contexts: dict[int, int]) -> tuple[list[Part], int]:
    """The reachable parts, with each cycle of unit rules merged into one; and the start's new number."""
    group = components([part.units for part in parts])
    renamed = {old: new for new, old in enumerate(sorted({group[number] for number in contexts}))}
    merged = [Part() for _ in renamed]
    for number, context in contexts.items():
        part, into = parts[number], merged[renamed[group[number]]]
        into.symbol, into.shortest, into.context = part.symbol, part.shortest, context
        outside = [renamed[group[unit]] for unit in part.units if group[unit] != group[number]]
        into.cyclic |= len(outside) < len(part.units)
        into.units += outside
        into.pairs += [(renamed[group[left]], renamed[group[right]]) for left, right in part.pairs]
    return merged, renamed[group[START]]
