from hypothesis import given

from grader.theory.budget import Budget
from grader.theory.contextfree.slices import AutomatonSlices
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.simulate import run_automaton
from grader.theory.slices.graph import MAX_LENGTH
from grader.theory.slices.regular import DfaSlices
from grader.theory.words import words_up_to
from tests.strategies import AB, nfas
from tests.theory.contextfree.naive import plenty, sliced


@given(nfas())
def test_the_slices_of_an_nfa_hold_the_words_that_it_accepts(automaton):
    expected = {word for word in words_up_to(AB, 5) if run_automaton(automaton, word).outcome == "accept"}
    assert sliced(AutomatonSlices(automaton, AB), 5) == expected


def test_an_nfa_with_an_exponential_dfa_is_sliced_cheaply():
    edges = [Edge("0", ("a",), "0"), Edge("0", ("b",), "0"), Edge("0", ("a",), "1")]
    edges += [Edge(str(state), (symbol,), str(state + 1)) for state in range(1, 30) for symbol in AB]
    slices = AutomatonSlices(Automaton(tuple(map(str, range(31))), "0", frozenset({"30"}), tuple(edges)), AB)
    assert slices.graph.count(slices.at(100, Budget(20_000))) == 2**99


def test_the_slices_of_a_dfa_hold_the_words_that_it_accepts():
    thirds = Dfa(("0", "1"), ((0, 1), (2, 0), (1, 2)), frozenset({0}))
    slices = DfaSlices(thirds)
    assert slices.graph.count(slices.at(MAX_LENGTH, plenty())) == 2**MAX_LENGTH // 3 + 1
    assert sliced(slices, 6) == {word for word in words_up_to(("0", "1"), 6) if int("0" + "".join(word), 2) % 3 == 0}
