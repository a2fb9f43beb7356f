import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.theory.budget import Budget
from grader.theory.contextfree.ambiguity import Ambiguity, first_ambiguity, two_trees
from grader.theory.words import shortlex
from tests.strategies import AB, grammars
from tests.theory.contextfree.naive import assert_derives, grammar, plenty, rich_grammars, trees


@settings(max_examples=120)
@given(st.one_of(grammars(), rich_grammars()), st.permutations(AB).map(tuple))
def test_the_first_ambiguous_word_is_found_and_shown_with_two_trees(g, alphabet):
    counts = trees(g, 5)[g.start]
    expected = min((word for word in counts if counts[word] > 1), key=shortlex(alphabet), default=None)
    assert first_ambiguity(g, alphabet, plenty(), 5) == Ambiguity(expected, 5 if expected is None else len(expected))
    for word in sorted(counts)[:4]:
        if counts[word] == 1:
            with pytest.raises(ValueError, match="two trees"):
                two_trees(g, word, plenty())
        else:
            first, second = two_trees(g, word, plenty())
            assert first.tree != second.tree
            assert_derives(g, word, first)
            assert_derives(g, word, second)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("S -> SS | aSb | ε", ""),
        ("S -> aSbS | bSaS | ε", "abab"),
        ("S -> aA | b; A -> B | bb; B -> A", "abb"),
        ("S -> aEb; E -> F | ε; F -> ε", "ab"),
        ("S -> AA; A -> a | ε", "a"),
        ("S -> A | B; A -> aaaaaaaA | aaaaaaa; B -> Baaaaa | aaaaa", "a" * 35),
        ("S -> aSbS | ε", None),
        ("S -> a | AU; A -> AA | a; U -> U; V -> VV | ε", None),
    ],
)
def test_cycles_and_empty_trees_count_but_useless_variables_do_not(text, expected):
    found = first_ambiguity(grammar(text), AB, plenty(), 40)
    assert found.word == (None if expected is None else tuple(expected))


def test_out_of_budget_it_says_how_far_it_got():
    g = grammar("S -> aSa | bSb | ε")
    assert first_ambiguity(g, AB, Budget(0), 100) == Ambiguity(None, -1)
    found = first_ambiguity(g, AB, Budget(5000), 100)
    assert found.word is None
    assert 10 < found.checked_length < 30
