"""Equivalence of two NFAs by bisimulation up to congruence, after Bonchi and Pous.

A pair of subsets is skipped if it follows by unions from the pairs that are already assumed to agree. So "the 40th
symbol from the end" takes some 40 pairs, where the product takes 2^40. It may still be exponential.
"""

from collections import deque

from grader.theory.budget import Budget
from grader.theory.difference import Difference
from grader.theory.regular.prepared import Prepared, Subset
from grader.theory.words import Word

_Pair = tuple[int, int]
"""Two sets of states as bits, those of the reference above those of the answer."""


def compare(answer: Prepared, reference: Prepared, budget: Budget) -> Difference:
    """A word that just one of them accepts, though not always the first; or none, as a proof. Raises OutOfBudget."""
    assumed: list[_Pair] = []
    waiting: deque[tuple[Subset, Subset, Word]] = deque([(answer.start, reference.start, ())])
    scale = 1 + (answer.size + reference.size) // 1000

    def bits(ours: Subset, theirs: Subset) -> _Pair:
        budget.spend(1 + scale * (len(ours) + len(theirs)) // 8)
        return sum(1 << state for state in ours), sum(1 << state for state in theirs) << answer.size

    pairs = deque([bits(answer.start, reference.start)])
    while waiting:
        (ours, theirs, word), pair = waiting.popleft(), pairs.popleft()
        if bool(ours & answer.accepting) != bool(theirs & reference.accepting):
            return Difference(extra=word) if ours & answer.accepting else Difference(missing=word)
        rules = [*assumed, *pairs]
        if _saturated(pair[0], rules, scale, budget) == _saturated(pair[1], rules, scale, budget):
            continue
        assumed.append(pair)
        for index, symbol in enumerate(answer.alphabet):
            (left, work), (right, more) = answer.step(ours, index), reference.step(theirs, index)
            budget.spend(2 + (work + more + len(word)) // 8)
            waiting.append((left, right, (*word, symbol)))
            pairs.append(bits(left, right))
    return Difference()


def _saturated(states: int, rules: list[_Pair], scale: int, budget: Budget) -> int:
    """The largest set that the pairs make equal to this one."""
    before = None
    while states != before:
        before = states
        budget.spend(1 + scale * len(rules) // 8)
        for left, right in rules:
            if left & states == left or right & states == right:
                states |= left | right
    return states
