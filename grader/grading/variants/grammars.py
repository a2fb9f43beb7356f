"""Draws small random context-free grammars that are not trivial. A seed must draw the same in every release."""

from collections.abc import Sequence

from grader.grading.variants.seeded_random import SeededRandom
from grader.theory.contextfree.properties import is_finite, ll1_conflict, useless_variables
from grader.theory.grammar import Form, Grammar, Rule, Variable
from grader.theory.words import Alphabet, Word

_NAMES = "SABCDEFGHJKLMNPQRTUVWXYZ"
_SHORT = 5
_SHAPES = {
    "plain": ("t", "t", "tt", "tV", "Vt", "VV", "tVt", "tVV", "VtV"),
    "cnf": ("t", "VV", "VV"),
    "messy": ("", "V", "t", "tV", "Vt", "VV", "tVt", "tVV", "VtV"),
}
"""The shapes of right sides for each form: `t` is a terminal, and `V` a variable."""


def grammar(rng: SeededRandom, symbols: Alphabet, size: int, form: str, taken: Alphabet) -> Grammar | None:
    """A grammar with `size` variables, none named as one of the `taken` symbols; None if this try fails.

    Its language is infinite, and has at least four of the words of up to five symbols, but no more than half.
    """
    names = [name for name in _NAMES if name not in taken] + [f"V{number}" for number in range(size)]
    variables = [Variable(name) for name in names[:size]]
    rules = [Rule((head,), body) for head in variables for body in _bodies(rng, symbols, variables, form)]
    drawn = Grammar(variables[0], tuple(rules))
    bodies = [rule.right for rule in rules]
    is_unit = [len(body) == 1 and body[0] in variables for body in bodies]
    if len(set(rules)) < len(rules) or any(rule.left == rule.right for rule in rules):
        return None
    if (form in ("ll1", "messy") and () not in bodies) or (form == "messy" and not any(is_unit)):
        return None
    if (
        bool(useless_variables(drawn)) != (form == "messy")
        or is_finite(drawn)
        or (form == "ll1" and ll1_conflict(drawn))
    ):
        return None
    short = _short_words(drawn)
    everything = sum(len(symbols) ** length for length in range(_SHORT + 1))
    return drawn if 4 <= len(short) <= everything // 2 and len({s for word in short for s in word}) > 1 else None


def _bodies(rng: SeededRandom, symbols: Alphabet, variables: Sequence[Variable], form: str) -> list[Form]:
    if form == "ll1":
        shapes = [rng.one_of(("tV", "tVt", "tVV")), rng.one_of(("", "", "t", "Vt", "tV"))]
    else:
        shapes = [rng.one_of(_SHAPES[form]) for _ in range(rng.one_of((2, 2, 3)))]
    return [tuple(rng.one_of(symbols) if item == "t" else rng.one_of(variables) for item in each) for each in shapes]


def _short_words(drawn: Grammar) -> set[Word]:
    """The grammar's words of up to `_SHORT` symbols, as the least fixed point of its rules."""
    derived: dict[object, set[Word]] = {variable: set() for variable in drawn.variables}
    known = -1
    while known < (known := sum(map(len, derived.values()))):
        for (head,), body in drawn.rules:
            words: set[Word] = {()}
            for item in body:
                ends = derived[item] if isinstance(item, Variable) else {(item,)}
                words = {word + end for word in words for end in ends if len(word) + len(end) <= _SHORT}
            derived[head] |= words
    return derived[drawn.start]
