"""What a problem may require of a grammar or a PDA. Each check returns its witness: None or empty where it holds."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from typing import Literal, NamedTuple

from grader.theory.contextfree.lookahead_fast import corners, lookaheads
from grader.theory.contextfree.numbered import nullable, numbered, recursion, trimmed, useful, variables_in
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.grammar import Form, Grammar, Rule, Variable
from grader.theory.graphs import components, path_to, reachable
from grader.theory.words import Symbol, Word


class Conflict(NamedTuple):
    """Two rules of one variable that both fit the next symbol."""

    first: Rule
    second: Rule
    symbol: Symbol | None
    """None for the end of the input."""


def useful_rules(grammar: Grammar) -> tuple[Rule, ...]:
    """The rules that some derivation of a word uses."""
    every = numbered(grammar)
    kept = set(useful(every).rules)
    return tuple(rule for rule, same in zip(grammar.rules, every.rules, strict=True) if same in kept)


def useless_variables(grammar: Grammar) -> tuple[Variable, ...]:
    """The variables that no derivation of a word uses; the start too, if the language is empty."""
    used = {head for head, _ in useful(numbered(grammar)).rules}
    return tuple(variable for number, variable in enumerate(grammar.variables) if number not in used)


def unit_rule(grammar: Grammar) -> Rule | None:
    return next((rule for rule in grammar.rules if _shape(rule.right) == "V"), None)


def epsilon_rule(grammar: Grammar, *, strict: bool) -> Rule | None:
    """A forbidden ε-rule, if any. The start may have one; if `strict`, only where the start is on no right side."""
    return _misfit(grammar, strict, lambda shape: True)


def not_cnf(grammar: Grammar, *, strict: bool) -> Rule | None:
    return _misfit(grammar, strict, lambda shape: shape in ("t", "VV"))


def not_gnf(grammar: Grammar, *, strict: bool) -> Rule | None:
    """A rule not in Greibach form, if any. A right side begins with a terminal; if `strict`, only variables follow."""
    return _misfit(grammar, strict, lambda shape: shape[0] == "t" and not (strict and "t" in shape[1:]))


def not_linear(grammar: Grammar, side: Literal["left", "right"], *, one_symbol: bool) -> Rule | None:
    """A rule that is not linear in the way asked for, if any.

    Right-linear rules are A -> wB and A -> w; with `one_symbol`, A -> aB, A -> a and A -> ε.
    """
    for rule in grammar.rules:
        shape = _shape(rule.right if side == "right" else rule.right[::-1])
        fits = shape in ("", "t", "tV") if one_symbol else "V" not in shape[:-1]
        if not fits or _shape(rule.left) != "V":
            return rule
    return None


def _shape(form: Form) -> str:
    return "".join("V" if isinstance(item, Variable) else "t" for item in form)


def _misfit(grammar: Grammar, strict: bool, fits: Callable[[str], bool]) -> Rule | None:
    """The first rule that is a forbidden ε-rule, or whose right side is not empty and does not fit."""
    start_may_vanish = not strict or all(grammar.start not in rule.right for rule in grammar.rules)
    for rule in grammar.rules:
        if not (fits(_shape(rule.right)) if rule.right else start_may_vanish and rule.left == (grammar.start,)):
            return rule
    return None


def left_recursion(grammar: Grammar) -> tuple[Variable, ...]:
    """A shortest cycle through the first left-recursive variable: each can begin with the next.

    It may be indirect, or lie behind nullable variables.
    """
    rules = numbered(grammar)
    vanishing = nullable(rules)
    begins: list[list[int]] = [[] for _ in range(rules.size)]
    for head, body in rules.rules:
        begins[head] += variables_in(corners(body, vanishing))
    group = components(begins)
    for variable, successors in enumerate(begins):
        if any(group[other] == group[variable] for other in successors):
            before = reachable(begins, [variable])
            last = next(other for other in before if variable in begins[other])
            return tuple(grammar.variables[number] for number in path_to(last, before))
    return ()


def ll1_conflict(grammar: Grammar) -> Conflict | None:
    """An LL(1) conflict, if any. Useless rules take part in no parse, so they are in no conflict."""
    rules = useful_rules(grammar)
    masks, symbols = lookaheads(numbered(Grammar(grammar.start, rules)))
    taken: dict[Form, int] = defaultdict(int)
    for rule, mask in zip(rules, masks, strict=True):
        if shared := taken[rule.left] & mask:
            bit = shared & -shared
            rival = next(
                other for other, its in zip(rules, masks, strict=True) if other.left == rule.left and its & bit
            )
            return Conflict(rival, rule, symbols[bit.bit_length() - 1])
        taken[rule.left] |= mask
    return None


def is_finite(grammar: Grammar) -> bool:
    found = recursion(trimmed(numbered(grammar)))
    return not (found.grows_before or found.grows_after)


def pda_conflict(pda: Pda) -> tuple[Move, Move] | None:
    """Two moves of a state whose read words, and whose popped words, are one a prefix of the other.

    Moves are grouped by state and read word, and sorted by popped word, where a prefix is always a neighbour.
    """
    places = {move: place for place, move in enumerate(pda.transitions)}
    groups: dict[tuple[str, Word], list[Move]] = defaultdict(list)
    for move in sorted(places, key=lambda move: move.pop):
        groups[move.source, move.read].append(move)
    rivals = [pair for group in groups.values() for pair in pairwise(group)]
    lengths = {len(move.read) for move in places}
    for move in places:
        for length in lengths.intersection(range(len(move.read))):
            group = groups.get((move.source, move.read[:length]), [])
            place = bisect_left(group, move.pop, key=lambda other: other.pop)
            rivals += [(move, other) for other in group[max(place - 1, 0) : place + 1]]
    clashes = [sorted((places[a], places[b])) for a, b in rivals if a.pop[: len(b.pop)] == b.pop[: len(a.pop)]]
    if not clashes:
        return None
    first, second = min(clashes)
    return pda.transitions[first], pda.transitions[second]
