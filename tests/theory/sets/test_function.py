from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.notation.conventions import Conventions
from grader.notation.parsed import Context
from grader.notation.sets.functions import read_function
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.sets.function import TwoOutputs
from grader.theory.words import words_up_to
from tests.theory.sets.random_sets import random_function


def function(text, alphabet, blank="_"):
    return read_function(text, Context(tuple(alphabet), Conventions(blank=blank))).value


def apply(value, word):
    output = value.apply(tuple(word), Budget(10**6))
    return None if output is None else "".join(output)


@pytest.mark.parametrize(
    ("text", "alphabet", "outputs"),
    [
        ("a^n -> a^(2n)", "ab", {"": "", "aaa": "aaaaaa", "ab": None}),
        ("w -> w w^R", "ab", {"aab": "aabbaa"}),
        ("1^n 0 1^m -> 1^(n+m)", "01", {"11011": "1111", "0": "", "11": None, "1001": None}),
        ("bin(n) -> bin(n+1)", "01", {"0": "1", "111": "1000", "01": None, "": None, "1" * 90: "1" + "0" * 90}),
        ("w -> bin(bin(w))", "01", {"": "0", "0011": "11"}),
        ("bin(2n) -> bin(n)", "01", {"1" * 60 + "0": "1" * 60, "11": None}),
        ("1^n _ 1^m -> 1^(n∸m)", "1", {"111_1": "11", "1_111": ""}),
        ("1^n _ 1^m -> 1^(n-m)", "1", {"111_1": "11", "1_111": None}),
        ("1^n _ 1^m -> 1^(n div m) _ 1^(n mod m)", "1", {"11111_11": "11_1", "11_": None}),
        ("f(x, y) = y x", "ab", {"ab_b": "bab", "a_b_a": None}),
        ("w -> Y if w = w^R\nw -> N otherwise", "ab", {"aba": "Y", "ab": "N"}),
        ("w -> a^#a(w) b^#b(w)", "ab", {"baba": "aabb"}),
        ("w -> x if w = xx", "ab", {"abab": "ab", "aba": None}),
        ("w -> w[-1]", "ab", {"aab": "b", "": None}),
    ],
)
def test_a_function_gives_its_output_exactly_on_its_domain(text, alphabet, outputs):
    value = function(text, alphabet)
    for word, output in outputs.items():
        assert apply(value, word) == output
        assert value.domain.contains(tuple(word), Budget(10**6)) == (output is not None)


def test_the_blank_splits_arguments_and_is_in_no_variable():
    value = function("x # y -> y X x", "ab", blank="#")
    assert value.input_alphabet(("a", "b")) == ("a", "b", "#")
    assert value.symbols == ("a", "b", "#", "X")
    slices = value.domain.slices(("a", "b", "#"))
    assert [slices.graph.count(slices.at(n, Budget(10**6))) for n in range(4)] == [0, 1, 4, 12]
    assert len(value.domain.to_dfa(("a", "b", "#"), Budget(10**6)).table) == 3


def test_two_outputs_past_the_search_at_reading_are_raised_when_met():
    value = function("a^n -> a\na^n -> b if n = 50", "ab")
    assert apply(value, "a" * 49) == "a"
    with pytest.raises(TwoOutputs) as caught:
        apply(value, "a" * 50)
    assert (caught.value.word, caught.value.first, caught.value.second) == (("a",) * 50, ("a",), ("b",))


def test_an_output_too_long_to_write_is_out_of_budget():
    with pytest.raises(OutOfBudget):
        apply(function("a^n -> a^(2^n)", "a"), "a" * 60)


@given(st.integers(0, 10**6))
@settings(max_examples=30)
def test_the_domain_is_where_there_is_an_output(seed):
    text, value, context = random_function(seed)
    slices, budget = value.domain.slices(context.alphabet), Budget(10**7)
    for word in words_up_to(context.alphabet, 4):
        inside = slices.graph.contains(slices.at(len(word), budget), word)
        with suppress(TwoOutputs):
            output = value.apply(word, budget)
            assert inside == (output is not None), (text, word)
            assert set(output or ()) <= set(value.symbols)
