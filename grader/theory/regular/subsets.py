"""The subset construction."""

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.exploration import NEVER
from grader.theory.regular.prepared import Prepared
from grader.theory.regular.search import explore
from grader.theory.words import Alphabet

_NOTHING = Automaton(("q0",), "q0", frozenset(), ())


def determinize(automaton: Automaton, alphabet: Alphabet, budget: Budget) -> Dfa:
    """The reachable subsets, numbered in the order of their first words.

    This is the whole product with an automaton that has no live state, and is charged as that (see `exploration`).
    """
    found = explore(Prepared(automaton, alphabet), Prepared(_NOTHING, alphabet), budget, NEVER)
    if found.checked_length is not None:
        raise OutOfBudget
    rows = zip(*[iter(found.cells)] * len(alphabet), strict=True)
    return Dfa(alphabet, tuple(rows) or ((),), frozenset(found.accepting))
