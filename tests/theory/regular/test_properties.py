from dataclasses import replace
from itertools import combinations

from hypothesis import given

from grader.theory.machine import unreachable_states
from grader.theory.regular import properties as pr
from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Edge
from grader.theory.regular.simulate import run_transducer
from grader.theory.regular.transducer import Moore, MooreEdge
from grader.theory.words import words_up_to
from tests.strategies import AB, dfas, mealy_machines, moore_machines, nfas
from tests.theory.regular.naive import A, B, automaton, members


def alike(machine, behaviour):
    states = [state for state in machine.states if state not in unreachable_states(machine)]
    futures = {state: behaviour(replace(machine, start=state)) for state in states}
    return [(first, second) for first, second in combinations(states, 2) if futures[first] == futures[second]]


def test_the_first_missing_edge_is_named():
    assert pr.missing_edge(automaton("", "p a q, p b q, q a q, q ba q"), AB) == ("q", "b")
    assert pr.missing_edge(automaton("", "p a p, p b p"), AB) is None


def test_each_kind_of_nondeterminism_has_its_witness():
    assert pr.nondeterminism(automaton("", "p a q, p a q, p b q, q a p")) is None
    assert pr.nondeterminism(automaton("", "p a q, q ab p")) == (Edge("q", ("a", "b"), "p"),)
    assert pr.nondeterminism(automaton("", "p a q, p a p")) == (Edge("p", ("a",), "q"), Edge("p", ("a",), "p"))
    assert pr.nondeterminism(automaton("", "p - q")) == (Edge("p", (), "q"),)


@given(nfas())
def test_no_word_reaches_an_unreachable_state_or_is_accepted_from_a_dead_one(nfa):
    unreached = tuple(q for q in nfa.states if not members(replace(nfa, accepting=frozenset({q})), 6))
    assert unreachable_states(nfa) == unreached
    assert pr.dead_states(nfa) == tuple(q for q in nfa.states if not members(replace(nfa, start=q), 6))


@given(dfas(most=5))
def test_two_states_of_a_dfa_can_merge_when_they_accept_the_same_words(dfa):
    assert pr.equivalent_states(dfa, AB) in (alike(dfa, lambda machine: members(machine, 5)) or [None])


@given(mealy_machines() | moore_machines().map(lambda machine: replace(machine, output="sequence")))
def test_two_states_of_a_transducer_can_merge_when_they_give_the_same_outputs(machine):
    pairs = alike(machine, lambda moved: [run_transducer(moved, word) for word in words_up_to(AB, 4)])
    assert pr.equivalent_states(machine, AB) in (pairs or [None])


def test_a_start_whose_output_is_never_given_can_merge_whatever_that_output_is():
    edges = (MooreEdge("p", "a", "q"), MooreEdge("q", "a", "q"))
    machine = Moore(("p", "q"), "p", edges, (("0",), ("1",)))
    assert pr.equivalent_states(machine, AB) is None
    assert pr.equivalent_states(replace(machine, output="skip-first"), AB) == ("p", "q")


def test_the_size_of_a_regex_multiplies_powers_out():
    regex = rx.Concat((rx.Power(rx.Star(rx.Union((A, B, rx.Epsilon()))), 4), rx.AnySymbol(), rx.Power(A, 0)))
    assert pr.regex_size(regex) == 14
