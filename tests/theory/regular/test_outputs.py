import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.regular.edits import transducer_edits
from grader.theory.regular.outputs import compare_outputs
from grader.theory.regular.simulate import run_automaton, run_transducer
from grader.theory.regular.subsets import determinize
from grader.theory.regular.transducer import Mealy, MealyEdge, Moore, MooreEdge
from grader.theory.words import words_up_to
from tests.strategies import AB, dfas, mealy_machines, moore_machines
from tests.theory.regular.naive import automaton, plenty

transducers = mealy_machines() | moore_machines()
EVERYTHING = automaton("p", "p a p, p b p")


def mealy(edges):
    rows = [row.split() for row in edges.split(",")]
    drawn = tuple(MealyEdge(source, read, target, tuple(output.strip("-"))) for source, read, target, output in rows)
    return Mealy(tuple(dict.fromkeys(state for row in rows for state in (row[0], row[2]))), rows[0][0], drawn)


def within(domain, answer, reference):
    return compare_outputs(answer, reference, AB, plenty(), domain=determinize(domain, AB, plenty()))


@settings(max_examples=200)
@given(transducers, st.data(), st.just(EVERYTHING) | dfas())
def test_it_finds_the_first_word_with_a_wrong_output(reference, data, domain):
    near = [edit.result for edit in transducer_edits(reference, AB, [(), ("0",), ("0", "0")])]
    answer = data.draw(st.sampled_from([reference, *near]) | transducers)

    def wrong(word):
        expected = run_transducer(reference, word)
        return (
            expected.outcome == run_automaton(domain, word).outcome == "accept"
            and run_transducer(answer, word) != expected
        )

    found, first = within(domain, answer, reference), next(filter(wrong, words_up_to(AB, 6)), None)
    assert found == first or (first is None and len(found) > 6 and wrong(found))


def test_an_output_may_lag_if_it_catches_up_within_the_domain():
    prompt, late = mealy("p a p 0, p b p 1"), mealy("p a q -, q a q 0, q b p 01, p b p 1")
    assert compare_outputs(late, prompt, AB, plenty()) == ("a",)
    assert within(automaton("p", "p a q, q a q, q b p, p b p"), late, prompt) is None


def test_a_lag_that_grows_is_caught_though_its_first_value_was_right():
    ends_with_b = automaton("q", "p a p, p b q")
    assert within(ends_with_b, mealy("p a p -, p b q -"), mealy("p a p 0, p b q -")) == ("a", "b")


def test_a_lag_that_grows_outside_the_domain_ends_the_search():
    assert within(automaton("p", "p b p"), mealy("p a p -, p b p 1"), mealy("p a p 0, p b p 1")) is None


def test_a_moore_machine_can_equal_a_mealy_machine():
    edges = tuple(MooreEdge(state, symbol, symbol) for state in AB for symbol in AB)
    copier = mealy("p a p 0, p b p 1")
    assert compare_outputs(Moore(AB, "a", edges, (("0",), ("1",)), "skip-first"), copier, AB, plenty()) is None
    assert compare_outputs(Moore(AB, "a", edges, (("0",), ("1",)), "sequence"), copier, AB, plenty()) == ()


def test_it_stops_at_its_budget():
    with pytest.raises(OutOfBudget):
        compare_outputs(mealy("p a p 0"), mealy("p a p 0"), AB, Budget(3))
