"""Small automata in the forms that the kinds take, and the same as automata-lib has them."""

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA
from hypothesis import strategies as st

from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.notation.questions import OwnText
from grader.theory.regular.automaton import Automaton, Edge
from tests.grading.kinds.harness import fields_of, text_of
from tests.strategies import AB, distinct


def _states(draw, least, most):
    return tuple(f"q{number}" for number in range(draw(st.integers(least, most))))


@st.composite
def silent_nfas(draw):
    """An edge reads at most one symbol, and one reads none."""
    states = _states(draw, 2, 4)
    state = st.sampled_from(states)
    edges = draw(distinct(st.builds(Edge, state, st.sampled_from([(), ("a",), ("b",), ("a",), ("b",)]), state), 9, 3))
    silent = Edge(draw(state), (), draw(state))
    return Automaton(states, "q0", draw(st.frozensets(state, min_size=1)), tuple(dict.fromkeys((*edges, silent))))


@st.composite
def complete_dfas(draw, most=6):
    states = _states(draw, 2, most)
    state = st.sampled_from(states)
    edges = tuple(Edge(source, (symbol,), draw(state)) for source in states for symbol in AB)
    return Automaton(states, "q0", draw(st.frozensets(state, min_size=1, max_size=len(states) - 1)), edges)


def on(kind, automata, model="nfa", name="automaton", **others):
    """Problems of a kind whose given is one of these automata."""
    described = automata.map(lambda automaton: text_of(model, automaton))
    return st.builds(fields_of, st.just(kind), **{name: described}, **others)


def given_value(problem, name="automaton"):
    return exercise_of(problem).readings[name].value


def peer_nfa(automaton):
    transitions = {state: {} for state in automaton.states}
    for source, read, target in automaton.transitions:
        transitions[source].setdefault("".join(read), set()).add(target)
    states, accepting = set(automaton.states), set(automaton.accepting)
    return NFA(
        states=states,
        input_symbols=set(AB),
        transitions=transitions,
        initial_state=automaton.start,
        final_states=accepting,
    )


def peer_dfa(automaton):
    return DFA.from_nfa(peer_nfa(automaton), minify=False).to_complete()


def from_peer(dfa):
    names = {state: f"n{number}" for number, state in enumerate(dfa.states)}
    edges = (Edge(names[a], (s,), names[b]) for a, row in dfa.transitions.items() for s, b in row.items())
    accepting = frozenset(names[state] for state in dfa.final_states)
    return text_of("dfa", Automaton(tuple(names.values()), names[dfa.initial_state], accepting, tuple(edges)))["text"]


def passes(problem, text):
    result = grade(problem, OwnText(text), explain=False)
    assert result.verdict == "correct", (text, result.to_dict())


def invalid(problem, text):
    result = grade(problem, text)
    assert result.verdict == "invalid", result.to_dict()
    assert result.messages[0].text("es")
    return result.messages[0].key
