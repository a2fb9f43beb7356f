import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.notation.lexicon import Line, header, is_empty_word, lines, plain_name, split_glued
from grader.notation.paste_cleanup import repair, unlatex


def test_lines_keep_their_numbers_and_columns():
    found = lines("// mine\n\n```\n  q0 # -> q1 // why\n$\\delta(q′)$\n```")
    assert found == [Line(4, "  q0 # -> q1"), Line(5, "      δ(q')")]


def test_slashes_that_are_symbols_start_no_comment():
    assert lines("a '//' b // c") == [Line(1, "a '//' b")]
    assert lines("// mine\na//b", ("/", "a", "b")) == [Line(2, "a//b")]


def test_a_symbol_is_never_repaired():
    assert repair("∆′", ["′"]) == "Δ′"
    assert lines("$a$", ["$", "a"]) == [Line(1, "$a$")]


@given(
    st.lists(st.sampled_from(["\\to", "\\text{", "}", "\\\\", "\\", "\\begin{x}", "\\{", "𝜀", "ﬁ"]) | st.characters())
)
def test_repairs_move_no_column(pieces):
    text = "".join(pieces)
    assert len(unlatex(repair(text))) == len(text)


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("Start: q0", "start", "q0"),
        ("s = q0", "start", "q0"),
        ("ESTADOS  DE ACEPTACIÓN = {p, q}", "accept", "{p, q}"),
        ("F:", "accept", ""),
        ("Σ = {a}", "alphabet", "{a}"),
        ("Γ={Z}", "tape", "{Z}"),
    ],
)
def test_headers_ignore_case_and_accents(text, kind, value):
    found = header(text)
    assert (found.kind, found.value, text[found.start :]) == (kind, value, value)


@pytest.mark.parametrize("text", ["S => a", "S ::= a", "start a -> q1", "other: q0"])
def test_a_rule_is_no_header(text):
    assert header(text) is None


def test_subscripts_are_one_name():
    assert {plain_name(name) for name in ("q10", "q_10", "q_{10}", "q₁₀")} == {"q10"}


def test_a_mark_is_the_empty_word_only_where_it_is_no_symbol():
    assert is_empty_word("_", "ab")
    assert not is_empty_word("_", "a_")


def test_glued_text_is_split_longest_first():
    assert split_glued("AZ0 Z₀Z'+'B_1", ["A", "Z", "Z0"]) == ["A", "Z0", "Z0", "Z", "+", "B1"]
