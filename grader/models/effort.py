"""How much work each part of grading may do."""

from dataclasses import dataclass, replace

from grader.theory.slices.graph import MAX_LENGTH


@dataclass(frozen=True)
class Effort:
    """The budgets for each part of grading.

    Budgets are in units of one or two microseconds of plain Python, but for `product`, which has its own.
    """

    product: int = 5_000_000
    """The exact comparison of two automata."""
    convert: int = 200_000
    """Turning one model into another: a PDA into a grammar, a grammar or a set into an automaton."""
    slices: int = 330_000
    after: int = 4_000
    """Looking for a word in the other direction, once one counterexample is known."""
    testing: int = 600_000
    """Running a machine on all the short words."""
    sampling: int = 120_000
    """Trying long words, past those that a product or slices compared."""
    words: int = 70_000
    """The most short words to try one by one."""
    samples: int = 3
    """The members, and the non-members, drawn at each long length."""
    length: int = 250
    """All words of a length are compared up to here at most."""

    def times(self, factor: float) -> "Effort":
        scaled = {name: max(1, round(value * factor)) for name, value in vars(self).items()}
        return replace(Effort(**scaled), length=max(60, min(scaled["length"], MAX_LENGTH - 20)))


CONFIRM = 4_000_000
"""For a naive simulator to repeat one run."""
