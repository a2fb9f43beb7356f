"""Sets of words of one length, as nodes of a shared graph in which equal sets are the same node.

The graph is a minimal acyclic DFA, hash-consed. A node is the tuple of its children, one for each symbol: the set of
what may follow that symbol.

Here and in `contextfree`, a unit of budget is one to two microseconds of plain Python and at most about 250 bytes.
An operation pays `SliceGraph.cost` for each node that it visits for the first time. What a graph remembers thus lowers
later charges: a graph that outlives one answer is only read (`adopt` from it, `count`, `first`, `words`, `contains`,
`sample`), never operated in.

Operations recurse one frame a symbol, so no slice may be longer than `MAX_LENGTH`.
"""

from collections.abc import Iterator, Sequence
from random import Random
from typing import Protocol

from grader.theory.budget import Budget
from grader.theory.words import Alphabet, Word

Slice = int
EMPTY: Slice = 0
EPSILON: Slice = 1
"""The set that holds the empty word alone."""

MAX_LENGTH = 400

PAIR = 2_654_435_761
"""`a * PAIR + b` is the key of two nodes: smaller and faster than a tuple, and it spreads well over a hash table."""


class SliceGraph:
    """A shared graph whose nodes are slices.

    Both operands of `union`, `intersect` and `subtract` hold words of the same length.
    """

    def __init__(self, alphabet: Alphabet) -> None:
        self.alphabet = alphabet
        self.cost = 1 + len(alphabet) // 8
        """The charge for visiting one node."""
        nothing = (EMPTY,) * len(alphabet)
        self.children: list[tuple[Slice, ...]] = [nothing, nothing]
        self.rank = {symbol: index for index, symbol in enumerate(alphabet)}
        self._nodes = {nothing: EMPTY}
        self._unions: dict[int, Slice] = {}
        self._intersections: dict[int, Slice] = {}
        self._differences: dict[int, Slice] = {}
        self._concats: dict[Slice, dict[Slice, Slice]] = {}
        self._adopted: dict[SliceGraph, dict[Slice, Slice]] = {}
        self._counts = {EMPTY: 0, EPSILON: 1}
        self._everything = [EPSILON]

    def node(self, children: Sequence[Slice]) -> Slice:
        """The words that are `alphabet[i]` and then a word of `children[i]`."""
        key, fresh = tuple(children), len(self.children)
        found = self._nodes.setdefault(key, fresh)
        if found == fresh:
            self.children.append(key)
        return found

    def word(self, word: Word) -> Slice:
        rest = EPSILON
        for symbol in reversed(word):
            rest = self.node([rest if other == symbol else EMPTY for other in self.alphabet])
        return rest

    def everything(self, length: int) -> Slice:
        while len(self._everything) <= length:
            self._everything.append(self.node([self._everything[-1]] * len(self.alphabet)))
        return self._everything[length]

    def union(self, left: Slice, right: Slice, budget: Budget) -> Slice:
        if left == right or not left or not right:
            return left or right
        key = left * PAIR + right if left < right else right * PAIR + left
        found = self._unions.get(key)
        if found is None:
            budget.spend(self.cost)
            children = list(self.children[left])
            for index, theirs in enumerate(self.children[right]):
                if theirs and theirs != (ours := children[index]):
                    children[index] = self.union(ours, theirs, budget) if ours else theirs
            found = self._unions[key] = self.node(children)
        return found

    def intersect(self, left: Slice, right: Slice, budget: Budget) -> Slice:
        if left == right or not left or not right:
            return left and right
        key = left * PAIR + right if left < right else right * PAIR + left
        found = self._intersections.get(key)
        if found is None:
            budget.spend(self.cost)
            children = list(self.children[left])
            for index, theirs in enumerate(self.children[right]):
                if ours := children[index]:
                    children[index] = theirs and self.intersect(ours, theirs, budget)
            found = self._intersections[key] = self.node(children)
        return found

    def subtract(self, left: Slice, right: Slice, budget: Budget) -> Slice:
        if left == right:
            return EMPTY
        if not left or not right:
            return left
        key = left * PAIR + right
        found = self._differences.get(key)
        if found is None:
            budget.spend(self.cost)
            children = list(self.children[left])
            for index, theirs in enumerate(self.children[right]):
                if theirs and (ours := children[index]):
                    children[index] = self.subtract(ours, theirs, budget)
            found = self._differences[key] = self.node(children)
        return found

    def concat(self, left: Slice, right: Slice, budget: Budget) -> Slice:
        if not left or not right:
            return EMPTY
        if right == EPSILON:
            return left
        copies = self._concats.get(right)
        if copies is None:
            copies = self._concats[right] = {EPSILON: right}
        return copies.get(left) or self._copy(self.children, left, copies, budget)

    def adopt(self, other: "SliceGraph", words: Slice, budget: Budget) -> Slice:
        """A slice of another graph, over the same alphabet, as a slice of this one. The other graph is only read."""
        if other is self or not words:
            return words
        if other.alphabet != self.alphabet:
            raise ValueError(f"the alphabets differ: {other.alphabet} and {self.alphabet}")
        copies = self._adopted.setdefault(other, {EPSILON: EPSILON})
        return copies.get(words) or self._copy(other.children, words, copies, budget)

    def _copy(self, source: list[tuple[Slice, ...]], words: Slice, copies: dict[Slice, Slice], budget: Budget) -> Slice:
        """Rebuild a node of `source` on top of those already copied, ε among them."""
        budget.spend(self.cost)
        children = []
        for child in source[words]:
            children.append(child and (copies.get(child) or self._copy(source, child, copies, budget)))
        found = copies[words] = self.node(children)
        return found

    def forget(self) -> None:
        """Free what operations have remembered. Every slice stays valid."""
        for memory in (self._unions, self._intersections, self._differences, self._concats, self._adopted):
            memory.clear()

    def count(self, words: Slice) -> int:
        """The number of words in a slice.

        Free of charge: it visits each node once in the graph's life, for less than the node cost to build.
        """
        total = self._counts.get(words)
        if total is None:
            total = 0
            for child in self.children[words]:
                if child:
                    total += self._counts.get(child) or self.count(child)
            self._counts[words] = total
        return total

    def contains(self, words: Slice, word: Word) -> bool:
        for symbol in word:
            if symbol not in self.rank:
                return False
            words = self.children[words][self.rank[symbol]]
        return words == EPSILON

    def words(self, words: Slice) -> Iterator[Word]:
        """The words of a slice, in the alphabet's order."""
        pending: list[tuple[Word, Slice]] = [((), words)]
        while pending:
            prefix, rest = pending.pop()
            if rest == EPSILON:
                yield prefix
            branches = zip(reversed(self.alphabet), reversed(self.children[rest]), strict=True)
            pending.extend(((*prefix, symbol), child) for symbol, child in branches if child)

    def first(self, words: Slice) -> Word | None:
        """The first of `words`, found in one descent, which is five times as fast as listing them."""
        if not words:
            return None
        word = []
        while words != EPSILON:
            index, words = next(branch for branch in enumerate(self.children[words]) if branch[1])
            word.append(self.alphabet[index])
        return tuple(word)

    def sample(self, words: Slice, rng: Random) -> Word:
        """A uniformly random word of a slice.

        It draws a place in the order of words, so the pick does not depend on how nodes are numbered.
        """
        if not words:
            raise ValueError("an empty slice has no word to sample")
        place, word = rng.randrange(self.count(words)), []
        while words != EPSILON:
            for symbol, child in zip(self.alphabet, self.children[words], strict=True):
                if place < self._counts[child]:
                    word.append(symbol)
                    words = child
                    break
                place -= self._counts[child]
        return tuple(word)


class Slices(Protocol):
    """A language cut by length, in a graph of its own."""

    graph: SliceGraph

    def at(self, length: int, budget: Budget) -> Slice:
        """Its words of this length. Lengths are first asked for in the order 0, 1, 2, …; asking again costs nothing."""
