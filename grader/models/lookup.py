"""The side for a value."""

from grader.models.automaton import AutomatonSemantics, RegexSemantics, TransducerSemantics
from grader.models.effort import Effort
from grader.models.grammar import ContextFreeSemantics
from grader.models.info import ENUMERATOR_STEPS
from grader.models.semantics import Semantics
from grader.models.sets import FunctionSemantics, SetSemantics
from grader.models.stores import further_side
from grader.models.turing import TuringSemantics, UnrestrictedSemantics
from grader.notation.parsed import Value
from grader.theory.contextfree.pda import Pda
from grader.theory.further.models import Further
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.regex import Regex
from grader.theory.regular.transducer import Transducer
from grader.theory.sets.language import SetLanguage
from grader.theory.turing.machine import TuringMachine
from grader.theory.words import Alphabet, Symbol


def semantics_of(
    value: Value, alphabet: Alphabet, effort: Effort, separator: Symbol | None = None, steps: int = ENUMERATOR_STEPS
) -> Semantics:
    """An enumerator is run for `steps`."""
    if isinstance(value, Further):
        return further_side(value, alphabet, effort, steps)
    if isinstance(value, Automaton):
        return AutomatonSemantics(value, alphabet, effort)
    if isinstance(value, Regex):
        return RegexSemantics(value, alphabet, effort)
    if isinstance(value, Transducer):
        return TransducerSemantics(value, alphabet, effort)
    if isinstance(value, Grammar) and not value.is_context_free:
        return UnrestrictedSemantics(value, alphabet, effort)
    if isinstance(value, Grammar | Pda):
        return ContextFreeSemantics(value, alphabet, effort)
    if isinstance(value, TuringMachine):
        return TuringSemantics(value, alphabet, effort, separator)
    if isinstance(value, SetLanguage):
        return SetSemantics(value, alphabet, effort)
    return FunctionSemantics(value, alphabet, effort)
