"""Earley's parser on a grammar as it was written. It shares no code with the slices, whose findings it confirms."""

from collections import defaultdict
from collections.abc import Hashable
from typing import TypeVar

from grader.theory.budget import Budget
from grader.theory.grammar import Grammar, Variable
from grader.theory.trace import Node
from grader.theory.words import Word

Item = tuple[int, int, int]
"""A rule's index, how much of its right side is matched, and where in the word that match began."""

Key = TypeVar("Key", bound=Hashable)


class Chart:
    """Earley's chart for one word. O(|G|·n³) at worst, O(|G|·n²) if the grammar is unambiguous.

    It keeps the first two ways to each item and to each finished variable. A first way rests only on what was found
    before it, so first ways give a finite tree whatever cycles the grammar has.
    """

    def __init__(self, grammar: Grammar, word: Word, budget: Budget) -> None:
        budget.spend(1 + len(grammar.rules))
        self._grammar, self._word = grammar, word
        self._heads: list[str] = []
        self._rules_of: dict[str, list[int]] = defaultdict(list)
        for index, ((head,), _) in enumerate(grammar.rules):
            assert isinstance(head, Variable)
            self._heads.append(head.name)
            self._rules_of[head.name].append(index)
        self._items: list[dict[Item, list[int]]] = [{(rule, 0, 0): [] for rule in self._rules_of[grammar.start.name]}]
        """By position: each item that ends there, with the positions at which its last matched symbol can begin."""
        self._finished: list[dict[tuple[str, int], list[int]]] = []
        """By position: each variable and origin that ends there, with the rules by which it does."""
        self._waiting: list[dict[str, list[Item]]] = []
        """By position: for each variable that may begin there, the items that it would make."""
        while len(self._finished) <= len(word) and self._items[-1]:
            self._items.append(self._close(len(self._finished), budget))

    @property
    def accepts(self) -> bool:
        return len(self._finished) > len(self._word) and (self._grammar.start.name, 0) in self._finished[-1]

    @property
    def dies_at(self) -> int | None:
        """The first symbol that no item gets past. Items of useless rules count too."""
        read = max(len(self._finished) - 1, 0)
        return read if read < len(self._word) else None

    def _close(self, position: int, budget: Budget) -> dict[Item, list[int]]:
        """Predict and complete at one position. Returns the items that read the next symbol."""
        rules, items = self._grammar.rules, self._items[position]
        symbol = self._word[position] if position < len(self._word) else None
        finished: dict[tuple[str, int], list[int]] = {}
        waiting: dict[str, list[Item]] = {self._grammar.start.name: []} if position == 0 else {}
        self._finished.append(finished)
        self._waiting.append(waiting)
        scanned: dict[Item, list[int]] = {}
        queue = list(items)
        for rule, dot, origin in queue:
            budget.spend()
            right = rules[rule].right
            if dot == len(right):
                if _note(finished, (self._heads[rule], origin), rule):
                    advanced = self._waiting[origin][self._heads[rule]]
                    budget.spend(len(advanced) // 4)
                    queue += [item for item in advanced if _note(items, item, origin)]
            elif isinstance(wanted := right[dot], Variable):
                if wanted.name not in waiting:
                    waiting[wanted.name] = []
                    queue += [(predicted, 0, position) for predicted in self._rules_of[wanted.name]]
                waiting[wanted.name].append(item := (rule, dot + 1, origin))
                if (wanted.name, position) in finished and _note(items, item, position):
                    queue.append(item)
            elif wanted == symbol:
                scanned[rule, dot + 1, origin] = [position]
        return scanned

    def tree(self, budget: Budget, *, detour: bool = False) -> tuple[Node, ...]:
        """A tree of the accepted word.

        With `detour` it takes the second way at the first place that has one. Any other tree parts from the first at
        some such place, so the two are equal only if the word has one tree.
        """

        def choose(ways: list[int]) -> int:
            nonlocal detour
            if detour and len(ways) > 1:
                detour = False
                return ways[1]
            return ways[0]

        nodes: list[Node] = []
        pending: list[tuple[Variable | str, int, int, int | None]] = [(self._grammar.start, 0, len(self._word), None)]
        while pending:
            item, origin, end, parent = pending.pop()
            if isinstance(item, str):
                nodes.append(Node(item, parent, variable=False))
                continue
            rule = choose(self._finished[end][item.name, origin])
            right = self._grammar.rules[rule].right
            budget.spend(1 + 2 * len(right))
            for dot in range(len(right), 0, -1):
                begin = choose(self._items[end][rule, dot, origin])
                pending.append((right[dot - 1], begin, end, len(nodes)))
                end = begin
            nodes.append(Node(item.name, parent, variable=True))
        return tuple(nodes)


def _note(found: dict[Key, list[int]], key: Key, way: int) -> bool:
    """Record one more way to something. True if it is the first."""
    ways = found.get(key)
    if ways is None:
        found[key] = [way]
    elif len(ways) < 2:
        ways.append(way)
    return ways is None
