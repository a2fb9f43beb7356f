"""Faults that lie past the lengths compared in full, and searches that do not end."""

import pytest

from grader.grading.grade import grade
from tests.problems import ANBN, ANBN_MACHINE, codes, found, problem

SWEEP = "".join(f"right {s} -> right X R\nleft {s} -> left X L\n" for s in "abXY")
SPINNER = f"{ANBN_MACHINE}q0 b -> right b R\nq3 b -> right b R\n{SWEEP}right _ -> left X L\nleft _ -> right X R"
"""Accepts aⁿbⁿ. With too many b's it sweeps an ever longer tape, which no proof of looping covers."""

SQUARES = "S -> LXR\nX -> AXB | ε\nAB -> BaA\nAa -> aA\naB -> Ba\nAR -> R\nLB -> L\nLa -> aL\nLR -> ε"

COMPOSITES = """start: q0
accept: yes
q0 a _ -> guess a a S R
guess a _ -> guess a a S R
guess a _ -> back a a S S
back a a -> back a a S L
back a _ -> first a _ S R
first a a -> first a a R R
first a _ -> again a _ S L
again a a -> again a a S L
again a _ -> later a _ S R
later a a -> later a a R R
later a _ -> again a _ S L
later _ _ -> yes _ _ S S
"""
"""Guesses a divisor, and so never stops guessing on a prime."""


def counting_modulo(modulus):
    """Takes aⁱbʲ for aⁿbⁿ whenever i and j are congruent."""
    rules = "".join(
        f"c{i} a -> c{(i + 1) % modulus} a R\n"
        + "".join(f"{state}{i} b -> d{(i - 1) % modulus} b R\n" for state in "cd")
        for i in range(modulus)
    )
    return f"start: s\naccept: yes\ns _ -> yes _ S\ns a -> c1 a R\n{rules}d0 _ -> yes _ S"


def test_a_machine_that_counts_modulo_something_gets_its_very_first_counterexample():
    result = grade(problem("tm", "cfg", ANBN, effort=0.3), counting_modulo(23), explain=False)
    assert found(result)[0] == ("a" * 24 + "b", "reject", "accept")


@pytest.mark.parametrize(
    ("alphabet", "language", "word"),
    [("ab", "a*b*", "a" * 13 + "b" * 9), ("abc", "a*b*c*", "a" * 5 + "b" * 7 + "c" * 4)],
)
def test_one_wrong_word_of_few_blocks_is_found(alphabet, language, word):
    all_but_one = problem("tm", "set", f"{language} − {{{word}}}", alphabet, effort=0.3)
    rules = [f"{state} {symbol} -> {symbol} {symbol} R" for i, state in enumerate(alphabet) for symbol in alphabet[i:]]
    machine = "\n".join(["start: a\naccept: yes", *rules, *(f"{state} _ -> yes _ S" for state in alphabet)])
    assert found(grade(all_but_one, machine, explain=False)) == [(word, "reject", "accept")]


def test_a_grammar_is_tried_on_words_of_one_symbol_past_its_slices():
    palindromes = problem("cfg", "set", "{ w w^R } − { a^38 }", effort=0.3)
    assert found(grade(palindromes, "S -> aSa | bSb | ε", explain=False))[0][0] == "a" * 38


def test_a_hint_about_conventions_holds_on_the_counterexample_too():
    result = grade(problem("tm", "cfg", ANBN, effort=0.3), counting_modulo(40))
    assert result.verdict == "incorrect"
    assert "other-convention" not in codes(result)


@pytest.mark.parametrize("word", ["b", "abbbbb"])
def test_accepting_a_word_on_which_the_reference_runs_on_is_not_called_correct(word):
    assert grade(problem("cfg", "tm", SPINNER, effort=0.3), f"T -> S | {word}\n{ANBN}").verdict == "undecided"


def test_a_right_answer_is_told_where_the_reference_did_not_finish():
    result = grade(problem("cfg", "tm", SPINNER, effort=0.3), ANBN)
    assert result.verdict == "correct"
    assert "compared.presumed" in [message.key for message in result.messages]


def test_lengths_that_the_references_search_never_reached_do_not_count_as_checked():
    squares = problem(["regex", "grammar"], "grammar", SQUARES, "a", effort=0.3)
    assert grade(squares, "ε|a|a^4|a^9|a^16").verdict == "undecided"
    assert grade(squares, "S -> ε | a | a^4 | a^9 | a^16\nAB -> BA").verdict == "undecided"
    result = grade(squares, SQUARES)
    assert (result.verdict, result.certainty) == ("correct", "bounded")
    assert 9 <= result.checked_length < 25


def test_endless_guessing_on_non_members_leaves_work_for_the_members():
    result = grade(problem("tm", "set", "{ a^(n*m) | n, m >= 2 }", "a", effort=0.3), COMPOSITES)
    assert result.verdict == "correct"
    assert result.checked_length >= 30


def test_a_guessing_machine_that_leaves_one_short_member_open_is_not_called_correct():
    with_seven = problem("tm", "set", "{ a^(n*m) | n, m >= 2 } ∪ { a^7 }", "a", effort=0.3)
    assert grade(with_seven, COMPOSITES).verdict == "undecided"


def test_a_product_that_outgrows_its_budget_gives_way_to_slices():
    far = problem("regex", "regex", "(a|b)*a(a|b)^30", effort=0.1)
    word = "ab" * 20
    assert found(grade(far, f"(a|b)*a(a|b)^30 | {word}", explain=False)) == [(word, "reject", "accept")]


NOTHING = {"tm": "start: s\naccept: yes\ns a -> s a R\nfar a -> yes a S", "cfg": "S -> aS"}


@pytest.mark.parametrize("model", NOTHING)
@pytest.mark.parametrize("language", ["{ a^n b^m | n >= 500 }", "{ a^n b^n | n >= 250 }"])
def test_accepting_nothing_is_not_called_correct_where_every_member_is_too_long_to_try(model, language):
    assert grade(problem(model, "set", language, effort=0.3), NOTHING[model]).verdict != "correct"


@pytest.mark.parametrize("model", NOTHING)
@pytest.mark.parametrize(("reference", "text"), [("regex", "∅"), ("cfg", "S -> aSb")])
def test_accepting_nothing_is_correct_for_the_empty_language(model, reference, text):
    assert grade(problem(model, reference, text, effort=0.3), NOTHING[model]).verdict == "correct"
