"""Breadth-first search of the product of two automata, building subsets only as they are reached."""

import sys

from grader.theory.budget import Budget
from grader.theory.regular.exploration import NEVER, NEW_PAIR, STATES_PER_UNIT, TOUCHES_PER_UNIT, Exploration
from grader.theory.regular.prepared import Prepared

_WORTH_LOADING = 150_000
"""The plain work that takes about half as long as loading numba and the kernel."""

_WORTH_CALLING = 200
"""The plain work that takes about as long as handing two automata to a kernel that is loaded."""


def explore(answer: Prepared, reference: Prepared, budget: Budget, directions: int) -> Exploration:
    """Search plainly while that is cheaper, and otherwise start again in the kernel. Charges one search, never raises.

    Both give the same result and the same work, so nothing depends on which of them ran.
    """
    patience = _WORTH_CALLING if "grader.theory.regular.kernel" in sys.modules else _WORTH_LOADING
    found = explore_in_python(answer, reference, min(budget.left, patience), directions)
    if patience < found.work <= budget.left:
        from grader.theory.regular.kernel import explore_compiled

        found = explore_compiled(answer, reference, budget.left, directions)
    budget.left -= found.work
    return found


def explore_in_python(answer: Prepared, reference: Prepared, allowance: int, directions: int) -> Exploration:
    """Stops once it has the first word in so many `directions`, or has done more work than `allowance`.

    Pairs are met in the order of their first words, by length and then by alphabet, and are judged when met.
    """
    pairs = [(answer.start, reference.start)]
    numbers = {pairs[0]: 0}
    origins = [(0, 0, 0)]  # of each pair: its parent, the symbol read from there, and its depth
    cells: list[int] = []
    firsts: dict[bool, int] = {}  # by whether the answer is the side that accepts
    answer_rejects, reference_rejects = answer.accepting.isdisjoint, reference.accepting.isdisjoint
    work = 0

    def stop(checked_length: int | None) -> Exploration:
        return Exploration(work, checked_length, _word(origins, firsts.get(False)), _word(origins, firsts.get(True)))

    if answer_rejects(answer.start) != reference_rejects(reference.start):
        firsts[reference_rejects(reference.start)] = 0
        if directions == 1:
            return stop(-1)
    columns = list(enumerate(zip(answer.known, reference.known, strict=True)))
    for parent, (ours, theirs) in enumerate(pairs):
        depth = origins[parent][2]
        for symbol, (our_steps, their_steps) in columns:
            left, left_touches = our_steps.get(ours) or answer.step(ours, symbol)
            right, right_touches = their_steps.get(theirs) or reference.step(theirs, symbol)
            work += 1 + (left_touches + right_touches) // TOUCHES_PER_UNIT
            number = numbers.setdefault((left, right), len(pairs))
            new = number == len(pairs)
            if new:
                work += NEW_PAIR + (len(left) + len(right)) // STATES_PER_UNIT
            if work > allowance:
                return stop(depth)
            cells.append(number)
            if new:
                pairs.append((left, right))
                origins.append((parent, symbol, depth + 1))
                if answer_rejects(left) != reference_rejects(right):
                    firsts.setdefault(reference_rejects(right), number)
                    if len(firsts) == directions:
                        return stop(depth if directions == 1 else None)
    if directions != NEVER:
        return stop(None)
    accepting = [number for number, (ours, _) in enumerate(pairs) if not answer_rejects(ours)]
    return stop(None)._replace(cells=cells, accepting=accepting)


def _word(origins: list[tuple[int, int, int]], pair: int | None) -> list[int] | None:
    if pair is None:
        return None
    symbols = []
    while pair:
        pair, symbol, _ = origins[pair]
        symbols.append(symbol)
    return symbols[::-1]
