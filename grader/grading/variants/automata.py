"""Draws small random automata and regular expressions that are not trivial.

Each function makes one try, and returns None if it fails. A seed must draw the same in every later release, so the
filters are facts of mathematics, and never rest on a budget or on the order in which an algorithm works.
"""

from collections.abc import Iterable
from itertools import pairwise

from grader.grading.variants.seeded_random import SeededRandom
from grader.theory.budget import Budget
from grader.theory.graphs import reachable, reachable_along
from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.construct import from_regex
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.minimal import minimize
from grader.theory.regular.operations import complement, finite_size
from grader.theory.regular.subsets import determinize
from grader.theory.words import Alphabet

_AMPLE = 10**9


def dfa(rng: SeededRandom, symbols: Alphabet, size: int, redundant: int) -> Automaton | None:
    """A complete DFA with `size` reachable states, of which minimising removes exactly `redundant`."""
    distinct = size - redundant
    table = [[rng.below(distinct) for _ in symbols] for _ in range(distinct)]
    accepting = {state for state in range(distinct) if rng.below(5) < 2}
    if not _is_nontrivial(Dfa(symbols, tuple(map(tuple, table)), frozenset(accepting)), distinct):
        return None
    twin_of = [*range(distinct), *(rng.below(distinct) for _ in range(redundant))]
    twins = [[state for state in range(size) if twin_of[state] == original] for original in range(distinct)]
    table = [[rng.one_of(twins[target]) for target in table[original]] for original in twin_of]
    if len(order := list(reachable(table, [0]))) < size:
        return None
    rows = tuple(tuple(order.index(target) for target in table[state]) for state in order)
    finals = frozenset(number for number, state in enumerate(order) if twin_of[state] in accepting)
    return Dfa(symbols, rows, finals).to_automaton()


def nfa(rng: SeededRandom, symbols: Alphabet, size: int, epsilon: int) -> Automaton | None:
    """An NFA with a choice on some symbol, `epsilon` ε-edges and no useless state.

    It has more reachable subsets than states, and at most twice as many.
    """
    states = range(size)
    moves = [[{rng.below(size) for _ in range(rng.one_of((0, 1, 1, 2)))} for _ in symbols] for _ in states]
    empty = sorted({(rng.below(size), rng.below(size)) for _ in range(epsilon)})
    accepting = {rng.between(1, size - 1) for _ in range(2)}
    arrows = [*empty, *((state, target) for state in states for targets in moves[state] for target in targets)]
    useful = reachable_along([0], arrows) & reachable_along(accepting, [(b, a) for a, b in arrows])
    has_choice = any(len(targets) > 1 for row in moves for targets in row)
    if len(useful) < size or not has_choice or sum(a != b for a, b in empty) < epsilon:
        return None

    def closed(subset: Iterable[int]) -> frozenset[int]:
        return frozenset(reachable_along(subset, empty))

    subsets, table = [closed([0])], []
    for subset in subsets:
        row = [closed({t for state in subset for t in moves[state][index]}) for index in range(len(symbols))]
        subsets += [target for target in dict.fromkeys(row) if target not in subsets]
        table.append(tuple(map(subsets.index, row)))
    finals = frozenset(number for number, subset in enumerate(subsets) if subset & accepting)
    if not size < len(subsets) <= 2 * size or not _is_nontrivial(Dfa(symbols, tuple(table), finals), 3):
        return None
    edges = [
        Edge(f"q{a}", (s,), f"q{b}")
        for a in states
        for s, to in zip(symbols, moves[a], strict=True)
        for b in sorted(to)
    ]
    edges += [Edge(f"q{a}", (), f"q{b}") for a, b in empty]
    return Automaton(tuple(f"q{s}" for s in states), "q0", frozenset(f"q{s}" for s in accepting), tuple(edges))


def regex(rng: SeededRandom, symbols: Alphabet, size: int) -> rx.Regex | None:
    """A regular expression with `size` letters, a union, a concatenation and a star."""
    made: list[rx.Regex] = []

    def grown(letters: int, above: type | None) -> rx.Regex:
        starred = above is rx.Concat and rng.below(10) < 3
        node: rx.Regex = rx.Letter(rng.one_of(symbols))
        if letters > 1:
            sign: type[rx.Union | rx.Concat] = rx.Union if rng.below(5) < 2 else rx.Concat
            left = rng.between(1, letters - 1)
            halves = grown(left, sign), grown(letters - left, sign)
            node = sign(tuple(part for half in halves for part in (half.parts if isinstance(half, sign) else [half])))
        made.extend([node, rx.Star(node)] if starred else [node])
        return made[-1]

    whole = grown(size, None)
    if any(map(_is_redundant, made)) or not {rx.Union, rx.Concat, rx.Star} <= set(map(type, made)):
        return None
    return whole if _is_nontrivial(determinize(from_regex(whole, symbols), symbols, Budget(_AMPLE)), 3) else None


def _is_redundant(node: rx.Regex) -> bool:
    """Whether a node says something twice, as `a|a`, `a*a*` and `(a*b*)*` do."""
    match node:
        case rx.Union(parts):
            return len(set(parts)) < len(parts)
        case rx.Concat(parts):
            return any(left == right and isinstance(left, rx.Star) for left, right in pairwise(parts))
        case rx.Star(rx.Concat(parts)):
            return all(isinstance(part, rx.Star) for part in parts)
    return False


def _is_nontrivial(automaton: Dfa, least: int) -> bool:
    """Whether its language needs at least `least` states, and both it and its complement are infinite."""
    minimal = minimize(automaton)
    return len(minimal.table) >= least and finite_size(minimal) is None and finite_size(complement(minimal)) is None
