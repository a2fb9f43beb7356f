"""What the readers of blocks, wildcards and variables share as they expand them into plain states and transitions."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import product
from math import prod
from typing import TypeVar

from grader.notation import limits
from grader.theory.words import Symbol, Word

Point = TypeVar("Point", bound=Hashable)

Bindings = tuple[tuple[str, Symbol], ...]
"""The symbol that each variable remembers, sorted by variable."""

_LONGEST_NAME = 80


class Names:
    """Hands out state names that differ: the second `q0` is `q0.2`."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._last_copy = dict.fromkeys(taken, 1)

    def fresh(self, wanted: str) -> str:
        name = wanted = wanted[-_LONGEST_NAME:]
        while name in self._last_copy:
            self._last_copy[wanted] += 1
            name = f"{wanted}.{self._last_copy[wanted]}"
        self._last_copy[name] = 1
        return name


class ExpansionBudget:
    """A count of the cases that an expansion tries, which refuses too large a one before it is made."""

    def __init__(self) -> None:
        self._spent = 0

    def spend(self, cases: int = 1) -> None:
        self._spent += cases
        limits.check(self._spent, limits.MAX_EXPANSION, "expanded-cases")

    def readings(self, choices: Sequence[Sequence[Symbol]]) -> Iterator[Word]:
        """Each way to take one symbol for each tape."""
        count = prod(map(len, choices))
        limits.check(count, limits.MAX_TRANSITIONS, "transitions")
        self.spend(count * len(choices))
        return product(*choices)


def with_bindings(name: str, bindings: Bindings) -> str:
    return f"{name}[{','.join(symbol for _, symbol in bindings)}]" if bindings else name


def live_variables(
    uses: Iterable[tuple[Point, str]], steps: Iterable[tuple[Point, Sequence[str], Point]], allowance: ExpansionBudget
) -> dict[Point, set[str]]:
    """For each point, the variables that may be used from there before they are bound again.

    A step is a source, the variables that it binds, and a target. Forgetting all other variables keeps the expanded
    machine small. Backward search, once a variable.
    """
    arriving: dict[Point, list[tuple[Point, Sequence[str]]]] = defaultdict(list)
    for source, bound, target in steps:
        arriving[target].append((source, bound))
    live: dict[Point, set[str]] = defaultdict(set)
    pending = list(uses)
    while pending:
        point, variable = pending.pop()
        if variable not in live[point]:
            live[point].add(variable)
            allowance.spend(len(arriving[point]))
            pending += [(source, variable) for source, bound in arriving[point] if variable not in bound]
    return live
