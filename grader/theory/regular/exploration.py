"""What a search of subsets costs and finds, in plain and compiled code alike.

The unit of work, here and in all of this package, is one step: a cell of a DFA's table, or a pair of small subsets
moved on one symbol. Large subsets pay for their size, so that a unit takes about 0.1 µs of compiled code and
20 bytes, whatever the numbers of states and symbols.
"""

from collections.abc import Sequence
from typing import NamedTuple

TOUCHES_PER_UNIT = 16
"""A step costs 1, and 1 more for every so many states that it leaves and edges that it follows."""

NEW_PAIR = 2
STATES_PER_UNIT = 4
"""Keeping a pair not met before costs `NEW_PAIR`, and 1 more for every so many states in it."""

NEVER = 3
"""As the number of directions after whose first words a search stops: there are only two, so it explores all."""


class Exploration(NamedTuple):
    """The result of a subset search. Words are given as indices into the alphabet."""

    work: int
    """Above the allowance if that ended the search."""
    checked_length: int | None
    missing: Sequence[int] | None
    extra: Sequence[int] | None
    cells: Sequence[int] = ()
    """Of a complete search that was told `NEVER` to stop: the product's table, row after row."""
    accepting: Sequence[int] = ()
    """Likewise: the pairs in which the answer accepts."""
