"""One length of a concatenation, over all its split points at once.

The words of length n in A·B are the union over i of Aᵢ·Bₙ₋ᵢ. Built split by split, that copies each Aᵢ once for each n,
and leaves a partial union behind for each i. Instead the slices of A are stacked into a *tower*, an acyclic DFA for all
its words up to a length, and the tower is walked once, letting in a slice of B wherever it accepts. On counting
languages this takes the work up to length n from n³ to n².
"""

from collections.abc import Mapping

from grader.theory.budget import Budget
from grader.theory.slices.graph import EMPTY, EPSILON, MAX_LENGTH, PAIR, Slice, SliceGraph

Tower = int
GROUND: Tower = 0
"""The tower of no words."""

_LENGTHS = MAX_LENGTH + 1


class Towers:
    """Builds towers, which are sets of words of several lengths.

    A tower is a lower tower and one longer slice on top, so towers with equal words are the same node.
    """

    def __init__(self, graph: SliceGraph) -> None:
        self._graph = graph
        self._children: list[tuple[Tower, ...]] = [graph.children[EMPTY]]
        self._accepts = [False]
        self._towers: dict[int, Tower] = {}

    def stack(self, lower: Tower, top: Slice, budget: Budget) -> Tower:
        """The words of both. `top` is not empty, and its words are longer than all of `lower`."""
        key = lower * PAIR + top
        found = self._towers.get(key)
        if found is None:
            budget.spend(self._graph.cost)
            children = list(self._children[lower])
            for index, child in enumerate(self._graph.children[top]):
                if child:
                    children[index] = self.stack(children[index], child, budget)
            found = self._towers[key] = len(self._children)
            self._children.append(tuple(children))
            self._accepts.append(top == EPSILON or self._accepts[lower])
        return found

    def follow(
        self, tower: Tower, right: Mapping[int, Slice], length: int, known: dict[int, Slice], budget: Budget
    ) -> Slice:
        """The words of this length that are a word of the tower and then one of `right`, a language by length.

        No word of the tower is longer than `length`. `known` remembers results, and must go with this one `right`.
        """
        key = tower * _LENGTHS + length
        found = known.get(key)
        if found is None:
            graph = self._graph
            budget.spend(graph.cost)
            children = []
            for child in self._children[tower]:
                children.append(child and self.follow(child, right, length - 1, known, budget))
            found = graph.node(children)
            if self._accepts[tower]:
                found = graph.union(found, right.get(length, EMPTY), budget)
            known[key] = found
        return found
