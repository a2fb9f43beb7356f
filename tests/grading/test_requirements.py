from typing import get_args

import pytest

from grader.grading.grade import grade
from grader.grading.spec import Requirement
from tests.problems import ANBN, ANBN_MACHINE, ANBN_PDA, codes, problem, said

A_STAR = "start: p\naccept: p\np a -> p\n"
SINK = "p b -> x\nx a,b -> x\n"
ONE_A = "start: s\naccept: y\ns a -> t a R\nt _ -> y _ S\n"
DPDA = (
    "start: s\naccept: s, f\nstack: Z\ns a, Z -> p, AZ\np a, A -> p, AA\np b, A -> q, ε\nq b, A -> q, ε\nq ε, Z -> f, Z"
)

# The requirement, the model, an answer that meets it, one with the same language that does not, and what is pointed at.
CASES = [
    ("complete", "dfa", A_STAR + SINK, A_STAR, "p has no transition on b"),
    ("minimal", "dfa", A_STAR, "start: p\naccept: p, q\np a -> q\nq a -> p", "p and q"),
    ("minimal", "dfa", A_STAR + SINK, A_STAR + "z b -> p", "reaches z"),
    ("no-epsilon", "nfa", A_STAR, "start: s\naccept: p\ns ε -> p\np a -> p", "s ε -> p"),
    ("no-epsilon", "cfg", "S -> T | ε\nT -> aTb | ab", "S -> T\nT -> aTb | ε", "T -> ε"),
    ("deterministic", "nfa", A_STAR, A_STAR + "p a -> q", "p a -> q"),
    ("deterministic", "pda", DPDA, ANBN_PDA, "p ε, ε -> q, ε"),
    ("deterministic", "tm", ONE_A, ONE_A + "s a -> u a L", "s a -> u a L"),
    ("right-linear", "cfg", "S -> abS | ε", "S -> Sab | ε", "Sab"),
    ("left-linear", "cfg", "S -> Sab | ε", "S -> abS | ε", "abS"),
    ("clean", "cfg", "S -> aSb | ab", "S -> aSb | ab | aU\nU -> aU", "U takes part"),
    ("clean", "cfg", "S -> aSb | ab", "S -> T\nT -> aSb | ab", "unit rule"),
    ("clean", "cfg", "S -> aSb | ab", "S -> aTb\nT -> aTb | ε", "T -> ε"),
    ("no-unit", "cfg", ANBN, "S -> T\nT -> aSb | ε", "S -> T"),
    ("no-left-recursion", "cfg", "S -> bT\nT -> aT | ε", "S -> NSa | b\nN -> ε", "S ⇒ S"),
    ("cnf", "cfg", "S -> AS | b\nA -> a", "S -> aS | b", "aS"),
    ("cnf", "cfg", "S -> AT | a | ε\nT -> AT | a\nA -> a", "S -> AS | ε\nA -> a", "new start variable"),
    ("gnf", "cfg", "S -> aSB | aB\nB -> b", "S -> aSb | ab", "aSb"),
    ("ll1", "cfg", "S -> aT\nT -> a | b", "S -> aa | ab", "with a next"),
    ("unambiguous", "cfg", "S -> Sa | a", "S -> SS | a", "aaa has two"),
    ("noncontracting", "grammar", "S -> AB\nAB -> ab", "S -> ABB\nABB -> ab", "ABB -> ab"),
    ("linear-bounded", "tm", ONE_A, "start: s\naccept: y\ns a -> t a R\nt _ -> u _ R\nu _ -> y _ R", "on a it"),
    ("halts", "tm", ONE_A, ONE_A + "s b -> s b S", "on b it"),
    ("halts", "tm", ONE_A + "s a -> u a L", ONE_A + "s a -> u a L\nu _ -> u _ S", "on a it"),
]


def test_every_requirement_has_a_case():
    assert {case[0] for case in CASES} == set(get_args(Requirement))


@pytest.mark.parametrize(("name", "model", "good", "bad", "place"), CASES, ids=[case[0] for case in CASES])
def test_a_requirement_passes_one_form_of_a_language_and_points_into_another(name, model, good, bad, place):
    required = problem(model, model, good, require=[name], effort=0.1)
    assert grade(required, good).verdict == "correct"
    result = grade(required, bad)
    assert (result.verdict, result.certainty) == ("incorrect", "proved")
    assert place.replace(" ", "") in said(result, f"require-{name}").replace(" ", "")
    assert not {"missing-word", "extra-word"} & set(codes(result))


@pytest.mark.parametrize(
    ("count_sink", "without", "drawn"),
    [("either", "correct", "correct"), ("yes", "incorrect", "correct"), ("no", "correct", "incorrect")],
)
def test_whether_a_minimal_dfa_draws_its_sink_is_a_convention(count_sink, without, drawn):
    minimal = problem("dfa", "regex", "a*", require=["minimal"], conventions={"count_sink": count_sink})
    assert [grade(minimal, answer).verdict for answer in (A_STAR, A_STAR + SINK)] == [without, drawn]


def test_loose_normal_forms_let_a_start_that_gives_epsilon_be_reused():
    loose = problem("cfg", "regex", "a*", require=["cnf"], conventions={"normal_forms": "loose"})
    assert grade(loose, "S -> AS | ε\nA -> a").verdict == "correct"


def test_linear_rules_may_be_held_to_one_symbol():
    strict = problem("cfg", "regex", "(ab)*", require=["right-linear"], conventions={"linear_rules": "symbol"})
    assert "require-right-linear" in codes(grade(strict, "S -> abS | ε"))
    assert grade(strict, "S -> aT | ε\nT -> bS").verdict == "correct"


def test_unambiguity_is_proved_only_for_an_ll1_grammar():
    unambiguous = problem("cfg", "regex", "a*", require=["unambiguous"], effort=0.1)
    assert grade(unambiguous, "S -> aS | ε").certainty == "proved"
    tested = grade(unambiguous, "S -> Sa | ε")
    assert (tested.verdict, tested.certainty) == ("correct", "bounded")
    assert tested.checked_length > 20


def test_an_ambiguous_word_comes_with_two_different_trees():
    result = grade(problem("cfg", "regex", "a^+", require=["unambiguous"]), "S -> SS | a")
    first, second = (trace["tree"] for trace in result.details["ambiguity"]["traces"])
    assert first != second
    assert [node["label"] for node in first if not node["variable"]] == ["a", "a", "a"]


@pytest.mark.parametrize(
    ("limit", "size", "model", "answer"),
    [
        ("states", 2, "dfa", A_STAR + SINK),
        ("states", 5, "tm", ANBN_MACHINE),
        ("rules", 3, "cfg", "S -> aSb | ab | ε"),
        ("rules", 4, "pda", ANBN_PDA),
        ("size", 7, "regex", "(ab)^3|a*"),
        ("tapes", 2, "tm", "start: s\naccept: y\nδ(s, a, _) = (y, a, a, R, S)"),
    ],
)
def test_a_limit_allows_its_own_figure_and_no_more(limit, size, model, answer):
    at, below = (problem(model, model, answer, limits={limit: most}, effort=0.1) for most in (size, size - 1))
    assert grade(at, answer).verdict == "correct"
    result = grade(below, answer)
    assert result.verdict == "incorrect"
    assert f"has {size} " in said(result, f"limit-{limit}")


def test_a_broken_requirement_and_a_wrong_word_are_both_reported():
    result = grade(problem("cfg", "cfg", ANBN, require=["cnf"]), "S -> aSb | ab")
    assert {"require-cnf", "missing-word"} <= set(codes(result))


def test_tracks_are_one_tape():
    tracks = "start: s\naccept: y\nδ(s, a, _) = (y, a, X, R)"
    assert grade(problem("tm", "regex", "a(a|b)*", limits={"tapes": 1}, effort=0.1), tracks).verdict == "correct"


def test_a_teachers_feedback_on_form_reaches_answers_that_break_the_same_rule_in_the_same_way():
    twins = "start: p\naccept: p, q\np a -> q\nq a -> "
    wrong = [("start: p\naccept: q, r\np a -> q\nq a -> r\nr a -> q", "Take ε."), (twins + "p", "Merge them.")]
    solutions = [{"text": text, "verdict": "incorrect", "feedback": words} for text, words in wrong]
    minimal = problem("dfa", "regex", "a*", require="minimal", solutions=solutions)
    assert "Merge them." in said(grade(minimal, twins + "q"), "feedback")
    assert "feedback" not in codes(grade(minimal, A_STAR + "z b -> p"))
    assert "feedback" not in codes(grade(minimal, twins + "q").limited_to("trace"))


def test_a_grammar_too_large_to_be_tested_for_ambiguity_goes_to_the_teacher_though_its_language_is_proved():
    ballast = "".join(f"\n<V{n}> -> a <V{n + 1}> | b <V{n + 1}>" for n in range(600)) + "\n<V600> -> a"
    ambiguous = "S -> aS | bS | ε | a" + ballast
    assert grade(problem("cfg", "regex", "(a|b)*", effort=0.1), ambiguous).certainty == "proved"
    result = grade(problem("cfg", "regex", "(a|b)*", effort=0.1, require="unambiguous"), ambiguous)
    assert (result.verdict, result.score, codes(result)[0]) == ("undecided", None, "undecided")
