"""The fast way to run a Turing machine on many words."""

import sys
from array import array
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, chain
from typing import Any

from grader.theory.budget import Budget
from grader.theory.run import Run
from grader.theory.turing.fast import loop, search
from grader.theory.turing.fast.batch import WORD_COST, Batch, batched
from grader.theory.turing.fast.ending import CRAMPED, NO_OUTPUT, OUTCOMES, SPENT
from grader.theory.turing.fast.table import Table, tabulate, zeros
from grader.theory.turing.machine import TuringMachine
from grader.theory.words import Alphabet, Word

BATCH_WORDS = 2048
FIRST_ROOM = 512
ENDLESS = 1 << 60
"""More steps or work than can ever be done, and yet a machine integer."""

_PLAIN = {True: batched(loop.run), False: batched(search.run)}
_plain_work = Budget(1_000_000)
"""What a process does in plain code before it loads the kernel: about as long as the loading takes."""


class Runner:
    """Runs one machine: any tapes, deterministic or not.

    The unit of work is one compiled step on one tape, and all else is charged by how long it takes beside that. A run
    that the budget cannot pay for is `unfinished` and leaves none of it. So is one that outgrows its memory, but it
    is charged only what it did. Where no run of a nondeterministic machine accepts, the outcome is the worst that a
    run has: `step-limit`, `loops`, `hangs`, `reject`.

    `compiled` forces the kernel or plain code, which differ in nothing but speed.
    """

    def __init__(self, machine: TuringMachine, alphabet: Alphabet, *, compiled: bool | None = None) -> None:
        self._machine, self._alphabet, self._compiled = machine, alphabet, compiled
        self._table, self._codes = tabulate(machine, alphabet)
        self._symbols = tuple(self._codes)

    def run(self, word: Word, steps: int, budget: Budget) -> Run:
        """Runs one word.

        For a short word the call takes far longer than it is charged: give many words to `run_all`.
        """
        return self.run_all([word], steps, budget)[0]

    def run_all(self, words: Sequence[Word], steps: int, budget: Budget, *, each: int = ENDLESS) -> list[Run]:
        """The same as `run` on each word in turn.

        A word that would cost more than `each` is `unfinished` at that price, so that one endless search does not take
        the budget of the words after it.
        """
        steps, each = (min(max(bound, 0), ENDLESS) for bound in (steps, each))
        runs: list[Run] = []
        while len(runs) < len(words) and budget.left > 0:
            runs += self._run_batch(words[len(runs) : len(runs) + BATCH_WORDS], steps, each, budget)
        return runs + [Run("unfinished")] * (len(words) - len(runs))

    def _run_batch(self, words: Sequence[Word], steps: int, each: int, budget: Budget) -> list[Run]:
        """The runs of the words, or of those before the budget ends. A word that lacks room is run again with more."""
        try:
            symbols = array("i", list(map(self._codes.__getitem__, chain.from_iterable(words))))
        except KeyError:
            return [self._knowing(word).run_all([word], steps, budget, each=each)[0] for word in words]
        ends, results = array("i", accumulate(map(len, words))), array("q", [0]) * (3 * len(words))
        engine = loop if self._machine.is_deterministic else search
        most = max(engine.MAX_ROOM // self._table.tapes, 1)
        runs: list[Run] = []
        room = 0
        status = CRAMPED
        while len(runs) < len(words) and budget.left > 0:
            if status == CRAMPED and room < most:
                room = min(max(8 * room, FIRST_ROOM), most)
                space = engine.allocate(self._table.tapes, room)
                batch = Batch(symbols, ends, results, zeros(room + 2 + len(symbols) + 4 * len(words)))
            compiled = self._compiles(len(words) - len(runs))
            allowance = min(budget.left, ENDLESS if compiled or self._compiled is False else _plain_work.left)
            stop, status, wasted, left = self._call(compiled, space, batch, len(runs), steps, each, allowance)
            runs += self._decode(batch, len(runs), stop)
            out_of_budget = status == SPENT and allowance == budget.left
            budget.left -= allowance - left
            if not compiled and self._compiled is None:
                _plain_work.left = 0 if status == SPENT and not out_of_budget else _plain_work.left - allowance + left
            if out_of_budget or (status == CRAMPED and room == most):
                runs.append(Run("unfinished", steps=results[3 * stop + 1]))
                budget.left = max(budget.left - wasted, 0)
        return runs

    def _knowing(self, word: Word) -> "Runner":
        """A runner that has a number for each symbol of the word, even for one outside the alphabet."""
        if all(symbol in self._codes for symbol in word):
            return self
        return Runner(self._machine, (*self._alphabet, *word), compiled=self._compiled)

    def _compiles(self, words: int) -> bool:
        if self._compiled is not None:
            return self._compiled
        return f"{__package__}.kernel" in sys.modules or words * WORD_COST > _plain_work.left

    def _call(
        self, compiled: bool, space: Any, batch: Batch, start: int, steps: int, each: int, allowance: int
    ) -> tuple[int, int, int, int]:
        if not compiled:
            return _PLAIN[self._machine.is_deterministic](self._table, space, batch, start, steps, each, allowance)
        from grader.theory.turing.kernel import RUN_BATCH, viewed

        run_batch = RUN_BATCH[self._machine.is_deterministic]
        return run_batch(self._viewed_table, viewed(space), viewed(batch), start, steps, each, allowance)

    @cached_property
    def _viewed_table(self) -> Table:
        from grader.theory.turing.kernel import viewed

        return viewed(self._table)

    def _decode(self, batch: Batch, start: int, stop: int) -> list[Run]:
        runs, at, symbol = [], 0, self._symbols.__getitem__
        fields = iter(batch.results[3 * start : 3 * stop])
        for outcome, steps, size in zip(fields, fields, fields, strict=True):
            if size == NO_OUTPUT:
                runs.append(_without_output(outcome, steps))
            else:
                runs.append(Run("accept", tuple(map(symbol, batch.written[at : at + size])), steps))
                at += size
        return runs


@lru_cache(maxsize=4096)
def _without_output(outcome: int, steps: int) -> Run:
    """A cached `Run` with no output. Making a Run takes longer than most short runs do."""
    return Run(OUTCOMES[outcome], None, steps)
