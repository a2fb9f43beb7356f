import pytest
from automata.fa.nfa import NFA
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.contextfree.convert import pda_to_grammar, to_automaton
from grader.theory.contextfree.properties import is_finite, useless_variables
from grader.theory.contextfree.simulate import run_pda
from grader.theory.contextfree.slices import GrammarSlices
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.words import words_up_to
from tests.strategies import AB, distinct, grammars, pdas, words
from tests.theory.contextfree.naive import grammar, language, pda, plenty, rich_grammars, rich_pdas, sliced


def accepted(machine, most):
    return {"".join(word) for word in sliced(GrammarSlices(pda_to_grammar(machine, plenty()), AB), most)}


@settings(max_examples=110)
@given(st.one_of(pdas(), rich_pdas()))
def test_the_grammar_of_a_pda_has_its_language_and_nothing_useless(machine):
    expected = {"".join(word) for word in words_up_to(AB, 3) if run_pda(machine, word, plenty()).outcome == "accept"}
    assert accepted(machine, 3) == expected
    converted = pda_to_grammar(machine, plenty())
    assert not converted.rules or not useless_variables(converted)


@pytest.mark.parametrize(
    ("accept", "expected"),
    [("final", {"ab", "aab", "aaab", "aabb"}), ("empty", {"", "ab", "aabb"}), ("final-and-empty", {"ab", "aabb"})],
)
def test_each_way_to_accept_gives_its_own_language(accept, expected):
    assert accepted(pda("p a ε p A; p b A f ε; f b A f ε", accept=accept), 4) == expected


def test_the_end_marker_must_be_read_and_is_no_part_of_the_word():
    machine = pda("p a ε p A; p b A p ε; p $ Z f Z; f a ε f ε", "pf", "Z", end_marker="$")
    assert accepted(machine, 4) == {"", "ab", "aabb", "abab"}


def test_endless_pushes_and_popped_words_are_converted():
    machine = pda("p ε ε p XY; p ε ε p ε; p a XYXY f ε; f bb XY f ε", accept="final-and-empty")
    assert accepted(machine, 5) == {"a", "abb", "abbbb"}


def test_a_pda_that_only_pushes_is_found_regular():
    assert to_automaton(pda_to_grammar(pda("p a ε p A; p b A f AA"), plenty()), plenty()) is not None


@st.composite
def grammars_without_self_embedding(draw):
    """Each variable recurses on one side only, and otherwise uses later ones."""
    variables, rules = tuple(map(Variable, "SAB")), []
    for place, variable in enumerate(variables):
        rights = distinct(words(AB + variables[place + 1 :], 3), 2, 1)
        on_left = draw(st.booleans())
        loops = [(variable, *right) if on_left else (*right, variable) for right in draw(rights)]
        rules += [Rule((variable,), right) for right in (*draw(rights), *loops[draw(st.integers(0, 2)) :])]
    return Grammar(variables[0], tuple(rules))


def words_of(automaton, most):
    table = {state: {} for state in automaton.states}
    for source, read, target in automaton.transitions:
        table[source].setdefault("".join(read), set()).add(target)
    nfa = NFA(
        states=set(table),
        input_symbols=set(AB),
        transitions=table,
        initial_state=automaton.start,
        final_states=set(automaton.accepting),
    )
    return {word for word in words_up_to(AB, most) if nfa.accepts_input("".join(word))}


@settings(max_examples=60)
@given(grammars_without_self_embedding())
def test_a_grammar_without_self_embedding_becomes_an_automaton(g):
    assert words_of(to_automaton(g, plenty()), 5) == language(g, 5)


@given(st.one_of(grammars(), rich_grammars()))
def test_any_automaton_given_is_exact(g):
    if (automaton := to_automaton(g, plenty())) is None:
        assert not is_finite(g)
    else:
        assert words_of(automaton, 5) == language(g, 5)


@pytest.mark.parametrize(
    ("text", "regular"),
    [
        ("S -> aSb | ε", False),
        ("S -> aA | ε; A -> Sb", False),
        ("S -> aSE | ε; E -> EE | ε", True),
        ("S -> aS | b | aSU; U -> aUb", True),
        ("S -> Aa | b; A -> Sb | S", True),
    ],
)
def test_self_embedding_is_judged_after_cleaning(text, regular):
    assert (to_automaton(grammar(text), plenty()) is not None) == regular


def ladder(height, rights):
    steps = [Variable(f"A{level}") for level in range(height + 1)]
    rules = [Rule((steps[level],), right) for level in range(height) for right in rights(steps[level + 1])]
    return Grammar(steps[0], (*rules, Rule((steps[-1],), ("a",))))


@pytest.mark.parametrize("order", [1, -1])
def test_a_linear_grammar_gives_an_automaton_of_linear_size(order):
    g = ladder(200, lambda below: [("a", below)[::order], ("b", below)[::order], (below,)])
    assert len(to_automaton(g, Budget(100_000)).states) < 1000


def test_an_exponential_automaton_runs_out_of_budget():
    with pytest.raises(OutOfBudget):
        to_automaton(ladder(60, lambda below: [(below, below)]), Budget(20_000))
