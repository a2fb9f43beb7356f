"""Many words in one call, since a call into compiled code costs as much as a thousand steps."""

from collections.abc import Callable
from typing import Any, NamedTuple

from grader.theory.turing.fast.ending import ACCEPT, CRAMPED, NO_OUTPUT, RUNNING, SPENT
from grader.theory.turing.fast.table import Integers, Table

WORD_COST = 60
SYMBOL_COST = 4
OUTPUT_COST = 200
"""What it costs, in steps, to hand over a word, each symbol in or out, and an accepting run."""


class Batch(NamedTuple):
    symbols: Integers
    """All the words, end to end."""
    ends: Integers
    results: Integers
    """For each word that was run: its outcome, its steps, and the length of its output."""
    written: Integers
    """The outputs, end to end."""


RunWord = Callable[[Table, Any, Integers, int, int, Integers, int], tuple[int, int, int, int]]
RunBatch = Callable[[Table, Any, Batch, int, int, int, int], tuple[int, int, int, int]]


def batched(run: RunWord, version: int = 0) -> RunBatch:
    """A function that runs a batch from the word `start` on, until budget, room or `written` is used up.

    It returns the first word that it did not finish; SPENT or CRAMPED if that word was cut short, and then what it had
    cost; and the allowance that was left before that word. A word is SPENT exactly when its whole cost is more than is
    left, so that a finished word would have gone the same with any more. One that costs more than `each` is given up
    at that price, and the batch goes on.

    numba keeps compiled code under the values that a closure holds: a new `version` makes it compile anew.
    """

    def run_batch(
        table: Table, space: Any, batch: Batch, start: int, limit: int, each: int, left: int
    ) -> tuple[int, int, int, int]:
        _ = version
        at = 0
        for index in range(start, len(batch.ends)):
            if at + space.room + 2 > len(batch.written):
                return index, RUNNING, 0, left
            word = batch.symbols[batch.ends[index - 1] if index > 0 else 0 : batch.ends[index]]
            cost = WORD_COST + SYMBOL_COST * (len(word) + table.tapes)
            outcome, steps, work, size = run(table, space, word, limit, min(each, left) - cost, batch.written, at)
            cost += work + (OUTPUT_COST + SYMBOL_COST * size if outcome == ACCEPT else 0)
            if cost > each and each <= left:
                outcome, cost, size = SPENT, each, NO_OUTPUT
            batch.results[3 * index], batch.results[3 * index + 1], batch.results[3 * index + 2] = outcome, steps, size
            if outcome == CRAMPED:
                return index, CRAMPED, cost, left
            if cost > left:
                return index, SPENT, cost, left
            left -= cost
            at += max(size, 0)
        return len(batch.ends), RUNNING, 0, left

    return run_batch
