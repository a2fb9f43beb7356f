"""Lists the kinds of word that are few enough to try in full, past the lengths at which every word can be tried.

A machine that counts to some bound, or modulo something, goes wrong first on a word such as a¹³b⁹, which neither a
uniform draw nor a slip in a member meets. So these are listed in order: the words of one block, those of two, those
with the blocks of a short member, and the members themselves.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, combinations, groupby, islice, pairwise, permutations

from grader.grading.compare.long_words import labelled
from grader.grading.compare.reference import BatchSeries, Reference, WordBatch
from grader.theory.budget import Budget
from grader.theory.words import Word, shortlex

_MAX_LENGTH = 64
_MAX_PATTERNS = 4
_SHORT, _ENOUGH = 12, 50
"""The length up to which members give patterns, and how many members of each length do."""


def series_of(reference: Reference) -> list[BatchSeries]:
    """One series for each kind of word. They are the same for every answer to a problem."""
    if reference.series is None:
        alphabet = reference.semantics.alphabet
        kinds: list[Callable[[int], Iterable[Word]]] = [
            partial(_in_blocks, list(permutations(alphabet, 1))),
            partial(_members, reference),
            partial(_in_blocks, list(permutations(alphabet, 2))),
            partial(_in_blocks, _patterns(reference)),
        ]
        reference.series = [BatchSeries(_batches(reference, kind)) for kind in kinds]
    return reference.series


def _batches(reference: Reference, words_at: Callable[[int], Iterable[Word]]) -> Iterator[WordBatch]:
    """A batch for each length from 0, while the room and the budget last."""
    room, budget = reference.effort.words // 7, Budget(reference.effort.testing // 3)
    for length in range(_MAX_LENGTH + 1):
        words = list(islice(words_at(length), room + 1))
        room -= len(words)
        if room < 0 or budget.left <= 0:
            return
        yield labelled(reference, reference.kept, sorted(words, key=shortlex(reference.semantics.alphabet)), budget)


def _patterns(reference: Reference) -> list[Word]:
    """The orders in which three or more blocks come in short members, if there are only a few."""
    words: list[Word] = []
    for length in range(_SHORT + 1):
        if reference.kept:
            words += islice(_members(reference, length), _ENOUGH)
        elif batch := reference.short(length):
            words += batch.members[:_ENOUGH]
    found = dict.fromkeys(tuple(symbol for symbol, _ in groupby(word)) for word in words)
    patterns = [pattern for pattern in found if len(pattern) > 2]
    return patterns if len(patterns) <= _MAX_PATTERNS else []


def _members(reference: Reference, length: int) -> Iterable[Word]:
    kept = reference.kept
    return kept.graph.words(kept.at(length) or 0) if kept else ()


def _in_blocks(patterns: Sequence[Word], length: int) -> Iterator[Word]:
    """The words of this length that repeat each symbol of a pattern once or more."""
    for pattern in patterns if length else ():
        for cuts in combinations(range(1, length), len(pattern) - 1):
            blocks = zip(pattern, pairwise((0, *cuts, length)), strict=True)
            yield tuple(chain.from_iterable((symbol,) * (end - start) for symbol, (start, end) in blocks))
