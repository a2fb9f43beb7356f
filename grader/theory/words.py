"""Symbols, words and the order in which words are compared."""

from collections.abc import Callable, Iterator
from itertools import product

Symbol = str
"""A string of any length but zero: `id` is one symbol."""

Word = tuple[Symbol, ...]

Alphabet = tuple[Symbol, ...]
"""Its order decides which of two words of one length comes first."""


def words_of_length(alphabet: Alphabet, length: int) -> Iterator[Word]:
    return product(alphabet, repeat=length)


def words_up_to(alphabet: Alphabet, length: int) -> Iterator[Word]:
    """All the words up to a length, by length, then in the alphabet's order."""
    for size in range(length + 1):
        yield from words_of_length(alphabet, size)


def shortlex(alphabet: Alphabet) -> Callable[[Word], tuple[int, list[int]]]:
    """The sort key for: by length, then in the alphabet's order."""
    rank = {symbol: index for index, symbol in enumerate(alphabet)}
    return lambda word: (len(word), [rank[symbol] for symbol in word])
