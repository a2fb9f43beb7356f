"""What the ways from an automaton to an expression share: the given, one order of working, and comparing."""

import re
from collections.abc import Collection
from typing import NamedTuple, cast

from grader.grading.kinds.base.given import refusal
from grader.grading.kinds.regular._automata import automaton_of
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.parsed import Context, Parsed
from grader.notation.questions import settled
from grader.notation.regex.reader import read_regex
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.construct import from_regex
from grader.theory.regular.elimination import Labels, bypasses
from grader.theory.regular.moves import useful_states
from grader.theory.regular.prepared import Prepared
from grader.theory.regular.product import compare
from grader.theory.regular.properties import regex_size
from grader.theory.regular.regex import Regex
from grader.theory.words import Alphabet, Word

_MAX_STATES = 8
_LONGEST_LABEL = 200
_EQUATION_NUMBER = re.compile(r"(?<=[^\s|+∪·] )\([0-9]\)(?=\s*$)")
_AN_EDGE = 10
"""The charge for drawing one edge, and for making it ready to be compared."""


class ExpressionMismatch(NamedTuple):
    word: Word
    lacking: bool
    """Whether the student's side is the one without the word."""


def solvable(reading: Parsed) -> Automaton:
    automaton = automaton_of(reading, most=_MAX_STATES)
    if odd := next((state for state in automaton.states if not state.isalnum()), None):
        raise refusal("automaton", Message.of("problem-given.state-name", state=odd))
    if not useful_states(automaton):
        raise refusal("automaton", Message.of("problem-given.accepts-nothing"))
    return automaton


def cheapest(labels: Labels, states: Collection[str]) -> str:
    """The state whose removal leaves the least to write. Raises OutOfBudget if even that is too long to do by hand."""
    sizes = {state: list(map(regex_size, bypasses(labels, state).values())) for state in states}
    state = min(sizes, key=lambda state: sum(sizes[state]))
    if max(sizes[state], default=0) > _LONGEST_LABEL:
        raise OutOfBudget
    return state


def expression(text: str, context: Context) -> Regex:
    if not text.strip():
        raise NotationError(Message.of("bad-layout.no-expression"))
    regex = cast("Regex", settled(read_regex(text, context)).value)
    if number := _EQUATION_NUMBER.search(text):
        raise NotationError(Message.of("ambiguous.aside", text=number[0]).at(None, number.start() + 1))
    return regex


def drawn(regex: Regex, alphabet: Alphabet, budget: Budget) -> Automaton:
    budget.spend(_AN_EDGE * regex_size(regex))
    return from_regex(regex, alphabet)


def mismatch(said: Automaton, right: Automaton, alphabet: Alphabet, budget: Budget) -> ExpressionMismatch | None:
    """The first word that only one of them accepts."""
    budget.spend(_AN_EDGE * (len(said.transitions) + len(right.transitions)))
    found = compare(Prepared(said, alphabet), Prepared(right, alphabet), budget, first_only=True)
    if found.missing is not None:
        return ExpressionMismatch(found.missing, True)
    if found.extra is not None:
        return ExpressionMismatch(found.extra, False)
    if found.checked_length is not None:
        raise OutOfBudget
    return None
