"""Build an automaton for a right-linear or a left-linear grammar."""

from grader.grading.kinds.base import given
from grader.grading.kinds.base.construction import Construction
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.regular._automata import built
from grader.messages import Message
from grader.notation.grammar.writer import show_rule
from grader.notation.parsed import Parsed
from grader.theory.contextfree.properties import not_linear
from grader.theory.grammar import Grammar, Variable
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.moves import by_symbols


def _automaton(grammar: Grammar, *, leftwards: bool) -> Automaton:
    """An automaton with a state for each variable, and one more where a derivation ends.

    That one is the start if the grammar grows leftwards.
    """
    states = {variable: variable.name for variable in grammar.variables}
    other = next(name for n in range(len(states) + 1) if (name := f"q{n}") not in states.values())
    edges = []
    for (head,), body in grammar.rules:
        assert isinstance(head, Variable)
        rest = next((states[item] for item in body if isinstance(item, Variable)), other)
        word = tuple(item for item in body if isinstance(item, str))
        edges.append(Edge(rest, word, states[head]) if leftwards else Edge(states[head], word, rest))
    start, end = (other, states[grammar.start]) if leftwards else (states[grammar.start], other)
    return by_symbols(Automaton((*states.values(), other), start, frozenset({end}), tuple(edges)))


def _pose(setting: Setting, grammar: Parsed) -> Construction:
    value = grammar.value
    assert isinstance(value, Grammar)
    right, left = not_linear(value, "right", one_symbol=False), not_linear(value, "left", one_symbol=False)
    if right and left:
        shown = {"right": show_rule(right, value), "left": show_rule(left, value)}
        raise refusal("grammar", Message.of("problem-given.not-regular-grammar", **shown))
    return built(setting, Message.of("prompt.grammar-to-automaton"), _automaton(value, leftwards=bool(right)), [])


KIND = Kind({"grammar": given.described("cfg")}, _pose, answers=("nfa", "dfa"))
