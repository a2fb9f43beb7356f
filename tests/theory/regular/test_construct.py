from hypothesis import given

from grader.theory.regular import regex as rx
from grader.theory.regular.construct import from_regex
from tests.strategies import AB, regexes
from tests.theory.regular.naive import A, B, matches, members


@given(regexes())
def test_the_automaton_has_the_language_of_the_regex(regex):
    assert members(from_regex(regex, AB), 5) == matches(regex, 5)


def test_a_loop_does_not_leak_into_the_other_side_of_a_union():
    regex = rx.Union((rx.Star(A), rx.Plus(B)))
    assert members(from_regex(regex, AB), 2) == {(), ("a",), ("b",), ("a", "a"), ("b", "b")}


def test_a_power_does_not_multiply_stacked_operators():
    stacked = A
    for operator in (rx.Star, rx.Plus, rx.Option) * 30:
        stacked = operator(stacked)
    assert len(from_regex(rx.Power(stacked, 1000), AB).transitions) == 3000


def test_powers_of_nothing_cost_nothing():
    nothing = rx.Union((rx.Star(rx.Power(A, 0)), rx.Epsilon()))
    assert len(from_regex(rx.Power(rx.Power(nothing, 10**9), 10**9), AB).transitions) == 1
