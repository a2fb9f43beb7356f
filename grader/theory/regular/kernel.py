"""Runs the compiled subset search. Importing this module loads numba."""

from grader.theory.regular.construct import from_regex
from grader.theory.regular.exploration import NEVER, Exploration
from grader.theory.regular.kernels.bits import MAX_STATES, explore_bits
from grader.theory.regular.kernels.lists import explore_lists
from grader.theory.regular.prepared import Prepared
from grader.theory.regular.regex import Letter, Power


def explore_compiled(answer: Prepared, reference: Prepared, allowance: int, directions: int) -> Exploration:
    """Runs the compiled search, on bits or on lists.

    Exponential searches mostly come from small automata, and on those bits are several times as fast as lists.
    """
    explore = explore_bits if max(answer.size, reference.size) <= MAX_STATES else explore_lists
    return explore(answer, reference, max(-1, allowance), directions)


def warm() -> None:
    """Compile the kernels, or load them from disk, so that no answer pays for that."""
    for length in (1, 1000):  # the second is long enough for every array to grow
        chain = Prepared(from_regex(Power(Letter("a"), length), ("a",)), ("a",))
        explore_compiled(chain, chain, 100_000, NEVER)
