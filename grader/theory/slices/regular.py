"""The slices of a DFA."""

from grader.theory.budget import Budget
from grader.theory.regular.dfa import Dfa
from grader.theory.slices.graph import EMPTY, EPSILON, Slice, SliceGraph


class DfaSlices:
    """The slices of a DFA, with one node for each state and remaining length that some word reaches."""

    def __init__(self, dfa: Dfa) -> None:
        self.graph = SliceGraph(dfa.alphabet)
        self._dfa = dfa
        self._known: dict[tuple[int, int], Slice] = {}

    def at(self, length: int, budget: Budget) -> Slice:
        return self._accepted_from(0, length, budget)

    def _accepted_from(self, state: int, length: int, budget: Budget) -> Slice:
        if length == 0:
            return EPSILON if state in self._dfa.accepting else EMPTY
        found = self._known.get((state, length))
        if found is None:
            budget.spend(1 + len(self._dfa.alphabet) // 4)
            children = []
            for target in self._dfa.table[state]:
                children.append(self._accepted_from(target, length - 1, budget))
            found = self._known[state, length] = self.graph.node(children)
        return found
