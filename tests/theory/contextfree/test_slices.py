from math import comb

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.parse_cyk import Parser
from grader.theory.contextfree.sample import Sampler
from grader.theory.contextfree.slices import GrammarSlices
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.slices.graph import EMPTY, MAX_LENGTH
from tests.strategies import AB, grammars
from tests.theory.contextfree.naive import grammar, language, peer, plenty, rich_grammars, sliced


@settings(max_examples=110)
@given(st.one_of(grammars(), rich_grammars()))
def test_slices_hold_exactly_the_words_of_the_grammar(g):
    assert sliced(GrammarSlices(g, AB), 6) == language(g, 6)


@settings(max_examples=30)
@given(rich_grammars())
def test_slices_agree_with_pyformlang(g):
    theirs = {tuple(terminal.value for terminal in word) for word in peer(g).get_words(5)}
    assert sliced(GrammarSlices(g, AB), 5) == theirs


@settings(max_examples=40)
@given(rich_grammars(), st.integers(1, 60))
def test_work_cut_short_is_taken_up_again(g, work):
    slices = GrammarSlices(g, AB)
    slices.at(1, plenty())
    for _ in range(5):
        with pytest.raises(OutOfBudget):
            slices.at(MAX_LENGTH, Budget(work))
    assert sliced(slices, 8) == sliced(GrammarSlices(g, AB), 8)


@pytest.mark.parametrize(
    ("text", "length", "expected"),
    [
        ("S -> SS | aSb | bSa | ε", 100, comb(100, 50)),
        ("S -> aSbS | bSaS | ε", 100, comb(100, 50)),
        ("S -> SaSaSbS | SaSbSaS | SbSaSaS | ε", 60, comb(60, 20)),
        ("S -> aSbS | ε", 120, comb(120, 60) // 61),
        ("S -> aSa | bSb | a | b | ε", 19, 2**10),
        ("S -> AB | BA | A | B; A -> XAX | a; B -> XBX | b; X -> a | b", 16, 2**16 - 2**8),
        ("S -> SS | a | b", MAX_LENGTH, 2**MAX_LENGTH),
        ("S -> AB; A -> Aa | ε; B -> Bb | ε", MAX_LENGTH, MAX_LENGTH + 1),
    ],
)
def test_long_slices_have_the_sizes_known_from_combinatorics(text, length, expected):
    slices = GrammarSlices(grammar(text), AB)
    assert slices.graph.count(slices.at(length, plenty())) == expected


def test_a_terminal_outside_the_alphabet_derives_nothing():
    assert sliced(GrammarSlices(grammar("S -> a | cS | Sc"), AB), 3) == {("a",)}


def test_a_terminal_may_have_the_name_of_a_variable():
    start = Variable("S")
    g = Grammar(start, (Rule((start,), ("S", start)), Rule((start,), ("id",))))
    assert sliced(GrammarSlices(g, ("id", "S")), 2) == {("id",), ("S", "id")}


def test_a_length_asked_for_again_costs_nothing():
    slices = GrammarSlices(grammar("S -> aSb | ε"), AB)
    slices.at(6, plenty())
    assert slices.at(4, Budget(0)) == slices.graph.word(tuple("aabb"))
    assert slices.at(5, Budget(0)) == EMPTY


def test_a_long_run_of_nullable_variables_is_not_multiplied_out():
    slices = GrammarSlices(grammar(f"S -> {'AB' * 100}; A -> a | ε; B -> b | ε"), AB)
    assert slices.at(12, Budget(100_000)) == slices.graph.everything(12)


@settings(max_examples=40)
@given(rich_grammars(), st.randoms(use_true_random=True))
def test_slices_parser_and_sampler_agree_past_the_reach_of_brute_force(g, rng):
    slices, parser, sampler, budget = GrammarSlices(g, AB), Parser(g), Sampler(g, AB), plenty()
    for length in (11, 14):
        members = slices.at(length, budget)
        others = slices.graph.subtract(slices.graph.everything(length), members, budget)
        for _ in range(5):
            assert not members or parser.accepts(slices.graph.sample(members, rng), budget)
            assert not others or not parser.accepts(slices.graph.sample(others, rng), budget)
            drawn = sampler.member(length, rng, budget)
            assert slices.graph.contains(members, drawn) if members else drawn is None
