"""Two languages compared on every word up to a length, one length at a time."""

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.difference import Difference
from grader.theory.slices.graph import EMPTY, EPSILON, MAX_LENGTH, PAIR, Slice, SliceGraph, Slices
from grader.theory.words import Word

AFTER = 2_500
"""The work given to the second direction once the first has its word: a few milliseconds."""


class Reference:
    """A reference's slices, computed when first needed, under a budget of their own, and kept for later answers.

    Lengths are always computed in order, so how far the budget reaches does not depend on what was asked before.
    That holds only while `graph` is read and not operated in: `adopt` a slice into another graph to work on it.
    """

    def __init__(self, slices: Slices, budget: Budget) -> None:
        self.graph = slices.graph
        self.costs: list[int] = []
        """The work that each length took."""
        self._source: Slices | None = slices
        self._budget = budget
        self._slices: list[Slice] = []

    def at(self, length: int) -> Slice | None:
        """The slice of this length, or None past the last length that the budget reaches."""
        while self._source is not None and len(self._slices) <= length <= MAX_LENGTH:
            before = self._budget.left
            try:
                self._slices.append(self._source.at(len(self._slices), self._budget))
                self.costs.append(before - self._budget.left)
            except OutOfBudget:
                self._finish()
            if len(self._slices) > MAX_LENGTH:
                self._finish()
        return self._slices[length] if length < len(self._slices) else None

    def _finish(self) -> None:
        """No more lengths will come: free all but the graph's nodes."""
        self._source = None
        self.graph.forget()


def compare(answer: Slices, reference: Reference, budget: Budget, max_length: int, *, after: int = AFTER) -> Difference:
    """The first word in each direction, among the lengths that both budgets reach. Never raises.

    Once one direction has a word, longer words are searched for the other with only `after` more work. What a length
    cost the reference counts against `after` too, whether it is computed now or was kept: a cheap wrong answer must
    not wait for a dear reference.
    """
    twins = _Twins(answer.graph, reference.graph)
    lacks, adds = _Inclusion(reference.graph, answer.graph), _Inclusion(answer.graph, reference.graph)
    missing = extra = None
    checked, allowance = -1, budget
    try:
        for length in range(min(max_length, MAX_LENGTH) + 1):
            if (expected := reference.at(length)) is None:
                break
            if allowance is not budget:
                allowance.spend(reference.costs[length])
            got = answer.at(length, allowance)
            if not twins.equal(got, expected, allowance):
                if missing is None:
                    missing = lacks.first_outside(expected, got, allowance)
                if extra is None:
                    extra = adds.first_outside(got, expected, allowance)
            checked = length
            if missing is not None and extra is not None:
                break
            if allowance is budget and (missing is not None or extra is not None):
                allowance = Budget(min(after, budget.left))
    except OutOfBudget:
        pass
    if allowance is not budget:
        budget.left -= min(allowance.spent, allowance.limit)
    return Difference(missing, extra, checked)


class _Twins:
    """Tests slices of two graphs for equality.

    Both are minimal, so a node has one twin at most, and is visited once.
    """

    def __init__(self, ours: SliceGraph, theirs: SliceGraph) -> None:
        self._ours, self._theirs, self._cost = ours.children, theirs.children, ours.cost
        self._twins = {EMPTY: EMPTY, EPSILON: EPSILON}

    def equal(self, ours: Slice, theirs: Slice, budget: Budget) -> bool:
        if ours in self._twins:
            return self._twins[ours] == theirs
        budget.spend(self._cost)
        others, twins = self._theirs[theirs], self._twins
        for index, child in enumerate(self._ours[ours]):
            if twins.get(child) != others[index] and not self.equal(child, others[index], budget):
                return False
        twins[ours] = theirs
        return True


class _Inclusion:
    """Whether slices of one graph lie within slices of another. Neither graph is changed."""

    def __init__(self, inner: SliceGraph, outer: SliceGraph) -> None:
        self._inner, self._outer = inner, outer
        self._within = {EPSILON * PAIR + EPSILON}

    def first_outside(self, inner: Slice, outer: Slice, budget: Budget) -> Word | None:
        if not inner or not outer:
            return self._inner.first(inner)
        if (key := inner * PAIR + outer) in self._within:
            return None
        budget.spend(self._inner.cost)
        others = self._outer.children[outer]
        for index, child in enumerate(self._inner.children[inner]):
            if child and (rest := self.first_outside(child, others[index], budget)) is not None:
                return (self._inner.alphabet[index], *rest)
        self._within.add(key)
        return None
