import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.notation.errors import NotationError
from grader.notation.words import show_word, split_word
from tests.strategies import distinct, words


@pytest.mark.parametrize(
    ("text", "symbols", "word"),
    [
        ("aab", "ab", "a a b"),
        (" a ab ", "ab", "a a b"),
        ("id+id", ["id", "+"], "id + id"),
        ("aab", ["a", "ab"], "a ab"),
        ("abc", ["a", "ab", "bc"], "a bc"),
        ("eps", "eps", "e p s"),
        ("_", "_a", "_"),
        ("ab", None, "a b"),
        ("id + id", None, "id + id"),
        *((empty, symbols, "") for empty in ("", " ", "ε", "λ", "eps", "_") for symbols in ("ab", None)),
    ],
)
def test_a_word_is_split_into_its_symbols(text, symbols, word):
    assert split_word(text, symbols and tuple(symbols)) == tuple(word.split())


def test_a_symbol_outside_the_alphabet_is_pointed_at():
    with pytest.raises(NotationError, match=r"has “x”, which is not in the alphabet {id, \+}") as caught:
        split_word("id +x", ("id", "+"))
    assert caught.value.column == 5


def test_a_long_word_that_cannot_be_split_does_not_try_every_split():
    with pytest.raises(NotationError):
        split_word("a" * 2000 + "b", ("a", "aa"))


@given(st.data(), distinct(st.sampled_from(["a", "b", "ab", "aa", "e", "p", "s", "_", "ε", "id"]), 4, least=1))
def test_a_shown_word_splits_back(data, alphabet):
    word = data.draw(words(alphabet))
    assert split_word(show_word(word, alphabet), alphabet) == word
