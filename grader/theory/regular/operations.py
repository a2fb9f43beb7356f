"""Closure operations and sizes, on DFAs over one alphabet. Results are not minimal. Units: see `exploration`."""

from collections import Counter
from collections.abc import Callable, Iterator

from grader.theory.budget import Budget
from grader.theory.graphs import reachable_along
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.dfa import Dfa, reachable_dfa
from grader.theory.regular.exploration import NEW_PAIR
from grader.theory.regular.subsets import determinize

_PLAIN_CELL = 4
"""The charge for a cell that is always handled in plain code."""


def complement(dfa: Dfa) -> Dfa:
    return Dfa(dfa.alphabet, dfa.table, frozenset(range(len(dfa.table))) - dfa.accepting)


def intersect(left: Dfa, right: Dfa, budget: Budget) -> Dfa:
    return _product(left, right, budget, lambda first, second: first and second)


def union(left: Dfa, right: Dfa, budget: Budget) -> Dfa:
    return _product(left, right, budget, lambda first, second: first or second)


def subtract(left: Dfa, right: Dfa, budget: Budget) -> Dfa:
    return _product(left, right, budget, lambda first, second: first and not second)


def concat(left: Dfa, right: Dfa, budget: Budget) -> Dfa:
    _same_alphabet(left, right)
    bridges = [Edge(f"p{state}", (), "q0") for state in left.accepting]
    edges = [*_edges(left, "p", budget), *bridges, *_edges(right, "q", budget)]
    return _determinized(left, "p0", [f"q{state}" for state in right.accepting], edges, budget)


def star(dfa: Dfa, budget: Budget) -> Dfa:
    returns = [Edge(f"q{state}", (), "hub") for state in dfa.accepting]
    return _determinized(dfa, "hub", ["hub"], [Edge("hub", (), "q0"), *returns, *_edges(dfa, "q", budget)], budget)


def reverse(dfa: Dfa, budget: Budget) -> Dfa:
    entries = [Edge("end", (), f"q{state}") for state in dfa.accepting]
    backwards = [Edge(target, read, source) for source, read, target in _edges(dfa, "q", budget)]
    return _determinized(dfa, "end", ["q0"], entries + backwards, budget)


def is_empty(dfa: Dfa) -> bool:
    return dfa.accepting.isdisjoint(reachable_along([0], _arrows(dfa)))


def finite_size(dfa: Dfa) -> int | None:
    """How many words it accepts, or None if infinitely many. Counts paths in topological order, if there is one."""
    useful = _useful(dfa)
    entries = Counter(target for state in useful for target in dfa.table[state] if target in useful)
    paths = Counter({0: 1})
    ready = [state for state in useful if not entries[state]]
    size = 0
    for state in ready:
        here = paths.pop(state)
        size += here if state in dfa.accepting else 0
        for target in dfa.table[state]:
            if target in useful:
                paths[target] += here
                entries[target] -= 1
                if not entries[target]:
                    ready.append(target)
    return size if len(ready) == len(useful) else None


def _product(left: Dfa, right: Dfa, budget: Budget, accepts: Callable[[bool, bool], bool]) -> Dfa:
    _same_alphabet(left, right)

    def targets(pair: tuple[int, int]) -> Iterator[tuple[int, int]]:
        budget.spend(_PLAIN_CELL * (NEW_PAIR + len(left.alphabet)))
        return zip(left.table[pair[0]], right.table[pair[1]], strict=True)

    return reachable_dfa(
        left.alphabet, (0, 0), targets, lambda pair: accepts(pair[0] in left.accepting, pair[1] in right.accepting)
    )


def _same_alphabet(left: Dfa, right: Dfa) -> None:
    if left.alphabet != right.alphabet:
        raise ValueError("the two DFAs have different alphabets")


def _arrows(dfa: Dfa) -> Iterator[tuple[int, int]]:
    return ((state, target) for state, row in enumerate(dfa.table) for target in row)


def _useful(dfa: Dfa) -> set[int]:
    return reachable_along([0], _arrows(dfa)) & reachable_along(
        dfa.accepting, ((to, state) for state, to in _arrows(dfa))
    )


def _edges(dfa: Dfa, prefix: str, budget: Budget) -> list[Edge]:
    """The edges on a path to acceptance: a sink would only double the subsets."""
    budget.spend(4 * _PLAIN_CELL * len(dfa.table) * len(dfa.alphabet))
    names = {state: f"{prefix}{state}" for state in sorted(_useful(dfa))}
    return [
        Edge(name, (symbol,), names[target])
        for state, name in names.items()
        for symbol, target in zip(dfa.alphabet, dfa.table[state], strict=True)
        if target in names
    ]


def _determinized(like: Dfa, start: str, accepting: list[str], edges: list[Edge], budget: Budget) -> Dfa:
    states = dict.fromkeys([start, *accepting, *(end for edge in edges for end in (edge.source, edge.target))])
    return determinize(Automaton(tuple(states), start, frozenset(accepting), tuple(edges)), like.alphabet, budget)
