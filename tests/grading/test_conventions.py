"""The page and the grader agree on the conventions."""

import pytest

from grader.bank import bundled
from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.grading.loading import parse_problem
from grader.grading.verify import load_verified
from grader.workbench import instructions
from tests.problems import mapping

GRAMMAR = "S -> AB\nA -> a | ε\nB -> b | ε"


def stated(fields):
    return [said.text() for said in instructions.conventions(parse_problem(fields))]


@pytest.mark.parametrize("slug", ["guess-the-middle", "two-for-each-a", "a-grammar-for-a-stack"])
def test_a_given_machine_is_shown_with_its_own_start_stack(slug):
    problem = bundled.problem(slug)
    assert not any("stack starts" in said.text() for said in instructions.conventions(problem))
    shown = instructions.of_given(exercise_of(problem).readings["pda"], problem)
    assert [said.text() for said in shown][1:] == ["The stack starts with Z."]


def test_the_page_says_that_the_sink_counts_where_a_limit_counts_it():
    fields = mapping("dfa", "regex", "ab", limits={"states": 3}, conventions={"count_sink": "yes"})
    assert "counts towards the limit on states, even if you leave it" in stated(fields)[-1]
    assert grade(parse_problem(fields), "start: p\naccept: r\np a -> q\nq b -> r").verdict == "incorrect"


def test_the_page_allows_no_missing_transition_where_the_sink_must_be_drawn():
    fields = mapping("dfa", "regex", "ab", require=["minimal"], conventions={"count_sink": "yes"})
    assert stated(fields) == ["A minimal DFA draws its sink state, if it needs one."]


def test_hopcrofts_normal_forms_drop_the_empty_word():
    fields = {"kind": "chomsky-form", "alphabet": ["a", "b"], "given": {"grammar": "S -> aSb | ε"}}
    answer = "S -> AX | AB\nX -> SB\nA -> a\nB -> b"
    verdicts = [grade(load_verified(fields | {"dialect": d}), answer).verdict for d in ("hopcroft", "sipser")]
    assert verdicts == ["correct", "incorrect"]


def predicting(kind, end, **given):
    fields = {"kind": kind, "alphabet": ["a", "b"], "given": {"grammar": GRAMMAR, **given}}
    return load_verified(fields | {"conventions": {"end_of_input": end}})


FOLLOW = {
    "marker": "S | {$}\nA | {b, $}\nB | {$}",
    "epsilon": "S | {ε}\nA | {b, ε}\nB | {ε}",
    "none": "S | ∅\nA | {b}\nB | ∅",
}
TABLES = {
    "marker": "variable | a | b | $\nS | AB | AB | AB\nA | a | ε | ε\nB | - | b | ε",
    "epsilon": "variable | a | b | ε\nS | AB | AB | AB\nA | a | ε | ε\nB | - | b | ε",
    "none": "variable | a | b\nS | AB | AB\nA | a | ε\nB | - | b",
}


@pytest.mark.parametrize("end", FOLLOW)
def test_follow_sets_and_tables_end_the_input_as_the_course_does(end):
    follow, table = predicting("first-follow", end, columns=["follow"]), predicting("ll1-table", end)
    assert [name for name, text in FOLLOW.items() if grade(follow, text).verdict == "correct"] == [end]
    assert grade(table, TABLES[end]).verdict == "correct"
    assert all(("$" in exercise_of(each).form()["prompt"]) == (end == "marker") for each in (follow, table))
