from itertools import pairwise

from hypothesis import given

from grader.theory.regular import regex as rx
from grader.theory.regular.simulate import run_automaton, run_transducer
from grader.theory.regular.traces import trace_automaton, trace_regex, trace_transducer
from grader.theory.trace import Step, Trace
from tests.strategies import AB, mealy_machines, moore_machines, nfas, regexes, words
from tests.theory.regular.naive import A, B, automaton, matches, members


@given(nfas())
def test_an_accepted_word_gets_a_path_along_drawn_edges(nfa):
    for word in members(nfa, 3):
        steps = trace_automaton(nfa, word).steps
        assert steps[0] == Step(0, (nfa.start,), 0)
        assert steps[-1].read == len(word)
        assert steps[-1].states[0] in nfa.accepting
        assert all((*a.states, word[a.read : b.read], *b.states) in nfa.transitions for a, b in pairwise(steps))


def test_a_rejected_word_gets_the_live_states_and_the_place_where_they_die():
    nfa = automaton("r", "p - q, p a p, q a r")
    assert run_automaton(nfa, tuple("aba")).outcome == "reject"
    assert trace_automaton(nfa, tuple("aba")) == Trace((Step(0, ("p", "q"), 0), Step(1, ("p", "q", "r"), 1)), dies_at=1)


def test_a_run_dies_inside_an_edge_that_reads_a_word():
    nfa = automaton("q", "p aab q")
    assert [trace_automaton(nfa, tuple(word)).dies_at for word in ("aaa", "aa", "b")] == [2, None, 0]


def test_a_long_run_keeps_its_two_ends():
    steps = trace_automaton(automaton("p", "p a p"), ("a",) * 1000).steps
    assert [step.number for step in steps] == [*range(100), *range(901, 1001)]


@given(regexes(leaves=5), words(most=3))
def test_no_match_begins_with_the_word_up_to_where_it_dies(regex, word):
    dies_at = trace_regex(regex, word, AB).dies_at
    begun = [any(match[:end] == word[:end] for match in matches(regex, 5)) for end in range(1, len(word) + 1)]
    assert dies_at is None or not any(begun[dies_at:])


def test_a_regex_dies_where_only_the_empty_set_goes_on():
    regex = rx.Union((rx.Concat((A, B, A, rx.EmptySet())), rx.Concat((A, A, A))))
    assert [trace_regex(regex, tuple(word), AB).dies_at for word in ("aba", "aa", "aaaa", "c")] == [1, None, 3, 0]


@given(mealy_machines() | moore_machines(), words())
def test_each_step_of_a_transducer_has_the_output_of_its_prefix(machine, word):
    trace = trace_transducer(machine, word)
    outputs = [run_transducer(machine, word[:end]).output for end in range(len(word) + 1)]
    assert [step.output for step in trace.steps] == [output for output in outputs if output is not None]
    assert trace.dies_at == (outputs.index(None) - 1 if None in outputs else None)
