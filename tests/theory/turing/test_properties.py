import pytest

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.machine import unreachable_states
from grader.theory.turing.properties import clash, contracting_rule, leaves_input, some_run_never_halts
from tests.theory.turing.examples import ABC, GUESSED_WW, grammar, machine


def test_a_clash_is_two_rules_that_can_apply_at_once():
    tm = machine("0 a 0 a R; 0 b 0 a R; 0 a yes a R")
    assert clash(tm) == (tm.transitions[0], tm.transitions[2])
    assert clash(machine("0 a yes a R; 0 a yes a R; yes a 0 a R; yes a 0 b R")) is None


def test_no_state_is_reached_through_one_in_which_runs_stop():
    stopping = machine("0 a yes a R; yes a 1 a R; 2 a 0 a R")
    assert unreachable_states(stopping, stopping.stops) == ("1", "2")


@pytest.mark.parametrize(("text", "index"), [("S>|A A>a", None), ("S>aS|", 1), ("S>AB AB>BA|a", 2)])
def test_contracting_rules(text, index):
    rules = grammar(text)
    assert contracting_rule(rules) == (None if index is None else rules.rules[index])


@pytest.mark.parametrize(
    ("rules", "conventions", "expected"),
    [
        ("0 a 0 a R; 0 _ 1 _ L; 1 a 1 a L; 1 _ 0 _ R", {}, False),
        ("0 a 0 a R; 0 _ yes _ R", {}, False),
        ("0 a 0 a R; 0 _ 1 _ R", {}, True),
        ("0 a 0 a L; 0 _ 1 _ L", {}, True),
        ("0 a 0 a R; 0 _ yes x L", {}, True),
        ("0 a yes a R; 0 a 1 a L; 1 _ 1 x R", {}, True),
        ("0 a 0 a L; 0 _ 0 x L", {"tape": "one-way"}, False),
        ("0 _ 1 _ L; 1 a 1 a L; 1 _ 1 _ L", {"tape": "one-way-hang", "head": "after"}, False),
        ("0 _ 1 _ R", {"head": "after"}, True),
        ("0 a_ 0 aa RR; 0 __ 1 __ SR", {}, False),
        ("0 a_ 1 aa SR; 1 a_ 0 aa RR", {}, True),
    ],
)
def test_a_linear_bounded_run_has_the_input_and_a_blank_at_each_end(rules, conventions, expected):
    assert leaves_input(machine(rules, **conventions), ("a", "a"), 10**8, Budget(10_000)) is expected


def test_the_search_for_a_run_that_leaves_its_input_is_charged():
    with pytest.raises(OutOfBudget):
        leaves_input(ABC, tuple("aaabbbccc"), 1000, Budget(100))


@pytest.mark.parametrize(
    ("rules", "conventions", "expected"),
    [
        ("0 a yes a R; 0 a 0 a S", {}, "loops"),
        ("0 a yes a R; 0 a 0 a R; 0 _ 0 a R; 0 _ 0 b R; 0 _ yes _ S", {}, "loops"),
        ("0 a 1 a R; 0 a yes a R; 1 _ yes _ S; 1 _ 0 _ L", {}, "loops"),
        ("0 a yes a R; 0 a yes a L", {"tape": "one-way-hang"}, "hangs"),
        ("0 a yes a R; 0 a 0 a R; 0 _ 1 a L; 1 a 1 a L; 1 _ 0 a R", {}, "step-limit"),
        ("0 a 0 a S", {}, "loops"),
        ("0 a yes a R; 0 a 1 a R", {}, None),
    ],
)
def test_a_run_that_never_halts_is_found_beside_one_that_accepts(rules, conventions, expected):
    assert some_run_never_halts(machine(rules, **conventions), ("a",), 500, Budget(50_000)) == expected


def test_nothing_is_said_of_a_machine_that_halts_or_without_a_budget():
    assert some_run_never_halts(GUESSED_WW, tuple("abab"), 500, Budget(50_000)) is None
    assert some_run_never_halts(machine("0 a yes a R; 0 a 0 a S"), ("a",), 500, Budget(3)) is None
