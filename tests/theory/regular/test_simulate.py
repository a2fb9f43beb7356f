import pytest
from hypothesis import given

from grader.theory.regular import regex as rx
from grader.theory.regular.simulate import run_automaton, run_regex, run_transducer
from grader.theory.regular.transducer import Mealy, MealyEdge, Moore, MooreEdge
from grader.theory.run import Run
from grader.theory.words import words_up_to
from tests.strategies import AB, nfas, regexes
from tests.theory.regular.naive import A, B, automaton, matches, members


@given(regexes())
def test_a_regex_matches_the_words_of_its_definition(regex):
    assert {word for word in words_up_to(AB, 5) if run_regex(regex, word).outcome == "accept"} == matches(regex, 5)


@given(nfas())
def test_an_automaton_accepts_the_labels_of_its_paths(nfa):
    paths = {(nfa.start, ())}
    while (
        longer := {
            (e.target, w + e.read) for q, w in paths for e in nfa.transitions if e.source == q and len(w + e.read) <= 4
        }
        - paths
    ):
        paths |= longer
    assert members(nfa, 4) == {word for state, word in paths if state in nfa.accepting}


def test_stars_nested_forty_deep_do_not_take_exponential_time():
    regex = A
    for _ in range(40):
        regex = rx.Star(rx.Concat((regex, rx.Option(B))))
    assert run_regex(regex, tuple("ab" * 30)).outcome == "accept"
    assert run_regex(regex, tuple("ab" * 30 + "c")).outcome == "reject"


def test_each_copy_of_a_power_repeats_on_its_own():
    twice = rx.Power(rx.Concat((rx.Star(rx.AnySymbol()), A)), 2)
    assert [run_regex(twice, tuple(word)).outcome for word in ("aa", "ba", "baba")] == ["accept", "reject", "accept"]


def test_a_cycle_of_empty_edges_ends():
    assert run_automaton(automaton("r", "p - q, q - p, q ab r"), ("a", "b")).outcome == "accept"


@pytest.mark.parametrize(("convention", "output"), [("sequence", "0100"), ("skip-first", "100"), ("last", "0")])
def test_a_moore_machine_gives_its_output_by_its_convention(convention, output):
    edges = (MooreEdge("p", "a", "q"), MooreEdge("q", "a", "p"), MooreEdge("p", "b", "p"))
    machine = Moore(("p", "q"), "p", edges, (("0",), ("1",)), convention)
    assert run_transducer(machine, tuple("aab")) == Run("accept", tuple(output))


def test_a_mealy_machine_has_no_output_past_a_missing_edge():
    machine = Mealy(("p",), "p", (MealyEdge("p", "a", "p", ("0", "1")),))
    assert run_transducer(machine, tuple("aa")) == Run("accept", tuple("0101"))
    assert run_transducer(machine, tuple("ab")) == Run("reject")
