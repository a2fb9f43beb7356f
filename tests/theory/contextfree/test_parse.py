from hypothesis import given
from hypothesis import strategies as st

from grader.theory.contextfree.parse_cyk import Parser
from grader.theory.words import words_up_to
from tests.strategies import AB, grammars, words
from tests.theory.contextfree.naive import grammar, language, plenty, rich_grammars


@given(st.one_of(grammars(), rich_grammars()))
def test_the_parser_accepts_exactly_the_words_of_the_grammar(g):
    parser, budget = Parser(g), plenty()
    assert {word for word in words_up_to(AB, 5) if parser.accepts(word, budget)} == language(g, 5)


@given(words(AB, 60, 40))
def test_long_words_are_told_from_their_near_misses(half):
    parser, budget = Parser(grammar("S -> SS | aSb | bSa | ε")), plenty()
    word = half + tuple("b" if symbol == "a" else "a" for symbol in half)
    assert parser.accepts(word, budget)
    assert not parser.accepts((*word[:30], "a", "a", *word[30:]), budget)
    assert not parser.accepts((*word, "c"), budget)


def test_a_kept_parser_charges_as_a_new_one():
    parser, cold, warm = Parser(grammar("S -> aSbS | ε")), plenty(), plenty()
    assert parser.accepts(tuple("aabbab"), cold)
    assert parser.accepts(tuple("aabbab"), warm)
    assert cold.spent == warm.spent
