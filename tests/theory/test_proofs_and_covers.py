"""The proofs and the covering words that grading rests on, against plain simulators."""

from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.cover import RuleCover
from grader.theory.contextfree.simulate import run_grammar
from grader.theory.regular import congruence, product
from grader.theory.regular.cover import Paths
from grader.theory.regular.prepared import Prepared
from grader.theory.regular.simulate import run_automaton
from grader.theory.turing.closure import fate_on
from grader.theory.turing.simulate import run_machine
from grader.theory.words import words_up_to
from tests import strategies
from tests.strategies import AB


@given(strategies.turing_machines() | strategies.turing_machines(tapes=2), st.lists(st.sampled_from(AB), max_size=4))
@settings(max_examples=300)
def test_no_run_contradicts_a_proof_about_a_machine(machine, word):
    fate, run = fate_on(machine, tuple(word), Budget(5_000)), run_machine(machine, tuple(word), 200, Budget(5_000))
    if fate is not None:
        assert run.outcome != "accept"
    if fate == "loops":
        assert run.outcome not in ("reject", "hangs")


@given(strategies.nfas(), strategies.nfas())
def test_congruence_agrees_with_the_product(first, second):
    pair = Prepared(first, AB), Prepared(second, AB)
    found = congruence.compare(*pair, Budget(10**6))
    assert found.found == product.compare(*pair, Budget(10**7)).found
    for word, outcomes in ((found.missing, ["reject", "accept"]), (found.extra, ["accept", "reject"])):
        assert word is None or [run_automaton(each, word).outcome for each in (first, second)] == outcomes


@given(strategies.nfas())
def test_the_completion_of_the_start_is_a_shortest_member(automaton):
    members = [word for word in words_up_to(AB, 6) if run_automaton(automaton, word).outcome == "accept"]
    if members:
        word = Paths(automaton).completion(automaton.start)
        assert word in members and len(word) == len(members[0])


@given(strategies.grammars())
def test_words_from_the_rules_are_members_and_include_a_shortest_one(grammar):
    words = []
    with suppress(OutOfBudget):
        words += RuleCover(grammar).words(range(30), Budget(10**5))
    assert all(run_grammar(grammar, word, Budget(10**7)).outcome == "accept" for word in words)
    members = [word for word in words_up_to(AB, 4) if run_grammar(grammar, word, Budget(10**6)).outcome == "accept"]
    assert not members or min(map(len, words)) == len(members[0])
