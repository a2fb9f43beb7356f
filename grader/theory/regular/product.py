"""The exact comparison of two regular languages."""

from collections.abc import Sequence

from grader.theory.budget import Budget
from grader.theory.difference import Difference
from grader.theory.regular.prepared import Prepared
from grader.theory.regular.search import explore
from grader.theory.words import Alphabet, Word


def compare(answer: Prepared, reference: Prepared, budget: Budget, *, first_only: bool = False) -> Difference:
    """The first word, by length and then alphabet order, in each direction; with `first_only`, the earlier alone.

    Exponential in the states at worst, so it charges one unit for each pair of subsets moved on a symbol, and more
    for large or new ones (see `exploration`). Out of budget it returns what it has found, with the length up to which
    it compared every word. `checked_length` is None when nothing is left to find.
    """
    if answer.alphabet != reference.alphabet:
        raise ValueError("the two automata were prepared for different alphabets")
    found = explore(answer, reference, budget, 1 if first_only else 2)
    return Difference(
        _spell(found.missing, answer.alphabet), _spell(found.extra, answer.alphabet), found.checked_length
    )


def _spell(indices: Sequence[int] | None, alphabet: Alphabet) -> Word | None:
    return None if indices is None else tuple([alphabet[index] for index in indices])
