"""The side for a value."""

from grader.grading.effort import Effort
from grader.grading.sides.contextfree import ContextFreeSide
from grader.grading.sides.further import further_side
from grader.grading.sides.machines import MachineSide, RewritingSide
from grader.grading.sides.regular import AutomatonSide, RegexSide, TransducerSide
from grader.grading.sides.sets import FunctionSide, SetSide
from grader.grading.sides.side import Side
from grader.models.info import ENUMERATOR_STEPS
from grader.notation.reading import Value
from grader.theory.contextfree.pda import Pda
from grader.theory.further.models import Further
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.regex import Regex
from grader.theory.regular.transducer import Transducer
from grader.theory.sets.language import SetLanguage
from grader.theory.turing.machine import TuringMachine
from grader.theory.words import Alphabet, Symbol


def side_of(
    value: Value, alphabet: Alphabet, effort: Effort, separator: Symbol | None = None, steps: int = ENUMERATOR_STEPS
) -> Side:
    """An enumerator is run for `steps`."""
    if isinstance(value, Further):
        return further_side(value, alphabet, effort, steps)
    if isinstance(value, Automaton):
        return AutomatonSide(value, alphabet, effort)
    if isinstance(value, Regex):
        return RegexSide(value, alphabet, effort)
    if isinstance(value, Transducer):
        return TransducerSide(value, alphabet, effort)
    if isinstance(value, Grammar) and not value.is_context_free:
        return RewritingSide(value, alphabet, effort)
    if isinstance(value, Grammar | Pda):
        return ContextFreeSide(value, alphabet, effort)
    if isinstance(value, TuringMachine):
        return MachineSide(value, alphabet, effort, separator)
    if isinstance(value, SetLanguage):
        return SetSide(value, alphabet, effort)
    return FunctionSide(value, alphabet, effort)
