"""A convention that the teacher set holds for every answer, however it was written."""

import pytest

from grader.grading.grade import grade
from grader.grading.loading import parse_problem
from tests.problems import mapping

LOOKS_LEFT = "start: p\naccept: y\np a -> q a L\nq _ -> y _ R"
"""Accepts the words that start with a, but only if there is a cell before the input."""
AS_JFLAP = """<structure><type>turing</type><automaton>
<state id="0" name="p"><initial/></state><state id="1" name="q"/><state id="2" name="y"><final/></state>
<transition><from>0</from><to>1</to><read>a</read><write>a</write><move>L</move></transition>
<transition><from>1</from><to>2</to><read/><write/><move>R</move></transition></automaton></structure>"""


def starts_with_a(model, **fields):
    return parse_problem(mapping(model, "regex", "a(a|b)*", effort=0.1, **fields))


ONE_WAY = {"conventions": {"tm_tape": "one-way"}}


@pytest.mark.parametrize(
    ("fields", "typed", "jflap"),
    [
        (ONE_WAY, "invalid", "incorrect"),
        ({"dialect": "sipser", **ONE_WAY}, "invalid", "incorrect"),
        ({"dialect": "sipser", "binding": "tm_tape"}, "invalid", "incorrect"),
        ({"dialect": "sipser"}, "correct", "correct"),
        ({"binding": [], **ONE_WAY}, "correct", "correct"),
    ],
)
def test_a_tape_that_the_teacher_set_binds_also_once_it_is_stored(fields, typed, jflap):
    stored = parse_problem(starts_with_a("tm", **fields).to_mapping())
    verdicts = [grade(stored, answer).verdict for answer in (f"tape: two-way\n{LOOKS_LEFT}", AS_JFLAP)]
    assert verdicts == [typed, jflap]


def test_the_refusal_points_at_the_line_and_a_jflap_file_is_told_how_it_was_run():
    problem = starts_with_a("tm", **ONE_WAY)
    [refusal] = grade(problem, f"{LOOKS_LEFT}\ntape: two-way").messages
    assert (refusal.code, refusal.line) == ("convention-binds", 5)
    assert "convention-imposed" in [said.code for said in grade(problem, AS_JFLAP).messages]


@pytest.mark.parametrize(("fields", "binds"), [(ONE_WAY, ("tm_tape",)), ({"dialect": "sipser"}, ())])
def test_a_definition_stored_without_binding_binds_what_differs_from_its_dialect(fields, binds):
    stored = starts_with_a("tm", **fields).to_mapping()
    del stored["binding"], stored["conventions"]["end_of_input"]
    assert parse_problem(stored).binds == binds


@pytest.mark.parametrize(("start", "verdict"), [("", "invalid"), ("Z", "correct")])
def test_a_start_stack_that_the_teacher_set_may_be_renamed_but_not_added(start, verdict):
    answer = "start: p\naccept: q\nstack: X\np a, X -> q, X\nq a, ε -> q, ε\nq b, ε -> q, ε"
    assert grade(starts_with_a("pda", conventions={"pda_start_stack": start}), answer).verdict == verdict
