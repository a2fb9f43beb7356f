import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.theory.budget import Budget
from grader.theory.contextfree.edits import grammar_edits
from grader.theory.contextfree.proof import same_grammar
from grader.theory.contextfree.slices import GrammarSlices
from grader.theory.grammar import Grammar, Rule, Variable
from tests.strategies import AB, grammars
from tests.theory.contextfree.naive import grammar, plenty, rich_grammars, sliced


@settings(max_examples=50)
@given(rich_grammars(), st.randoms(use_true_random=True))
def test_a_grammar_renamed_and_reordered_is_the_same(g, rng):
    names = dict(zip(g.variables, rng.sample(g.variables, len(g.variables)), strict=True))
    rules = [Rule(*(tuple(names.get(item, item) for item in side) for side in rule)) for rule in g.rules]
    rules.append(Rule((names[g.start],), ("a", Variable("Dead"))))
    assert same_grammar(g, Grammar(names[g.start], tuple(rng.sample(rules, len(rules)))), plenty())


@settings(max_examples=60)
@given(st.one_of(grammars(), rich_grammars()), st.randoms(use_true_random=True))
def test_a_changed_grammar_is_proved_the_same_only_if_it_has_the_same_words(g, rng):
    members, edits = sliced(GrammarSlices(g, AB), 6), list(grammar_edits(g, AB))
    for edit in rng.sample(edits, 8):
        if same_grammar(g, edit.result, plenty()):
            assert sliced(GrammarSlices(edit.result, AB), 6) == members


@pytest.mark.parametrize(
    ("left", "right", "proved"),
    [
        ("S -> aSb | ε", "Z -> aTb | ab | ε; T -> aTb | ab", True),
        ("S -> aSb | ε", "Z -> AM | AB | ε; T -> AM | AB; M -> TB; A -> a; B -> b", True),
        ("E -> EaT | T; T -> b | cE", "E -> EaT | b | cE; T -> b | cE", True),
        ("S -> aS", "S -> A", True),
        ("S -> aSb | ε", "S -> aSb | ab", False),
        ("S -> aSb | ε", "S -> bSa | ε", False),
        ("S -> aS", "S -> ε", False),
    ],
)
def test_cleaning_and_chomsky_form_keep_a_grammar_the_same(left, right, proved):
    assert same_grammar(grammar(left), grammar(right), plenty()) == proved


def test_out_of_budget_there_is_no_proof():
    g = grammar("S -> aSb | ε")
    assert not same_grammar(g, g, Budget(5))
