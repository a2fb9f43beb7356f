import pickle
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.notation.parsed import Context
from grader.notation.sets.reader import read_set
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.words import words_up_to
from tests.theory.sets.naive import Naive
from tests.theory.sets.random_sets import random_branching_set, random_set
from tests.theory.sets.textbook import EXAMPLES

AB = ("a", "b")
PLENTY = 10**7
LONGEST = {1: 26, 2: 6, 3: 4, 4: 4}
seeds = st.integers(0, 10**6)
examples = pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.text)


def language(text, alphabet=AB):
    return read_set(text, Context(tuple(alphabet))).value


def accepts(dfa, word):
    state = 0
    for symbol in word:
        state = dfa.table[state][dfa.alphabet.index(symbol)]
    return state in dfa.accepting


def reach(value, budget):
    slices = value.slices(value.alphabet)
    for length in range(201):
        try:
            slices.at(length, budget)
        except OutOfBudget:
            return length - 1
    return 200


@examples
def test_matching_slices_and_dfa_agree_with_a_plain_predicate(example):
    alphabet = tuple(example.alphabet)
    value = language(example.text, alphabet)
    dfa, slices, budget = value.to_dfa(alphabet, Budget(100_000)), value.slices(alphabet), Budget(PLENTY)
    assert (dfa is not None) == example.regular
    for word in words_up_to(alphabet, LONGEST[len(alphabet)]):
        expected = bool(example.holds("".join(word)))
        assert value.contains(word, budget) == expected, word
        assert slices.graph.contains(slices.at(len(word), budget), word) == expected, word
        assert dfa is None or accepts(dfa, word) == expected, word


@examples
def test_longer_members_meet_the_plain_predicate(example):
    alphabet, rng = tuple(example.alphabet), Random(0)
    value = language(example.text, alphabet)
    for length in (12, 17):
        if (word := value.member(alphabet, length, rng, Budget(15_000))) is not None:
            assert len(word) == length
            assert example.holds("".join(word))


@given(seeds)
@settings(max_examples=60)
def test_matching_agrees_with_trying_every_value(seed):
    text, value, context = random_set(seed)
    expected = Naive(context.alphabet, length=3, largest=16).words(value.expression, {}, 3)
    found = {"".join(word) for word in words_up_to(context.alphabet, 3) if value.contains(word, Budget(PLENTY))}
    assert found == expected, text


@given(seeds)
@settings(max_examples=40)
def test_sets_with_unions_around_their_variables_agree_with_trying_every_value(seed):
    text, value, context = random_branching_set(seed)
    alphabet, budget = context.alphabet, Budget(PLENTY)
    expected = Naive(alphabet, length=3, largest=16).words(value.expression, {}, 3)
    dfa, slices = value.to_dfa(alphabet, Budget(20_000)), value.slices(alphabet)
    for word in words_up_to(alphabet, 3):
        inside = "".join(word) in expected
        assert value.contains(word, budget) == inside, (text, word)
        assert slices.graph.contains(slices.at(len(word), budget), word) == inside, (text, word)
        assert dfa is None or accepts(dfa, word) == inside, (text, word)
    member = value.member(alphabet, 3, Random(seed), Budget(10_000))
    assert member is None or "".join(member) in expected, text


@given(seeds, st.sampled_from(["same", "same", "reversed", "wider", "narrower"]))
@settings(max_examples=150)
def test_the_dfa_the_slices_and_members_agree_with_matching(seed, relation):
    text, value, context = random_set(seed)
    own = context.alphabet
    alphabet = {"same": own, "reversed": own[::-1], "wider": ("#", *own), "narrower": own[:1]}[relation]
    dfa, slices, budget = value.to_dfa(alphabet, Budget(20_000)), value.slices(alphabet), Budget(PLENTY)
    longest = 7 - len(alphabet) - (relation == "wider")
    for word in words_up_to(alphabet, longest):
        expected = value.contains(word, budget)
        assert slices.graph.contains(slices.at(len(word), budget), word) == expected, (text, word)
        assert dfa is None or accepts(dfa, word) == expected, (text, word)
    member = value.member(alphabet, longest, Random(seed), Budget(10_000))
    assert member is None or slices.graph.contains(slices.at(longest, budget), member), text


@pytest.mark.parametrize(
    ("text", "alphabet", "length"),
    [
        ("{ w | #a(w) = #b(w) }", "ab", 200),
        ("{ a^n b^n }", "ab", 200),
        ("{ a^n b^n ∪ b^n a^n | n >= 1 }", "ab", 200),
        ("{ a^n b^n c^n }", "abc", 200),
        ("{ w | for all prefixes u of w: #a(u) >= #b(u) }", "ab", 200),
        ("{ a^n w | n >= |w| }", "ab", 200),
        ("{ a^i b^j c^k | i = j or j = k }", "abc", 100),
        ("{ w | w = w^R }", "ab", 28),
        ("{ w c w^R | w ∈ {a,b}* }", "abc", 30),
        ("{ w w }", "ab", 30),
    ],
)
def test_slices_go_deep_on_the_work_that_a_grammar_gets(text, alphabet, length):
    assert reach(language(text, alphabet), Budget(400_000)) >= length


@pytest.mark.parametrize(
    ("text", "length", "count"),
    [
        ("{ w | #a(w) = #b(w) }", 40, 137_846_528_820),
        ("{ w | w = w^R }", 15, 256),
        ("{ w | not ∃x: w = xx }", 12, 4032),
    ],
)
def test_a_deep_slice_has_the_size_that_combinatorics_gives(text, length, count):
    slices = language(text).slices(AB)
    assert slices.graph.count([slices.at(n, Budget(PLENTY)) for n in range(length + 1)][-1]) == count


@pytest.mark.parametrize(
    ("text", "alphabet", "length"),
    [
        ("{ a^n b^n c^n }", "abc", 300),
        ("{ a^i b^j c^k | i < j < k }", "abc", 200),
        ("{ w w }", "ab", 300),
        ("{ w | w = w^R and w starts with ab }", "ab", 201),
        ("{ w | #a(w) = 2 #b(w) }", "ab", 300),
        ("{ a^(2^n) }", "a", 256),
        ("{ bin(n) # bin(n+1) }", "01#", 101),
        ("{ a^n b^n }* {b}", "ab", 101),
    ],
)
def test_members_are_found_far_past_the_slices(text, alphabet, length):
    value = language(text, alphabet)
    assert len(value.member(value.alphabet, length, Random(1), Budget(100_000))) == length
    assert value.member(value.alphabet, length, Random(1), Budget(10)) is None


@pytest.mark.parametrize(
    ("text", "states"),
    [("{ w | w[-6] = a }", 64), ("{ w | #a(w) mod 3 = 0 and #b(w) mod 5 = 1 }", 15), ("{ a^n | n >= 100 }", 102)],
)
def test_the_dfa_is_minimal(text, states):
    assert len(language(text).to_dfa(AB, Budget(PLENTY)).table) == states


@pytest.mark.parametrize(
    "text",
    [
        "{ a^9999999 }",
        "{ ((a^9999999)^9999999)^9999999 }",
        "{ a^(9^9^9^9) }",
        "{ a^n b^(2^2^2^2^2^n) }",
        "{ a^n | n > 2^2^2^2^2^n }",
        "{ w | w[-9999999] = a }",
        "{ w | #a(w) mod 9999991 = 9999990 }",
        "{ w | w contains Σ^9999999 }",
    ],
)
def test_huge_numbers_cost_little(text):
    value = language(text)
    slices, budget = value.slices(AB), Budget(400_000)
    assert not value.contains(("a",) * 9, Budget(10_000))
    assert [slices.at(length, budget) for length in range(5)] == [0] * 5
    assert value.to_dfa(AB, Budget(20_000)) is None


@pytest.mark.parametrize("text", ["{ a^n | 2^2^2^2^n mod 3 = 1 }", "{ w | ∃x: |x| = 9^99 and w ≠ x }"])
def test_a_number_too_large_to_use_is_out_of_budget_and_no_verdict(text):
    with pytest.raises(OutOfBudget):
        language(text).contains(("a",) * 9, Budget(PLENTY))


def test_long_binary_primes_are_told_from_strong_pseudoprimes():
    value = language("{ w | prime(bin(w)) }", "01")
    assert value.contains(tuple(f"{2**61 - 1:b}"), Budget(1000))
    assert not value.contains(tuple(f"{151 * 751 * 28351:b}"), Budget(1000))


def test_the_work_charged_is_the_same_every_time_and_after_pickling():
    def charges(value):
        budgets = [Budget(PLENTY) for _ in range(4)]
        slices = value.slices(AB)
        value.contains(tuple("abab"), budgets[0])
        value.to_dfa(AB, budgets[1])
        value.member(AB, 20, Random(0), budgets[2])
        for length in (0, 1, 2, 3, 4, 2):
            slices.at(length, budgets[3])
        return [budget.spent for budget in budgets]

    value = language("{ x y x | x contains ab, #a(y) = #b(y) }")
    assert charges(value) == charges(value) == charges(pickle.loads(pickle.dumps(value)))
