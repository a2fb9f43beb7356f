"""Faults that show only once an answer's own cycles, long rules and last states have been gone through."""

from math import gcd
from random import Random

import pytest

import grader
from grader.theory.contextfree.periods import periods


def graded(answer, reference, alphabet, lines):
    problem = grader.load_problem({"alphabet": list(alphabet), "answer": answer, "reference": reference})
    return grader.grade(problem, "\n".join(lines))


def words(result):
    return [example.word for example in result.counterexamples]


def test_cycles_of_variables_are_followed_until_they_are_in_step():
    lines = ["S -> <A0> | <B0>"]
    for name, size in (("A", 11), ("B", 17)):
        lines += [f"<{name}{i}> -> a<{name}{(i + 1) % size}>b" + " | ε" * (i != 173 % size) for i in range(size)]
    assert words(graded("cfg", "{ a^n b^n }", "ab", lines)) == ["a" * 173 + "b" * 173]


@pytest.mark.parametrize("hole", [75, None])
def test_cycles_of_states_are_followed_until_they_are_in_step(hole):
    lines = ["start: s", "accept: Y", "s a -> r X R", "s y -> e y R", "s _ -> Y _ S", "r a -> r a R", "r y -> r y R"]
    lines += ["r b -> l y L", "l a -> l a L", "l y -> l y L", "l X -> s X R", "e y -> e y R"]
    for name, size in (("k", 7), ("m", 11)):
        lines += [f"e _ -> {name}0 _ L", *(f"{name}{i} y -> {name}{(i + 1) % size} y L" for i in range(size))]
        lines += [f"{name}{i} X -> Y X S" for i in range(size) if hole is None or i != hole % size]
    result = graded("tm", "{ a^n b^n }", "ab", lines)
    assert (result.verdict, words(result)) == (("incorrect", ["a" * 75 + "b" * 75]) if hole else ("correct", []))


def test_a_rule_that_pops_a_long_word_is_fired():
    lines = ["model: two-stack", "start: s", "accept: Y", "stack: Z", "s a, ε, ε -> s, A, ε", "s ε, ε, ε -> q, ε, ε"]
    lines += ["q b, A, ε -> q, ε, B", "q ε, Z, ε -> r, Z, ε", "r c, ε, B -> r, ε, ε", "r ε, ε, Z -> Y, ε, Z"]
    lines += [f"r ε, ε, {'B' * 45} -> r, ε, ε"]
    assert words(graded("two-stack", "{ a^n b^n c^n }", "abc", lines)) == ["a" * 45 + "b" * 45]


def test_a_chain_of_rules_in_a_later_pass_is_fired():
    digits, lines = "0123456789", ["start: s", "accept: Y", "s _ -> Y _ S", "k _ -> s _ R"]
    for d in digits:
        lines += [f"s {d} -> r{d} _ R", f"r{d} _ -> c{d} _ L", f"c{d} {d} -> k _ L", f"c{d} _ -> Y _ S"]
        lines += [f"k {d} -> k {d} L", *(f"r{d} {other} -> r{d} {other} R" for other in digits)]
    lines += ["c3 8 -> x1 _ L", "x1 2 -> x2 2 L", "x2 6 -> x3 6 L", "x3 0 -> x4 0 L", "x4 5 -> Y 5 S"]
    assert words(graded("tm", "{ w | w = w^R }", digits, lines)) == ["350628"]


@pytest.mark.parametrize(("slip", "verdict"), [(set(), "correct"), ({451}, "incorrect"), ({450}, "undecided")])
def test_an_enumerator_is_followed_through_all_its_states(slip, verdict):
    printing = ",".join(f"p{i}" for i in sorted(set(range(0, 460, 2)) ^ slip))
    lines = ["model: enumerator", "start: p0", f"print: {printing}"]
    lines += [f"p{i} _ -> p{(i + 1) % 460} a R" for i in range(460)]
    assert graded("enumerator", "(aa)*", "a", lines).verdict == verdict


@pytest.mark.parametrize(
    ("word", "verdict"), [("a^q b^q (ab)^p where q > 70", "incorrect"), ("a^p b^p (ab)^q where q > 7", "correct")]
)
def test_an_attack_is_tried_beyond_the_parts_that_its_condition_fixes(word, verdict):
    fields = {"kind": "regular-pumping", "alphabet": ["a", "b"], "given": {"language": "{ w | #a(w) = #b(w) }"}}
    assert grader.grade(grader.load_problem(fields), f"side: attack\nword: {word}\ni: 2").verdict == verdict


@pytest.mark.parametrize(("late", "verdict"), [(1, "incorrect"), (3, "correct")])
def test_an_attack_is_tried_beyond_the_numbers_in_its_exponent(late, verdict):
    fields = {"kind": "regular-pumping", "alphabet": ["a", "b"], "given": {"language": "{ a^n b^n }"}}
    attack = f"side: attack\nword: a^p b^p\ni: {late} if |y| > 40, otherwise 2"
    assert grader.grade(grader.load_problem(fields), attack).verdict == verdict


def test_periods_are_those_of_the_closed_walks():
    rng = Random(0)
    for _ in range(200):
        arrows = [(rng.randrange(5), rng.randrange(7), rng.randrange(5)) for _ in range(rng.randrange(8))]
        expected = set()
        for start in range(5):
            walks, period = {(start, 0)}, 0
            for _ in range(15):
                walks = {(to, total + weight) for at, total in walks for source, weight, to in arrows if source == at}
                period = gcd(period, *(total for at, total in walks if at == start))
            expected.add(period)
        assert periods(arrows) == expected - {0}
