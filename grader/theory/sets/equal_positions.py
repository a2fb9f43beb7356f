"""Slices in which some positions must repeat others, as the second half of `w w^R` does the first."""

from collections.abc import Iterable, Sequence

from grader.theory.budget import Budget
from grader.theory.slices.graph import EMPTY, EPSILON, Slice, SliceGraph
from grader.theory.words import Symbol

Cell = int | Symbol
"""What stands at a position: a given symbol, or whatever stands at the first position that is tied to it."""

_State = tuple[Slice, tuple[int, ...]]
_Rows = list[list[int]]


def tie(length: int, pairs: Iterable[tuple[Cell, Cell]]) -> list[Cell] | None:
    """The cells of a word in which the two of each pair are equal; None if two symbols would have to be."""
    parent: dict[Cell, Cell] = {}

    def root(cell: Cell) -> Cell:
        while cell in parent:
            cell = parent[cell]
        return cell

    for pair in pairs:
        first, second = sorted(map(root, pair), key=lambda cell: -1 if isinstance(cell, str) else cell)
        if first != second:
            if isinstance(second, str):
                return None
            parent[second] = first
    return [root(position) for position in range(length)]


class EqualPositions:
    """Restricts slices to the words that have equal symbols at given positions."""

    def __init__(self, graph: SliceGraph) -> None:
        self.graph = graph
        self._words: dict[tuple[int, ...], Slice] = {(): EPSILON}

    def restrict(self, words: Slice, cells: Sequence[Cell], budget: Budget) -> Slice:
        """Those of the words that fit the cells.

        Layer by layer, a state is a node of the words and the symbols that are yet to be repeated, so the cost is
        exponential in how many those are. Once a state leaves no choice, its one word is looked up whole.
        """
        graph = self.graph
        budget.spend(len(cells))
        if not words or any(isinstance(cell, str) and cell not in graph.rank for cell in cells):
            return EMPTY
        if all(cell == position for position, cell in enumerate(cells)):
            return words
        last = {cell: position for position, cell in enumerate(cells)}
        chosen = max((position + 1 for position, cell in enumerate(cells) if cell == position), default=0)
        held: list[Cell] = []
        states: list[_State] = [(words, ())]
        layers: list[_Rows] = []
        for position, cell in enumerate(cells[:chosen]):
            budget.spend(3 + len(states) * (1 + graph.cost))
            if cell == position:
                states, rows = self._choose(states, keep=last[cell] > position)
                held += [cell] * (last[cell] > position)
            elif isinstance(cell, str):
                states, rows = self._follow(states, graph.rank[cell], None, drop=False)
            else:
                states, rows = self._follow(states, 0, held.index(cell), drop=last[cell] == position)
                held = [other for other in held if last[other] > position]
            layers.append(rows)
        below = self._tails(states, held, cells[chosen:], budget)
        for rows in reversed(layers):
            below.append(EMPTY)
            below = [graph.node([below[target] for target in row]) for row in rows]
        return below[0]

    def _choose(self, states: list[_State], *, keep: bool) -> tuple[list[_State], _Rows]:
        """The next layer, and for each state and symbol its place there, or -1."""
        numbers: dict[_State, int] = {}
        children = self.graph.children
        rows = [
            [
                numbers.setdefault((child, (*memory, symbol) if keep else memory), len(numbers)) if child else -1
                for symbol, child in enumerate(children[node])
            ]
            for node, memory in states
        ]
        return list(numbers), rows

    def _follow(
        self, states: list[_State], symbol: int, recalled: int | None, *, drop: bool
    ) -> tuple[list[_State], _Rows]:
        numbers: dict[_State, int] = {}
        rows = []
        for node, memory in states:
            if recalled is not None:
                symbol = memory[recalled]
                memory = memory[:recalled] + memory[recalled + 1 :] if drop else memory
            rows.append(row := [-1] * len(self.graph.alphabet))
            if child := self.graph.children[node][symbol]:
                row[symbol] = numbers.setdefault((child, memory), len(numbers))
        return list(numbers), rows

    def _tails(self, states: list[_State], held: list[Cell], cells: Sequence[Cell], budget: Budget) -> list[Slice]:
        graph, anything = self.graph, self.graph.everything(len(cells))
        given = tuple(range(len(graph.alphabet)))
        picks = [len(held) + graph.rank[cell] if isinstance(cell, str) else held.index(cell) for cell in cells]
        budget.spend(len(states) * (1 + len(cells) // 24))
        tails = []
        for node, memory in states:
            tail = self._word(tuple(map((memory + given).__getitem__, picks)), budget)
            tails.append(tail if node == anything else graph.intersect(tail, node, budget))
        return tails

    def _word(self, word: tuple[int, ...], budget: Budget) -> Slice:
        start = 0
        while (found := self._words.get(word[start:])) is None:
            start += 1
        budget.spend(start * (self.graph.cost + len(word) // 24))
        for at in reversed(range(start)):
            children = [EMPTY] * len(self.graph.alphabet)
            children[word[at]] = found
            found = self._words[word[at:]] = self.graph.node(children)
        return found
