"""What a reader is given, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from grader.messages import Message
from grader.notation.conventions import Conventions
from grader.theory.contextfree.pda import Pda
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.fst import Fst
from grader.theory.regular.regex import Regex
from grader.theory.regular.transducer import Mealy, Moore
from grader.theory.regular.two_way import TwoWay
from grader.theory.sets.function import WordFunction
from grader.theory.sets.language import SetLanguage
from grader.theory.turing.enumerator import Enumerator
from grader.theory.turing.function_grammar import FunctionGrammar
from grader.theory.turing.machine import TuringMachine
from grader.theory.turing.stores import StoreMachine
from grader.theory.words import Alphabet, Word

ModelName = Literal[
    "dfa", "nfa", "regex", "cfg", "pda", "tm", "grammar", "mealy", "moore", "set", "function",
    "two-way", "fst", "two-stack", "queue", "enumerator", "function-grammar",
]  # fmt: skip
MODELS: tuple[ModelName, ...] = get_args(ModelName)

AnyMachine = Automaton | Pda | TuringMachine | Mealy | Moore | TwoWay | Fst | StoreMachine | Enumerator
Value = AnyMachine | Regex | Grammar | FunctionGrammar | SetLanguage | WordFunction


@dataclass(frozen=True)
class Context:
    """What a text is read under."""

    alphabet: Alphabet | None = None
    """The problem's input symbols. Without a problem there are none, and any symbol may be read."""
    conventions: Conventions = field(default_factory=Conventions)
    symbols: Word = ()
    """More symbols that may be met: a function's outputs or, without an alphabet, those of the word to be run.
    They help to split glued text, and wildcards range over them."""

    @property
    def known_symbols(self) -> Word:
        return (*(self.alphabet or ()), *self.symbols)


@dataclass(frozen=True)
class Parsed:
    """A text once it is read: its model, its value, and what the reader has to say of it."""

    model: ModelName
    value: Value
    notes: tuple[Message, ...] = ()
    """What was assumed, and what probably does not mean what its author thinks."""
    positions: Mapping[str, tuple[float, float]] = field(default_factory=dict, compare=False)
    """Where the author drew each state, in pixels from the top left."""
    places: Mapping[Edge, tuple[int, int]] = field(default_factory=dict, compare=False)
    """The line and column at which each edge of a typed automaton was written."""
