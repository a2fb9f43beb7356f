"""Sets of words of one length, as nodes of a shared graph in which equal sets are the same node.

The graph is a minimal acyclic DFA, hash-consed. A node is the tuple of its children, one for each symbol: the set of
what may follow that symbol. Budgets count the nodes that an operation visits for the first time.
"""

from collections.abc import Sequence
from typing import Protocol

from grader.theory.budget import Budget
from grader.theory.words import Alphabet, Word

Slice = int
EMPTY: Slice = 0
EPSILON: Slice = 1
"""The set that holds the empty word alone."""


class SliceGraph:
    def __init__(self, alphabet: Alphabet) -> None:
        self.alphabet = alphabet
        nothing = (EMPTY,) * len(alphabet)
        self.children: list[tuple[Slice, ...]] = [nothing, nothing]
        self._nodes = {nothing: EMPTY}
        self._unions: dict[tuple[Slice, Slice], Slice] = {}
        self._concats: dict[tuple[Slice, Slice], Slice] = {}

    def node(self, children: Sequence[Slice]) -> Slice:
        """The words that are `alphabet[i]` and then a word of `children[i]`."""
        key = tuple(children)
        found = self._nodes.setdefault(key, len(self.children))
        if found == len(self.children):
            self.children.append(key)
        return found

    def word(self, word: Word) -> Slice:
        rest = EPSILON
        for symbol in reversed(word):
            rest = self.node([rest if other == symbol else EMPTY for other in self.alphabet])
        return rest

    def union(self, left: Slice, right: Slice, budget: Budget) -> Slice:
        if left == right or EMPTY in (left, right):
            return left or right
        key = (min(left, right), max(left, right))
        if key not in self._unions:
            budget.spend()
            pairs = zip(self.children[left], self.children[right], strict=True)
            self._unions[key] = self.node([self.union(a, b, budget) for a, b in pairs])
        return self._unions[key]

    def concat(self, left: Slice, right: Slice, budget: Budget) -> Slice:
        if EMPTY in (left, right):
            return EMPTY
        if EPSILON in (left, right):
            return right if left == EPSILON else left
        if (left, right) not in self._concats:
            budget.spend()
            self._concats[left, right] = self.node([self.concat(child, right, budget) for child in self.children[left]])
        return self._concats[left, right]


class Slices(Protocol):
    """A language cut by length, in a graph of its own."""

    graph: SliceGraph

    def at(self, length: int, budget: Budget) -> Slice:
        """Its words of this length. Lengths are first asked for in the order 0, 1, 2, …; asking again costs nothing."""
