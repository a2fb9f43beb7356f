from hypothesis import given, settings
from hypothesis import strategies as st

from grader.theory.budget import Budget
from grader.theory.contextfree.simulate import run_grammar, run_pda
from grader.theory.contextfree.traces import trace_grammar, trace_pda
from grader.theory.trace import KEPT
from grader.theory.words import words_up_to
from tests.strategies import AB, grammars, pdas, words
from tests.theory.contextfree import naive
from tests.theory.contextfree.naive import assert_derives, grammar, language, pda, plenty, rich_grammars, rich_pdas


@given(st.one_of(grammars(), rich_grammars()))
def test_a_grammar_accepts_its_words_and_shows_their_derivations(g):
    members = language(g, 4)
    assert {word for word in words_up_to(AB, 4) if run_grammar(g, word, plenty()).outcome == "accept"} == members
    for word in sorted(members)[:5]:
        assert_derives(g, word, trace_grammar(g, word, plenty()))


def test_a_rejected_word_dies_where_it_stops_beginning_a_member():
    g = grammar("S -> aSb | ε | bU; U -> bU")
    dies = {text: trace_grammar(g, tuple(text), plenty()).dies_at for text in ("b", "aaba", "abb", "aab", "ac")}
    assert dies == {"b": 0, "aaba": 3, "abb": 2, "aab": None, "ac": 1}


def test_a_deep_derivation_keeps_its_whole_tree_and_both_ends_of_its_steps():
    g, word = grammar("S -> aSb | ε"), ("a",) * 1500 + ("b",) * 1500
    trace = trace_grammar(g, word, plenty())
    assert [step.number for step in trace.steps] == [*range(100), *range(1402, 1502)]
    assert len(trace.tree) == 4501
    assert trace.steps[-1].form == word


@settings(max_examples=110)
@given(st.one_of(pdas(), rich_pdas()), st.lists(words(AB, 4), min_size=3, max_size=3))
def test_a_pda_agrees_with_a_search_of_its_configurations_and_shows_a_shortest_run(machine, inputs):
    for word in inputs:
        fewest, certain = naive.search(machine, word)
        accepts = run_pda(machine, word, plenty()).outcome == "accept"
        trace = trace_pda(machine, word, plenty())
        if certain:
            assert (len(trace.steps) - 1 if accepts else None) == fewest
        whole, possible = naive.marked(machine, word), {(machine.start, 0, machine.start_stack)}
        for step in trace.steps:
            here = {(q, read, stack) for q, read, stack in possible if (q,) == step.states and stack == step.stack}
            here = {configuration for configuration in here if min(configuration[1], len(word)) == step.read}
            assert here
            possible = {after for configuration in here for after in naive.successors(machine, whole, configuration)}
        assert accepts == any(naive.is_accepting(machine, whole, configuration) for configuration in here)
        assert accepts or all(min(read, len(word)) <= trace.steps[-1].read for _, read, _ in possible)


def test_a_pda_that_loops_and_pushes_for_ever_still_rejects():
    machine = pda("p ε ε p A; p ε ε p ε; p a AAA f ε")
    assert [run_pda(machine, tuple(text), Budget(1000)).outcome for text in ("a", "aa")] == ["accept", "reject"]


def test_a_rejecting_run_gets_furthest():
    trace = trace_pda(pda("p a ε p A; p ε ε f ε; f b A f ε", accept="final-and-empty"), tuple("abba"), plenty())
    shown = [(*step.states, step.read, step.stack) for step in trace.steps]
    assert shown == [("p", 0, ()), ("p", 1, ("A",)), ("f", 1, ("A",)), ("f", 2, ())]
    assert trace.dies_at == 2


def test_a_long_run_keeps_both_ends():
    machine = pda("p a ε p A; p b A f ε; f b A f ε", accept="final-and-empty")
    trace = trace_pda(machine, ("a",) * 1500 + ("b",) * 1500, plenty())
    assert len(trace.steps) == 2 * KEPT
    assert (trace.steps[-1].number, trace.steps[-1].stack, trace.dies_at) == (3000, (), None)
