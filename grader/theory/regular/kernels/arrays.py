"""A prepared automaton as arrays."""

from itertools import chain
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from grader.theory.regular.prepared import Prepared

Indices = NDArray[np.uint32]
"""Unsigned, which spares the test for a negative index, and so nearly halves the time of a search."""

Longs = NDArray[np.int64]
Symbols = NDArray[np.int32]

MATTERS, ACCEPTS = 1, 2


class Graph(NamedTuple):
    """An automaton's edges by source and then by symbol; ε is the symbol -1."""

    degrees: Indices
    symbols: Symbols
    targets: Indices
    flags: Indices


_graphs: WeakKeyDictionary[Prepared, Graph] = WeakKeyDictionary()


def graph_of(automaton: Prepared) -> Graph:
    if automaton not in _graphs:
        rows = list(enumerate([automaton.empty, *automaton.moves], -1))
        fan = [len(targets) for _, row in rows for targets in row.values()]
        sources = np.array([state for _, row in rows for state in row], np.int32).repeat(fan)
        symbols = np.array([symbol for symbol, row in rows for _ in row], np.int32).repeat(fan)
        targets = np.fromiter(chain.from_iterable(targets for _, row in rows for targets in row.values()), np.uint32)
        order = sources.argsort(kind="stable")
        flags = np.zeros(automaton.size, np.uint32)
        flags[list(automaton.matter)] = MATTERS
        flags[list(automaton.accepting)] += ACCEPTS
        degrees = np.bincount(sources, minlength=automaton.size).astype(np.uint32)
        _graphs[automaton] = Graph(degrees, symbols[order], targets[order], flags)
    return _graphs[automaton]


def word_of(pair: int, parents: Indices | Longs, symbols: Indices | Longs) -> list[int] | None:
    """The word by which a search reached a pair, given each pair's parent and last symbol. None for the pair -1."""
    if pair < 0:
        return None
    word = []
    while pair:
        word.append(int(symbols[pair]))
        pair = int(parents[pair])
    return word[::-1]
