from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.theory.contextfree.edits import grammar_edits, pda_edits
from grader.theory.grammar import Variable
from tests.strategies import AB, grammars
from tests.theory.contextfree.naive import grammar, pda, rich_pdas


@settings(max_examples=30)
@given(st.one_of(grammars(), grammars(context_free=False)))
def test_grammar_edits_are_distinct_grammars_one_rule_away(g):
    results = [edit.result for edit in grammar_edits(g, AB)]
    assert len({g, *results}) == len(results) + 1
    for result in results:
        old, new = set(g.rules), set(result.rules)
        assert len(new) == len(result.rules)
        assert max(len(old - new), len(new - old)) + (result.start != g.start) == 1
        assert all(Variable in map(type, rule.left) for rule in new)
        assert result.is_context_free or not g.is_context_free


@pytest.mark.parametrize(
    ("wrong", "right", "place"),
    [
        ("S -> aSb", "S -> aSb | ε", "S"),
        ("S -> aSb | ab", "S -> aSb | ε", "S"),
        ("S -> aSb | bSa | ε", "S -> aSb | bSa | ε | SS", "S"),
        ("S -> aSbS | ε", "S -> aSbS | bSaS | ε", "S"),
        ("S -> aA; A -> Ab | ε", "S -> aA; A -> Abb | ε", "A"),
        ("S -> aBC; CB -> CC", "S -> aBC; CB -> BC", "CB"),
        ("S -> aBC; aB -> ab", "S -> aBC; aB -> ab; CB -> BC", "CB"),
    ],
)
def test_usual_mistakes_in_a_grammar_are_one_edit_from_their_fix(wrong, right, place):
    fixes = [edit for edit in grammar_edits(grammar(wrong), AB) if set(edit.result.rules) == set(grammar(right).rules)]
    assert [(edit.part, edit.place) for edit in fixes] == [("rule", place)]


@settings(max_examples=15)
@given(rich_pdas())
def test_pda_edits_are_distinct_machines_one_change_away(machine):
    results = [edit.result for edit in pda_edits(machine, AB)]
    assert len({machine, *results}) == len(results) + 1
    for result in results:
        old, new = set(machine.transitions), set(result.transitions)
        others = len(result.accepting ^ machine.accepting) + (result.start != machine.start)
        assert max(len(old - new), len(new - old)) + others == 1
        assert result.end_marker is None or any(result.end_marker in move.read for move in new)


def test_usual_mistakes_in_a_pda_are_one_edit_from_their_fix():
    right = pda("p a Z p AZ; p b A q ε; q ε Z f Z", stack="Z")
    wrongs = {
        ("edge", "p"): pda("p a Z p ZA; p b A q ε; q ε Z f Z", stack="Z"),
        ("edge", "q"): replace(right, transitions=right.transitions[:-1]),
        ("accepting", "q"): replace(right, accepting=frozenset("qf")),
    }
    for where, wrong in wrongs.items():
        assert [(edit.part, edit.place) for edit in pda_edits(wrong, AB) if edit.result == right] == [where]
