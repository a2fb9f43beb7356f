"""The further models as one type, and what they have in common."""

from collections.abc import Iterator

from grader.theory.regular.fst import Fst
from grader.theory.regular.two_way import ENDS, TwoWay
from grader.theory.turing.enumerator import Enumerator
from grader.theory.turing.function_grammar import FunctionGrammar
from grader.theory.turing.stores import StoreMachine
from grader.theory.words import Symbol

FurtherMachine = TwoWay | Fst | StoreMachine | Enumerator
Further = FurtherMachine | FunctionGrammar


def symbols_met(value: Further) -> Iterator[Symbol]:
    """Those that may be input, as far as the rules tell; perhaps with repeats."""
    match value:
        case TwoWay():
            yield from (edge.read for edge in value.transitions if edge.read not in ENDS)
        case Fst():
            yield from (symbol for edge in value.transitions for symbol in edge.read)
        case StoreMachine():
            words = (edge.pop[0] if value.loaded else edge.read for edge in value.transitions)
            yield from (symbol for word in words for symbol in word if symbol != value.end_marker)
        case Enumerator():
            yield from (edge.write[-1] for edge in value.transitions if edge.write[-1] != value.machine.blank)
        case FunctionGrammar():
            yield from (symbol for rule in value.rules for symbol in rule.left if symbol not in value.variables)
