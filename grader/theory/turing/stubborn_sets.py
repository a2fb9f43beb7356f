"""Chooses the rewrites of a sentential form that must be tried. Most commute, and trying every order would be slow.

A *sealed stretch* is a part of the form across whose ends no left side can ever come to lie while it is untouched. If
it holds a variable, every derivation of a word touches it some time. The first step to do so lies inside it, and can as
well be the first step of all. So the rewrites inside any one sealed stretch are enough; and if it has none, the form is
dead. (Model checkers know this as a stubborn set.)
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from operator import or_

from grader.theory.budget import Budget


class SealedStretches:
    """Finds sealed stretches. Symbols are characters, and sets of them the bits of their codes."""

    def __init__(self, rules: Sequence[tuple[str, str]]) -> None:
        self._starts = _Border(rules)
        self._ends = _Border([(left[::-1], right[::-1]) for left, right in rules])

    def stretches(self, form: str, around: Iterable[int], budget: Budget) -> list[tuple[int, int]]:
        """The least sealed stretch around each of these places, as (start, end), without repeats."""
        starts = self._starts.nearest(form, budget)
        ends = self._ends.nearest(form[::-1], budget)
        return list(dict.fromkeys([(starts[at], len(form) - ends[-1 - at]) for at in around]))


class _Border:
    """Whether a left side can come to lie across the start of a stretch."""

    def __init__(self, rules: Sequence[tuple[str, str]]) -> None:
        self._rules = [(_bits(left), _bits(right), _bits(left[-1]), _bits(right[-1:])) for left, right in rules]
        self._preceding: dict[str, int] = {}
        for left, _ in rules:
            for first, second in pairwise(left):
                self._preceding[second] = self._preceding.get(second, 0) | 1 << ord(first)
        self._lasts: dict[tuple[int, int], int] = {}

    def nearest(self, form: str, budget: Budget) -> list[int]:
        """For each place, the nearest at or before it where a sealed stretch can start."""
        bits = [1 << code for code in map(ord, form)]
        nearest, start = [0], 0
        for at, (symbol, last, held) in enumerate(zip(form[1:], bits, accumulate(bits, or_), strict=False), 1):
            partners = self._preceding.get(symbol, 0)
            if not partners or not partners & (self._lasts.get((last, held)) or self._learn(last, held, budget)):
                start = at
            nearest.append(start)
        return nearest

    def _learn(self, last: int, held: int, budget: Budget) -> int:
        """The symbols that may ever end a form which, rewritten on its own, now ends in `last` and holds `held`."""
        lasts, possible, before = last, held, (0, 0)
        while (lasts, possible) != before:
            budget.spend(1 + len(self._rules) // 5)
            before = lasts, possible
            for needs, makes, old_last, new_last in self._rules:
                if needs & possible == needs:
                    possible |= makes
                    if old_last & lasts:
                        lasts |= new_last or possible
        self._lasts[last, held] = lasts
        return lasts


def _bits(symbols: str) -> int:
    return sum(1 << ord(symbol) for symbol in set(symbols))
