import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.theory.budget import Budget
from grader.theory.contextfree.slices import GrammarSlices
from grader.theory.difference import Difference
from grader.theory.slices.compare import Reference, compare
from grader.theory.slices.graph import MAX_LENGTH
from grader.theory.words import shortlex
from tests.strategies import AB
from tests.theory.contextfree.naive import grammar, language, plenty, rich_grammars

PALINDROMES = "S -> aSa | bSb | a | b | ε"


def slices(text):
    return GrammarSlices(grammar(text), AB)


@settings(max_examples=50)
@given(rich_grammars(), rich_grammars(), st.permutations(AB).map(tuple))
def test_the_first_word_is_found_in_each_direction(answer, key, alphabet):
    got, expected = language(answer, 5), language(key, 5)
    reference = Reference(GrammarSlices(key, alphabet), plenty())
    found = compare(GrammarSlices(answer, alphabet), reference, plenty(), 5, after=10**8)
    assert found.missing == min(expected - got, key=shortlex(alphabet), default=None)
    assert found.extra == min(got - expected, key=shortlex(alphabet), default=None)
    both = found.missing is not None and found.extra is not None
    assert found.checked_length == (max(len(found.missing), len(found.extra)) if both else 5)


@settings(max_examples=40)
@given(rich_grammars(), rich_grammars(), st.integers(0, 3000), st.integers(0, 3000))
def test_a_warm_reference_gives_the_result_and_the_charge_of_a_cold_one(other, key, own, work):
    cold, warm = (Reference(GrammarSlices(key, AB), Budget(own)) for _ in range(2))
    compare(GrammarSlices(other, AB), warm, plenty(), 30)
    warm.at(MAX_LENGTH)
    for answer in (other, key):
        budgets = Budget(work), Budget(work)
        first = compare(GrammarSlices(answer, AB), cold, budgets[0], 30, after=200)
        assert first == compare(GrammarSlices(answer, AB), warm, budgets[1], 30, after=200)
        assert budgets[0].spent == budgets[1].spent


def test_either_budget_ends_the_comparison_at_a_whole_length():
    short = Reference(slices(PALINDROMES), Budget(1000))
    reach = compare(slices(PALINDROMES), short, plenty(), 100).checked_length
    assert short.at(reach + 1) is None
    assert short.graph.count(short.at(reach)) == 2 ** ((reach + 1) // 2)
    assert 0 < compare(slices(PALINDROMES), short, Budget(500), 100).checked_length < reach
    assert compare(slices(PALINDROMES), short, Budget(0), 100) == Difference(checked_length=-1)


def test_a_wrong_answer_leaves_early_and_does_not_wait_for_the_reference():
    own, budget = plenty(), plenty()
    found = compare(slices("S -> a | b | ε"), Reference(slices(PALINDROMES), own), budget, 100, after=1000)
    assert (found.missing, found.extra) == (("a", "a"), None)
    assert budget.spent < 2000
    assert own.spent < 2000


@pytest.mark.parametrize("after", [0, 10**8])
def test_a_difference_at_the_greatest_length_is_found(after):
    reference = Reference(slices("S -> aS | ε"), plenty())
    found = compare(slices(f"S -> aS | ε | {'a' * (MAX_LENGTH - 1)}b"), reference, plenty(), 10**6, after=after)
    assert found == Difference(None, ("a",) * (MAX_LENGTH - 1) + ("b",), MAX_LENGTH)


@pytest.mark.parametrize(
    ("answer", "key", "depth"),
    [("S -> SS | aSb | bSa | ε", "S -> aSbS | bSaS | ε", 80), ("S -> aSa | bSb | a | b | ε", PALINDROMES, 28)],
)
def test_a_modest_budget_reaches_deep(answer, key, depth):
    reference = Reference(slices(key), Budget(300_000))
    assert compare(slices(answer), reference, Budget(300_000), depth) == Difference(checked_length=depth)
