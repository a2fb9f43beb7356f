"""Whether a solved equation is one stride from those before it, as far as the unknowns in them tell."""

from collections import defaultdict
from collections.abc import Collection

from grader.notation.regex.writer import letters
from grader.theory.regular import regex as rx


class Strides:
    """A stride is any number of substitutions, and at most one use of Arden's rule."""

    def __init__(self, unknowns: Collection[str]) -> None:
        self._unknowns = frozenset(unknowns)
        self._needs: dict[str, set[frozenset[str]]] = defaultdict(set)
        """For each unknown, the unknowns of each expression that was given for it."""

    def note(self, unknown: str, side: rx.Regex, *, read_off: bool) -> None:
        """`X = X | …` is true of any X and solves nothing. It counts only where an ε-loop puts it there."""
        terms = side.parts if isinstance(side, rx.Union) else (side,)
        if unknown in self._unknowns and (read_off or rx.Letter(unknown) not in terms):
            self._needs[unknown].add(self._unknowns.intersection(letters(side)))

    def solves(self, unknown: str) -> bool:
        if unknown not in self._unknowns:
            return True
        for looped in self._unknowns:
            known = self._substituted(frozenset({looped}))
            if unknown in known and any(needed <= known for needed in self._needs[looped]):
                return True
        return False

    def _substituted(self, known: frozenset[str]) -> frozenset[str]:
        """With all unknowns that can be written in these."""
        more = known | {unknown for unknown, ways in self._needs.items() if any(needed <= known for needed in ways)}
        return known if more == known else self._substituted(more)
