"""Decides whether an equation is one stride from those before it, as far as the unknowns in them tell.

A stride is any number of substitutions, and at most one use of Arden's rule.
"""

from collections import defaultdict
from collections.abc import Collection

Needs = frozenset[str]
"""The unknowns of an expression."""


class Strides:
    """The equations that one answer has rightly reached so far."""

    def __init__(self, unknowns: Collection[str]) -> None:
        self._unknowns = frozenset(unknowns)
        self._ways: dict[str, set[Needs]] = defaultdict(set)
        """For each unknown, the needs of each expression that was rightly reached for it."""
        self._bare: dict[str, set[str]] = defaultdict(set)
        """For each unknown, those that stood alone as a term of one of those expressions."""
        self.skipped: str | None = None
        """The unknown of the first equation that was true, but out of reach."""

    def note(self, unknown: str, needs: Needs, bare: Collection[str] = ()) -> None:
        """Records a rightly reached equation.

        `X = X | …` solves nothing, nor does `X = Y` with `Y = X`: Arden's rule needs a loop that reads a symbol.
        """
        reached = list(bare)
        for one in reached:
            reached += self._bare[one].difference(reached)
        if unknown in self._unknowns and unknown not in reached:
            self._ways[unknown].add(needs & self._unknowns)
            self._bare[unknown].update(bare)

    def reaches(self, unknown: str, needs: Needs) -> bool:
        """Whether one stride can write this unknown in terms of those."""
        if unknown not in self._unknowns:
            return True
        for looped in self._unknowns:
            known = self._substituted(needs | {looped})
            if self._has_way(unknown, known) and self._has_way(looped, known):
                return True
        return False

    def _has_way(self, unknown: str, known: Needs) -> bool:
        return any(needs <= known for needs in self._ways[unknown])

    def _substituted(self, known: Needs) -> Needs:
        """These unknowns, with all others that can be written in terms of them."""
        more = known | {unknown for unknown in self._unknowns if self._has_way(unknown, known)}
        return known if more == known else self._substituted(more)
