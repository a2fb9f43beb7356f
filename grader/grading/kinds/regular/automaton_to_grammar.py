"""Write a right-linear or a left-linear grammar for an automaton."""

from grader.grading.kinds.base import given
from grader.grading.kinds.base.construction import Construction, construction
from grader.grading.kinds.base.given import Setting, refusal
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.regular._automata import AUTOMATON, automaton_of, epsilon_free
from grader.grading.spec import Requirement
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.combine import reversal

_PROMPTS = {
    "right": Message.of("prompt.automaton-to-grammar.right"),
    "left": Message.of("prompt.automaton-to-grammar.left"),
}


def _grammar(automaton: Automaton, *, mirrored: bool) -> Grammar:
    """A grammar with a variable for each state and a rule for each edge. With `mirrored`, the variable comes first."""
    variables = {state: Variable(f"Q{number}") for number, state in enumerate(automaton.states)}
    rules = [
        Rule((variables[source],), (variables[target], *read) if mirrored else (*read, variables[target]))
        for source, read, target in automaton.transitions
    ]
    rules += [Rule((variables[state],), ()) for state in automaton.states if state in automaton.accepting]
    return Grammar(variables[automaton.start], tuple(rules))


def _pose(setting: Setting, automaton: Parsed, side: str) -> Construction:
    value, leftwards = automaton_of(automaton), side == "left"
    plain = epsilon_free(setting, reversal(value) if leftwards else value)
    if not plain.accepting:
        raise refusal("automaton", Message.of("problem-given.accepts-nothing"))
    linear: Requirement = "left-linear" if leftwards else "right-linear"
    return construction(setting, _PROMPTS[side], Parsed("cfg", _grammar(plain, mirrored=leftwards)), require=[linear])


KIND = Kind(
    {"automaton": AUTOMATON, "side": given.one_of(*_PROMPTS).optional("right")},
    _pose,
    answers=("cfg",),
    stated_conventions=("linear_rules",),
)
