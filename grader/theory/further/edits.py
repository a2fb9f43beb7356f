"""Every further machine or grammar one small change away, lazily, with the likeliest fixes first."""

from collections.abc import Iterator
from typing import Any

from grader.theory.edit import Edit
from grader.theory.further.models import Further
from grader.theory.regular.fst import Fst, fst_edits
from grader.theory.regular.two_way import TwoWay, two_way_edits
from grader.theory.turing.enumerator import Enumerator, enumerator_edits
from grader.theory.turing.function_grammar import FunctionGrammar, function_grammar_edits
from grader.theory.turing.stores import StoreMachine, store_edits
from grader.theory.words import Alphabet, Word


def further_edits(value: Further, alphabet: Alphabet, outputs: Word = ()) -> Iterator[Edit[Any]]:
    """`outputs` are the symbols that a function writes."""
    match value:
        case TwoWay():
            return two_way_edits(value, alphabet)
        case Fst():
            return fst_edits(value, alphabet, outputs)
        case StoreMachine():
            return store_edits(value, alphabet)
        case Enumerator():
            return enumerator_edits(value, alphabet)
        case FunctionGrammar():
            return function_grammar_edits(value, (*alphabet, *outputs))
