import pytest
from hypothesis import given, settings

from grader.theory.regular import regex as rx
from grader.theory.regular.edits import automaton_edits, regex_edits, transducer_edits
from grader.theory.regular.properties import nondeterminism
from grader.theory.regular.transducer import Mealy, MealyEdge, Moore, MooreEdge
from tests.strategies import AB, dfas, mealy_machines, moore_machines, nfas, regexes
from tests.theory.regular.naive import A, B, automaton

BITS = [("0",), ("1",)]


@given(dfas())
def test_the_edits_of_a_dfa_are_distinct_dfas(dfa):
    results = [edit.result for edit in automaton_edits(dfa, AB, deterministic=True)]
    assert len({dfa, *results}) == len(results) + 1
    assert not any(map(nondeterminism, results))


@given(nfas())
def test_an_edit_of_an_nfa_changes_one_thing_at_the_place_it_names(nfa):
    for edit in automaton_edits(nfa, AB, deterministic=False):
        new = edit.result
        changes = {
            "accepting": set(new.accepting ^ nfa.accepting),
            "start": {new.start} - {nfa.start},
            "edge": {edge.source for edge in set(new.transitions) ^ set(nfa.transitions)},
        }
        assert {part: places for part, places in changes.items() if places} == {edit.part: {edit.place}}


def test_every_kind_of_change_to_an_automaton_is_offered():
    nfa = automaton("q", "p a q")
    # 2 toggles, 1 retarget, 1 removal, 2 other labels, 1 other start, 7 new edges on symbols and 2 on ε
    assert len(list(automaton_edits(nfa, AB, deterministic=False))) == 16
    # as a DFA: 1 other label, and 2 targets for each of the 3 missing edges
    assert len(list(automaton_edits(nfa, AB, deterministic=True))) == 12


@pytest.mark.parametrize(
    ("wrong", "right", "part", "place"),
    [
        (rx.Concat((A, rx.Star(B))), rx.Concat((A, rx.Plus(B))), "operator", (1,)),
        (rx.Concat((A, B)), rx.Concat((rx.Star(A), B)), "operator", (0,)),
        (rx.Concat((A, rx.Star(B))), rx.Star(rx.Concat((A, B))), "operator", ()),
        (rx.Star(rx.Concat((A, B))), rx.Concat((A, rx.Star(B))), "operator", ()),
        (rx.Star(rx.Concat((A, B))), rx.Star(rx.Union((A, B))), "operator", (0,)),
        (rx.Power(A, 2), rx.Power(A, 3), "operator", ()),
        (rx.Star(rx.Concat((A, A))), rx.Star(rx.Concat((A, B))), "symbol", (0, 1)),
        (rx.Concat((A, B)), rx.Concat((B, A)), "symbol", ()),
        (rx.Union((A, B)), B, "symbol", ()),
        (rx.Star(A), rx.Star(rx.Union((A, B))), "symbol", (0,)),
    ],
)
def test_a_usual_slip_in_a_regex_is_one_edit_from_right(wrong, right, part, place):
    assert next((edit.part, edit.place) for edit in regex_edits(wrong, AB) if edit.result == right) == (part, place)


@settings(max_examples=50)
@given(regexes())
def test_an_edit_of_a_regex_changes_it(regex):
    assert regex not in [edit.result for edit in regex_edits(regex, AB)]


@given(mealy_machines() | moore_machines())
def test_the_edits_of_a_transducer_are_distinct_and_deterministic(machine):
    results = [edit.result for edit in transducer_edits(machine, AB, BITS)]
    assert len({machine, *results}) == len(results) + 1
    assert all(len({edge[:2] for edge in new.transitions}) == len(new.transitions) for new in results)


def test_outputs_are_tried_first():
    mealy = Mealy(("p",), "p", (MealyEdge("p", "a", "p", ("0",)),))
    moore = Moore(("p",), "p", (MooreEdge("p", "a", "p"),), (("0",),))
    assert next(transducer_edits(mealy, AB, BITS)).result.transitions == (MealyEdge("p", "a", "p", ("1",)),)
    assert next(transducer_edits(moore, AB, BITS)).result.outputs == (("1",),)
