"""Random descriptions of languages, with a second opinion on their words."""

from hypothesis import strategies as st
from pyformlang import cfg
from pyformlang.finite_automaton import Epsilon, EpsilonNFA

from grader.theory.grammar import Grammar, Variable
from tests.grading.kinds.harness import text_of
from tests.strategies import grammars, nfas


def peer_automaton(automaton):
    peer = EpsilonNFA()
    peer.add_start_state(automaton.start)
    for state in automaton.accepting:
        peer.add_final_state(state)
    for number, (source, read, target) in enumerate(automaton.transitions):
        stops = [source, *(f"{number}.{index}" for index in range(1, len(read))), target]
        for index, symbol in enumerate(read or [Epsilon()]):
            peer.add_transition(stops[index], symbol, stops[index + 1])
    return peer


def peer_grammar(grammar):
    def item(one):
        return cfg.Variable(one.name) if isinstance(one, Variable) else cfg.Terminal(one)

    rules = {cfg.Production(item(rule.left[0]), [item(one) for one in rule.right]) for rule in grammar.rules}
    return cfg.CFG(start_symbol=item(grammar.start), productions=rules)


def peer_has(value):
    """Membership, by pyformlang."""
    return peer_grammar(value).contains if isinstance(value, Grammar) else peer_automaton(value).accepts


def _complete(grammar):
    return all(any(rule.left == (variable,) for rule in grammar.rules) for variable in grammar.variables)


def languages():
    """Pairs of a value and its `[given]` field."""
    described = nfas().map(lambda value: (value, text_of("nfa", value)))
    return st.one_of(described, grammars().filter(_complete).map(lambda value: (value, text_of("cfg", value))))
