"""Build an automaton for a quotient of a regular language by another, or for its prefixes, suffixes or substrings."""

from collections.abc import Iterable

from grader.grading.kinds.base import given
from grader.grading.kinds.base.construction import Construction, construction
from grader.grading.kinds.base.given import Setting, require_operands
from grader.grading.kinds.base.kind import Kind
from grader.grading.kinds.base.languages import minimal_dfa, nfa_of
from grader.messages import Message
from grader.notation.parsed import Parsed
from grader.theory.budget import Budget
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.minimal import minimize
from grader.theory.regular.operations import intersect, is_empty, reverse

_PROMPTS = {
    "right-quotient": Message.of("prompt.quotient.right"),
    "left-quotient": Message.of("prompt.quotient.left"),
    "prefixes": Message.of("prompt.quotient.prefixes"),
    "suffixes": Message.of("prompt.quotient.suffixes"),
    "substrings": Message.of("prompt.quotient.substrings"),
}


def _right(dfa: Dfa, by: Dfa, budget: Budget) -> Dfa:
    """The right quotient: a state accepts if some word of `by` leads from it to acceptance."""
    states = range(len(dfa.table))
    accepting = frozenset(q for q in states if not is_empty(intersect(_started_at(dfa, q), by, budget)))
    return minimize(Dfa(dfa.alphabet, dfa.table, accepting))


def _started_at(dfa: Dfa, state: int) -> Dfa:
    def swapped(states: Iterable[int]) -> tuple[int, ...]:
        return tuple({0: state, state: 0}.get(q, q) for q in states)

    table = tuple(swapped(dfa.table[q]) for q in swapped(range(len(dfa.table))))
    return Dfa(dfa.alphabet, table, frozenset(swapped(dfa.accepting)))


def _left(dfa: Dfa, by: Dfa, budget: Budget) -> Dfa:
    return minimize(reverse(_right(minimize(reverse(dfa, budget)), reverse(by, budget), budget), budget))


def _pose(setting: Setting, operation: str, language: Parsed, by: Parsed | None) -> Construction:
    alphabet, budget = setting.alphabet, setting.budget
    require_operands(operation, ["by"] if operation.endswith("quotient") else [], {"by": by})
    everything = Dfa(alphabet, ((0,) * len(alphabet),), frozenset({0}))
    divisor = minimal_dfa(setting, nfa_of(setting, by)) if by else everything
    result = minimal_dfa(setting, nfa_of(setting, language))
    if operation in ("right-quotient", "prefixes", "substrings"):
        result = _right(result, divisor, budget)
    if operation in ("left-quotient", "suffixes", "substrings"):
        result = _left(result, divisor, budget)
    worked = Parsed("dfa", result.to_automaton())
    return construction(setting, _PROMPTS[operation], worked, given=[language, by] if by else [language])


KIND = Kind(
    {
        "operation": given.one_of(*_PROMPTS),
        "language": given.described(*given.REGULAR).labelled(Message.of("given.quotient.language")),
        "by": given.described(*given.REGULAR).optional().labelled(Message.of("given.quotient.by")),
    },
    _pose,
    answers=("dfa", "nfa"),
)
