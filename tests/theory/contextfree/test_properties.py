from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyformlang import cfg
from pyformlang.cfg.llone_parser import LLOneParser

from grader.theory.contextfree import properties
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.contextfree.properties import Conflict
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.machine import unreachable_states
from tests.strategies import AB, distinct, grammars, words
from tests.theory.contextfree.naive import grammar, pda, peer, rich_grammars, trees

any_grammars = st.one_of(grammars(), rich_grammars())


def rule(text):
    return text and grammar(text).rules[0]


@given(any_grammars)
def test_useless_variables_and_finiteness_agree_with_pyformlang(g):
    used = {production.head.value for production in peer(g).remove_useless_symbols().productions}
    assert properties.useless_variables(g) == tuple(variable for variable in g.variables if variable.name not in used)
    assert properties.is_finite(g) == peer(g).is_finite()


@given(any_grammars)
def test_left_recursion_is_a_cycle_of_variables_that_begin_with_one_another(g):
    vanishing = {variable for variable, found in trees(g, 0).items() if found}
    begins = {(head, item) for (head,), right in g.rules for i, item in enumerate(right) if set(right[:i]) <= vanishing}
    closure = set(begins)
    for _ in g.variables:
        closure |= {(a, d) for a, b in closure for c, d in begins if b == c}
    cycle = properties.left_recursion(g)
    assert bool(cycle) == any(a == b for a, b in closure)
    assert set(zip(cycle, cycle[1:] + cycle[:1], strict=True)) <= begins


@settings(max_examples=110)
@given(any_grammars)
def test_ll1_conflicts_follow_from_the_first_and_follow_sets_of_pyformlang(g):
    rules = properties.useful_rules(g)
    parser = LLOneParser(peer(Grammar(g.start, rules)))
    first, follow = parser.get_first_set(), parser.get_follow_set()

    def predicts(rule):
        found = set()
        for item in rule.right:
            own = first[cfg.Variable(item.name)] if isinstance(item, Variable) else {cfg.Terminal(item)}
            found |= {terminal.value for terminal in own if not isinstance(terminal, cfg.Epsilon)}
            if not any(isinstance(terminal, cfg.Epsilon) for terminal in own):
                return found
        return found | {getattr(terminal, "value", None) for terminal in follow[cfg.Variable(rule.left[0].name)]}

    pairs = [(a, b) for a, b in combinations(rules, 2) if a.left == b.left]
    conflicts = {Conflict(a, b, symbol) for a, b in pairs for symbol in predicts(a) & predicts(b)}
    assert properties.ll1_conflict(g) in (conflicts or {None})


def test_two_nullable_rules_conflict_at_the_end_of_the_input():
    assert properties.ll1_conflict(grammar("S -> A | ε; A -> a | ε")) == Conflict(rule("S -> A"), rule("S -> ε"), None)
    assert properties.ll1_conflict(grammar("E -> TX; X -> +TX | ε; T -> (E) | a")) is None


@pytest.mark.parametrize(
    ("check", "text", "strict", "loose"),
    [
        (properties.epsilon_rule, "S -> aA | ε; A -> a", None, None),
        (properties.epsilon_rule, "S -> aS | ε", "S -> ε", None),
        (properties.epsilon_rule, "S -> aA; A -> ε", "A -> ε", "A -> ε"),
        (properties.not_cnf, "S -> SS | a", None, None),
        (properties.not_cnf, "S -> SS | a | ε", "S -> ε", None),
        (properties.not_cnf, "S -> a | aS", "S -> aS", "S -> aS"),
        (properties.not_cnf, "S -> A; A -> a", "S -> A", "S -> A"),
        (properties.not_cnf, "S -> SSS | a", "S -> SSS", "S -> SSS"),
        (properties.not_gnf, "S -> aAA | ε; A -> b", None, None),
        (properties.not_gnf, "S -> aSb | a", "S -> aSb", None),
        (properties.not_gnf, "S -> a | Sa", "S -> Sa", "S -> Sa"),
    ],
)
def test_normal_forms_name_the_first_rule_that_breaks_them(check, text, strict, loose):
    assert (check(grammar(text), strict=True), check(grammar(text), strict=False)) == (rule(strict), rule(loose))


@pytest.mark.parametrize(
    ("text", "side", "by_word", "by_symbol"),
    [
        ("S -> aS | b | ε", "right", None, None),
        ("S -> aS | b | ε", "left", "S -> aS", "S -> aS"),
        ("S -> Sab | a", "left", None, "S -> Sab"),
        ("S -> A; A -> ab", "right", None, "S -> A"),
        ("S -> aSS | a", "right", "S -> aSS", "S -> aSS"),
    ],
)
def test_linear_rules_have_one_variable_at_their_end(text, side, by_word, by_symbol):
    assert properties.not_linear(grammar(text), side, one_symbol=False) == rule(by_word)
    assert properties.not_linear(grammar(text), side, one_symbol=True) == rule(by_symbol)


def test_a_unit_rule_has_one_variable_and_nothing_else():
    assert properties.unit_rule(grammar("S -> a | AA | A; A -> S")) == rule("S -> A")
    assert properties.unit_rule(grammar("S -> a | SS | ε")) is None


@settings(max_examples=120)
@given(distinct(st.builds(Move, st.sampled_from("pq"), words(AB, 2), words("AZ", 3), st.just("p"), words("A", 1)), 5))
def test_two_moves_conflict_when_both_their_words_are_prefixes(moves):
    def overlap(u, v):
        return all(x == y for x, y in zip(u, v, strict=False))

    pairs = [(a, b) for a, b in combinations(moves, 2) if a.source == b.source]
    conflicts = [(a, b) for a, b in pairs if overlap(a.read, b.read) and overlap(a.pop, b.pop)]
    assert properties.pda_conflict(Pda(("p", "q"), "p", frozenset(), moves)) in (conflicts or [None])


def test_a_state_that_no_move_leads_to_is_unreachable():
    assert unreachable_states(pda("p a ε f A; r a ε s ε; s b ε p ε")) == ("r", "s")


def test_a_chain_of_thousands_of_variables_needs_no_recursion():
    chain = [Variable(f"A{i}") for i in range(3000)]
    rules = [Rule((a,), (b, "a")) for a, b in zip(chain, chain[1:] + chain[:1], strict=True)]
    g = Grammar(chain[0], (*rules, Rule((chain[-1],), ("b",))))
    assert properties.left_recursion(g) == tuple(chain)
    assert properties.ll1_conflict(g) == Conflict(*g.rules[-2:], "b")
    assert not properties.is_finite(g)
