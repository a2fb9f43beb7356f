from collections import Counter
from itertools import product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.slices.graph import EMPTY, MAX_LENGTH, SliceGraph
from tests.strategies import AB, words

BAC = ("b", "a", "c")


def plenty():
    return Budget(10**8)


def build(graph, members):
    result = EMPTY
    for word in sorted(members):
        result = graph.union(result, graph.word(word), plenty())
    return result


def sets_of(length):
    return st.frozensets(words(BAC, length, length), max_size=12)


@given(st.integers(0, 3).flatmap(lambda length: st.tuples(sets_of(length), sets_of(length))))
def test_set_operations_give_the_very_node_of_the_expected_set(pair):
    graph, (left, right) = SliceGraph(BAC), pair
    a, b = build(graph, left), build(graph, right)
    assert graph.union(a, b, plenty()) == build(graph, left | right)
    assert graph.intersect(a, b, plenty()) == build(graph, left & right)
    assert graph.subtract(a, b, plenty()) == build(graph, left - right)
    assert graph.subtract(b, a, plenty()) == build(graph, right - left)
    assert graph.concat(a, b, plenty()) == build(graph, {u + v for u in left for v in right})


@given(st.integers(0, 3).flatmap(lambda length: st.tuples(st.just(length), sets_of(length))))
def test_a_slice_lists_counts_and_recognises_its_words_in_the_alphabets_order(drawn):
    graph, (length, members) = SliceGraph(BAC), drawn
    built = build(graph, members)
    ordered = [word for word in product(BAC, repeat=length) if word in members]
    assert list(graph.words(built)) == ordered
    assert graph.first(built) == next(iter(ordered), None)
    assert graph.count(built) == len(members)
    candidates = (word for size in range(5) for word in product((*BAC, "z"), repeat=size))
    assert {word for word in candidates if graph.contains(built, word)} == members


@given(sets_of(3), sets_of(2))
def test_an_adopted_slice_is_the_same_set_and_samples_alike(members, clutter):
    home, away = SliceGraph(BAC), SliceGraph(BAC)
    build(home, clutter)
    theirs = build(away, members)
    ours = home.adopt(away, theirs, plenty())
    assert ours == build(home, members)
    if members:
        assert home.sample(ours, Random(1)) == away.sample(theirs, Random(1))


def test_a_slice_over_another_alphabet_is_not_adopted():
    other = SliceGraph(AB)
    with pytest.raises(ValueError, match="alphabets differ"):
        SliceGraph(BAC).adopt(other, other.everything(1), plenty())


def test_samples_are_uniform_over_words_not_over_branches():
    graph, rng = SliceGraph(AB), Random(0)
    built = build(graph, map(tuple, ["aaa", "baa", "bab", "bba", "bbb"]))
    tally = Counter(graph.sample(built, rng) for _ in range(2000))
    assert len(tally) == 5
    assert all(330 < times < 470 for times in tally.values())


def test_every_operation_works_at_the_greatest_length():
    graph, other = SliceGraph(AB), SliceGraph(AB)
    low, high = ("a",) * MAX_LENGTH, ("a",) * (MAX_LENGTH - 1) + ("b",)
    both = graph.union(graph.word(low), graph.word(high), plenty())
    rest = graph.subtract(graph.everything(MAX_LENGTH), both, plenty())
    assert graph.count(rest) == 2**MAX_LENGTH - 2
    assert graph.intersect(rest, both, plenty()) == EMPTY
    assert graph.concat(graph.word(low[1:]), graph.everything(1), plenty()) == both
    assert list(other.words(other.adopt(graph, both, plenty()))) == [low, high]
    assert graph.contains(rest, graph.sample(rest, Random(0)))


def test_an_operation_cut_short_leaves_the_graph_sound():
    graph = SliceGraph(AB)
    left, right = graph.everything(20), graph.word(("a",) * 20)
    with pytest.raises(OutOfBudget):
        graph.subtract(left, right, Budget(10))
    graph.forget()
    assert graph.count(graph.subtract(left, right, plenty())) == 2**20 - 1
