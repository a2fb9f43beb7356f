"""The two pumping lemmas: a word's splits, and what they pump to."""

from collections.abc import Iterator
from itertools import chain, combinations_with_replacement

from grader.theory.words import Word

Split = tuple[Word, ...]
"""x, y, z or u, v, x, y, z. The parts at odd indexes are pumped."""

_MAX_CHANGES = 6


def pumped(split: Split, exponent: int) -> Word:
    return sum((part * exponent if index % 2 else part for index, part in enumerate(split)), ())


def regular_splits(word: Word, p: int) -> Iterator[Split]:
    """Every split with |xy| ≤ p and |y| ≥ 1, those with a short y first."""
    reach = min(p, len(word))
    for size in range(1, reach + 1):
        for start in range(reach - size + 1):
            yield word[:start], word[start : start + size], word[start + size :]


def context_free_splits(word: Word, p: int) -> Iterator[Split]:
    """Every split with |vxy| ≤ p and |vy| ≥ 1, some of them twice.

    A long word has too many to try, so the likeliest to hold come first: those that pump beside the ends of runs.
    """
    for start, left, right, end in chain(_cuts_at_borders(word, p), _all_cuts(len(word), p)):
        yield word[:start], word[start:left], word[left:right], word[right:end], word[end:]


def _all_cuts(length: int, p: int) -> Iterator[tuple[int, int, int, int]]:
    for width in range(1, p + 1):
        for start in range(length - width + 1):
            for left, right in combinations_with_replacement(range(start, start + width + 1), 2):
                if right - left < width:
                    yield start, left, right, start + width


def _cuts_at_borders(word: Word, p: int) -> Iterator[tuple[int, int, int, int]]:
    """The cuts in which v ends where a run does, and y begins where one does, by growing |vy|."""
    changes = [at for at in range(1, len(word)) if word[at - 1] != word[at]]
    borders = [0, *changes[:_MAX_CHANGES], len(word)]
    for size in range(1, p + 1):
        for left, right in combinations_with_replacement(borders, 2):
            if right - left + size <= p:
                for before in range(max(0, right + size - len(word)), min(size, left) + 1):
                    yield left - before, left, right, right + size - before
