from random import Random

from hypothesis import given
from hypothesis import strategies as st

from grader.theory.contextfree.sample import Sampler
from tests.strategies import AB, grammars
from tests.theory.contextfree.naive import grammar, language, plenty, rich_grammars


@given(st.one_of(grammars(), rich_grammars()), st.permutations(range(6)))
def test_a_sample_is_a_member_of_the_length_asked_for_if_there_is_one(g, lengths):
    members, sampler, rng, budget = language(g, 5), Sampler(g, AB), Random(0), plenty()
    for length in lengths:
        candidates = {word for word in members if len(word) == length} or {None}
        assert {sampler.member(length, rng, budget) for _ in range(3)} <= candidates


def test_every_member_comes_out():
    sampler, rng, budget = Sampler(grammar("S -> aSbS | bSaS | ε"), AB), Random(0), plenty()
    assert len({sampler.member(6, rng, budget) for _ in range(500)}) == 20


def test_samples_reach_both_deep_and_flat_words():
    sampler, rng, budget = Sampler(grammar("S -> SS | aSb | bSa | ε"), AB), Random(0), plenty()
    samples = ["".join(sampler.member(120, rng, budget)) for _ in range(60)]
    assert all(word.count("a") == word.count("b") == 60 for word in samples)
    assert any("a" * 40 in word for word in samples)
    assert any("a" * 5 not in word for word in samples)


def test_a_kept_sampler_picks_and_charges_as_a_new_one():
    g = grammar("S -> SS | aSb | ε")
    kept, cold, warm = Sampler(g, AB), plenty(), plenty()
    kept.member(90, Random(5), plenty())
    assert kept.member(40, Random(1), warm) == Sampler(g, AB).member(40, Random(1), cold)
    assert warm.spent == cold.spent
