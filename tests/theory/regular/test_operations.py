"""Also the subset construction and minimisation, on which the operations rest."""

import pytest
from hypothesis import given

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.regular import operations as op
from grader.theory.regular import regex as rx
from grader.theory.regular.construct import from_regex
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.minimal import minimize
from grader.theory.regular.subsets import determinize
from grader.theory.words import words_up_to
from tests.strategies import AB, dfas, nfas, regexes
from tests.theory.regular.naive import A, B, automaton, from_the_end, joined, members, plenty, repeated


def table(machine):
    return determinize(machine, AB, plenty())


def language(dfa, length=5, state=0):
    def end(word):
        here = state
        for symbol in word:
            here = dfa.table[here][AB.index(symbol)]
        return here

    return {word for word in words_up_to(AB, length) if end(word) in dfa.accepting}


@given(nfas())
def test_determinizing_keeps_the_language(nfa):
    assert language(table(nfa)) == members(nfa, 5)


def test_the_tenth_symbol_from_the_end_needs_1024_states():
    assert len(minimize(table(from_regex(from_the_end(10), AB))).table) == 1024


def test_over_no_symbols_there_is_one_state():
    assert determinize(automaton("q", "p - q"), (), plenty()) == Dfa((), ((),), frozenset({0}))


@given(dfas(most=7))
def test_the_minimal_dfa_has_one_state_for_each_future(dfa):
    full = table(dfa)
    least = minimize(full)
    assert language(least, 7) == language(full, 7)
    assert len(least.table) == len({frozenset(language(full, 6, state)) for state in range(len(full.table))})


@given(regexes())
def test_equal_languages_minimize_to_equal_values(regex):
    dfa = table(from_regex(regex, AB))
    assert minimize(op.reverse(op.reverse(dfa, plenty()), plenty())) == minimize(dfa)


def test_minimizing_drops_unreachable_states():
    assert minimize(Dfa(AB, ((0, 0), (0, 1)), frozenset({1}))) == Dfa(AB, ((0, 0),), frozenset())


@given(dfas().map(table), nfas().map(table))
def test_each_operation_does_to_the_words_what_it_says(left, right):
    first, second = language(left), language(right)
    assert language(op.complement(left)) == set(words_up_to(AB, 5)) - first
    assert language(op.intersect(left, right, plenty())) == first & second
    assert language(op.union(left, right, plenty())) == first | second
    assert language(op.subtract(left, right, plenty())) == first - second
    assert language(op.concat(left, right, plenty())) == joined(first, second, 5)
    assert language(op.star(left, plenty())) == repeated(first, 5)
    assert language(op.reverse(right, plenty())) == {word[::-1] for word in second}


@given(dfas().map(table))
def test_sizes_are_those_of_the_listed_words(dfa):
    words = language(dfa, 7)  # with 4 live states, an infinite language has a word of length 4 to 7
    assert op.is_empty(dfa) == (not words)
    assert op.finite_size(dfa) == (None if any(len(word) >= 4 for word in words) else len(words))


def test_a_huge_finite_language_is_counted_exactly():
    assert op.finite_size(table(from_regex(rx.Power(rx.Option(rx.Union((A, B))), 100), AB))) == 2**101 - 1


def test_constructions_stop_at_their_budget():
    with pytest.raises(OutOfBudget):
        determinize(from_regex(from_the_end(40), AB), AB, Budget(10_000))
    large = table(from_regex(from_the_end(8), AB))
    with pytest.raises(OutOfBudget):
        op.intersect(large, large, Budget(100))
