"""How a run ends, in numbers."""

from grader.theory.run import Outcome
from grader.theory.turing.fast.table import BLANK, EXACT, FALLS_OFF, FROM_HEAD, REJECTING, TWO_WAY, Integers, Table

OUTCOMES: tuple[Outcome, ...] = ("accept", "reject", "hangs", "loops", "step-limit", "unfinished")
ACCEPT, REJECT, HANGS, LOOPS, STEP_LIMIT, SPENT, CRAMPED, RUNNING, STUCK = range(9)
"""Outcomes, from the best to the worst; then a run that lacks budget, one that lacks room, and two passing states."""

NO_OUTPUT = -1


def refusal(table: Table, state: int) -> int:
    """The outcome where no rule applies in a state that is not accepting."""
    return HANGS if table.left_end == FALLS_OFF and table.kinds[state] != REJECTING else REJECT


def halt(table: Table, cells: Integers, low: int, high: int, head: int, written: Integers, at: int) -> tuple[int, int]:
    """The outcome in an accepting state, and the length of the output, which is copied to `written` from `at` on.

    The cells from `low` to `high` hold the head and all but blanks; on a one-way tape `low` is the left end.
    """
    first, end = low, high + 1
    while first < end and cells[first] == BLANK:
        first += 1
    while end > first and cells[end - 1] == BLANK:
        end -= 1
    if table.output == EXACT:
        framed = table.left_end == TWO_WAY or (head > low and cells[low] == BLANK)
        if not framed or (first < end and end > head):
            return ACCEPT if table.answers[0] < 0 else HANGS, NO_OUTPUT
        first, end = min(first, head) if table.left_end == TWO_WAY else low + 1, head
    if table.answers[0] >= 0:
        answer = cells[first] if end == first + 1 else -1
        if answer != table.answers[0] and answer != table.answers[1]:
            return REJECT if answer == table.answers[2] else HANGS, NO_OUTPUT
    if table.output == FROM_HEAD:
        first = end = head
        while end <= high and cells[end] != BLANK:
            end += 1
    for offset in range(end - first):
        written[at + offset] = cells[first + offset]
    return ACCEPT, end - first
