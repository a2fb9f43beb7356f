"""What the module of a model supplies: a `Model`, which is all the behaviour that other packages may ask for."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from grader.messages import Message
from grader.models.effort import Effort
from grader.models.semantics import Semantics
from grader.notation.conventions import Conventions
from grader.notation.parsed import Context, ModelName, Parsed, Value
from grader.theory.edit import Edit
from grader.theory.machine import Machine, unreachable_states
from grader.theory.words import Alphabet, Symbol, Word

V = TypeVar("V")

MAX_NAMED = 10
"""The most states or variables that one hint names."""

Settings = Mapping[str, tuple[Any, Any]]
"""For each of the editor's settings, a machine's own value and the value that it would have by the conventions."""


class EditScope(NamedTuple):
    """What an edit of an answer may bring in."""

    model: ModelName
    alphabet: Alphabet
    """The problem's alphabet."""
    inputs: Alphabet
    """That alphabet, with whatever stands between the arguments of a function."""
    outputs: Word
    """The symbols that the reference writes."""


def unreachable_hint(machine: Machine, stops: Collection[str] = ()) -> Message | None:
    states = unreachable_states(machine, stops)
    return Message.of("unreachable-states", states=states[:MAX_NAMED]) if states else None


def one_symbol_json(transition: Any) -> dict[str, Any]:
    """A transition that reads one symbol, for the editor, to which all that is read is a word."""
    return {**transition._asdict(), "read": [transition.read]}


@dataclass(frozen=True, kw_only=True)
class MachineParts(Generic[V]):
    """The behaviour that only a machine has: how its transitions are shown, and how the editor draws it."""

    conflict: Callable[[V], Sequence[Any] | None] = lambda machine: None
    """The transition, or the two, that make it nondeterministic."""
    show_transition: Callable[[Any, V], str]
    transition_json: Callable[[Any], dict[str, Any]] = lambda transition: transition._asdict()
    state_json: Callable[[Any, str], dict[str, Any]] = lambda machine, state: {"accepting": state in machine.accepting}
    settings: Callable[[V, Conventions], Settings] = lambda machine, usual: {}


@dataclass(frozen=True, kw_only=True)
class Model(Generic[V]):
    """The behaviour of one type of value. Models that share a type, as `dfa` and `nfa` do, share one of these."""

    read: Callable[[str, Sequence[ModelName], Context], Parsed]
    """Reads a text as one of the named models, which are of one family, the widest last. Raises NotationError."""
    write: Callable[[V, Context], str]
    """The canonical text, without a `model:` line."""
    semantics: Callable[[V, Alphabet, Effort, Symbol | None, int], Semantics]
    inputs: Callable[[V], Iterable[Symbol]]
    """The symbols that may be input, as far as the value tells, perhaps with repeats."""
    outputs: Callable[[V], Iterable[Symbol]] = lambda value: ()
    """The symbols that it may write as a function, perhaps with repeats."""
    has_wildcards: bool = True
    """Whether a text may read as another value once more input symbols are known."""
    machine: MachineParts[V] | None = None

    size: Callable[[Any], int] = lambda machine: len(machine.transitions)
    """Its number of transitions or rules, or the size of an expression."""
    edits: Callable[[V, EditScope], Iterator[Edit[Any]]] = lambda value, scope: iter(())
    """The values one small change away, the likeliest fixes first."""
    show_place: Callable[[V, Any], str] = lambda value, place: str(place)
    """The place of an edit, for a hint."""
    idle_parts: Callable[[Any], Message | None] = unreachable_hint
    """A hint that names the states or variables which can play no part."""

    is_function: Callable[[V], bool] = lambda value: True
    """False where its form alone bars it from computing a function."""
    input_alphabet: Callable[[V, Alphabet], Alphabet] = lambda value, alphabet: alphabet
    """The symbols of its inputs, given the problem's alphabet."""
    domain: Callable[[V], Value | None] = lambda value: None
    """The language of its inputs, if it states one."""

    own_conventions: Callable[[V], dict[str, str]] = lambda value: {}
    """The conventions that it carries with it, by their names."""
    under_convention: Callable[[V, str, str], V] | None = None
    """The same rules under another value of one of those conventions. None where the rules depend on their values."""
    convention_matters: Callable[[V, str, str], bool] = lambda value, name, wanted: True
    """Whether its own value of a convention lets it do other things than the wanted value would."""
