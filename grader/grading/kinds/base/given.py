"""The types of field that a `[given]` table may have, and the setting in which a task is posed."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool, StrictStr

from grader.grading.errors import Cause, ProblemError
from grader.grading.schema import AnyCase
from grader.grading.spec import BilingualText, OneOrMore, ProblemSpec, SourceText, as_source
from grader.messages import Message
from grader.models.read import read
from grader.notation.errors import NotationError
from grader.notation.parsed import Context, ModelName, Parsed
from grader.notation.words import show_word, split_word
from grader.theory.budget import Budget
from grader.theory.words import Alphabet, Symbol, Word

REGULAR: tuple[ModelName, ...] = ("dfa", "nfa", "regex")
LANGUAGES: tuple[ModelName, ...] = (*REGULAR, "cfg", "pda", "tm", "grammar", "set")

_LONGEST_TEXT = 100_000
WordText = Annotated[StrictStr, Field(max_length=400)]


@dataclass(frozen=True)
class Setting:
    """What `pose` needs besides the givens: the problem, how its texts are read, and the budget."""

    problem: ProblemSpec
    context: Context
    budget: Budget
    readings: Mapping[str, Parsed]
    """The givens that are machines, expressions, grammars or sets."""

    @property
    def alphabet(self) -> Alphabet:
        return self.problem.alphabet

    def show(self, word: Word) -> str:
        return show_word(word, self.alphabet)


def refusal(name: str, message: Message) -> ProblemError:
    """The error for a given that can be read, but does not suit the exercise."""
    return ProblemError(Cause(f"given.{name}" if name else "given", message))


def require_operands(operation: str, needed: Collection[str], operands: Mapping[str, object]) -> None:
    """Raises ProblemError unless exactly the `needed` ones of these optional givens are there."""
    for name, value in operands.items():
        if value is None and name in needed:
            raise refusal(name, Message.of("problem-missing"))
        if value is not None and name not in needed:
            raise refusal(name, Message.of("problem-given.unused", operation=operation))


def _as_written(value: Any, _: object) -> Any:
    return value


@dataclass(frozen=True)
class Given:
    """One field of a `[given]` table: how it is validated, read and shown."""

    type: str
    """Tells a page how to show it."""
    shape: Any
    """The type that pydantic holds the written value to."""
    read: Callable[[Any, Context], Any] = _as_written
    """Turns the written value into what `pose` gets. Raises NotationError."""
    show: Callable[[Any, str], Any] = _as_written
    """Turns the written value and a language into the JSON that students see."""
    default: Any = ...
    label: Message | None = None
    secret: bool = False

    def label_for(self, name: str) -> Message:
        return self.label or Message(f"given.{name}")

    def optional(self, default: Any = None) -> "Given":
        """This given with a default, in written form. None reaches `pose` as it is, and is not shown."""
        return replace(self, default=default)

    def labelled(self, label: Message) -> "Given":
        """This given with another label than the catalogue's `given.NAME`."""
        return replace(self, label=label)

    def hidden(self) -> "Given":
        return replace(self, secret=True)


def described(*models: ModelName) -> Given:
    """A machine, expression, grammar or set, written like a reference. `pose` gets its `Parsed`."""

    def reading(source: SourceText, context: Context) -> Parsed:
        if source.model and source.model not in models:
            raise NotationError(Message.of("problem-choice", value=source.model, known=models))
        if len(source.text) > _LONGEST_TEXT:
            raise NotationError(Message.of("problem-given.too-large"))
        return read(source.text, [source.model] if source.model else models, context)

    def shown(source: SourceText, lang: str) -> dict[str, Any]:
        return {"model": source.model or (models[0] if len(models) == 1 else None), "text": source.text}

    return Given("described", Annotated[SourceText, BeforeValidator(as_source)], reading, shown)


def _split(text: str, context: Context, most: int) -> Word:
    try:
        found = split_word(text, context.alphabet)
    except NotationError as error:
        raise NotationError(error.message.at(None)) from None
    if len(found) > most:
        raise NotationError(Message.of("problem-given.long-word", most=most))
    return found


def word(longest: int = 40) -> Given:
    """A word over the alphabet. `pose` gets a `Word`."""
    return Given("word", WordText, lambda text, context: _split(text, context, longest))


def words(most: int = 30, longest: int = 40, *, least: int = 1) -> Given:
    """A list of words over the alphabet. `pose` gets a tuple of them, in order."""

    def listed(texts: Sequence[str], context: Context) -> tuple[Word, ...]:
        found = tuple(_split(text, context, longest) for text in texts)
        if twice := [one for index, one in enumerate(found) if one in found[:index]]:
            raise NotationError(Message.of("problem-given.repeated", word=show_word(twice[0], context.alphabet)))
        return found

    shape = Annotated[tuple[WordText, ...], OneOrMore, Field(min_length=least, max_length=most)]
    return Given("words", shape, listed, lambda texts, lang: list(texts))


def homomorphism(longest: int = 10) -> Given:
    """A table from symbols to words, both of the alphabet. `pose` gets a dict, in the alphabet's order."""

    def images(table: Mapping[str, str], context: Context) -> dict[Symbol, Word]:
        alphabet = context.alphabet or ()
        if unknown := sorted(table.keys() - set(alphabet)):
            raise NotationError(Message.of("problem-choice", value=unknown[0], known=alphabet))
        return {symbol: _split(table[symbol], context, longest) for symbol in alphabet if symbol in table}

    return Given("homomorphism", Annotated[dict[WordText, WordText], Field(min_length=1, max_length=128)], images)


def number(least: int, most: int) -> Given:
    return Given("number", Annotated[int, Field(strict=True, ge=least, le=most)])


def flag() -> Given:
    return Given("flag", StrictBool)


def one_of(*choices: str) -> Given:
    """A setting of the exercise. The task's prompt words it, so it is not shown among the givens."""
    literal: Any = Literal
    return Given("choice", Annotated[literal[choices], AnyCase], secret=True)


def some_of(*choices: str) -> Given:
    """One or more of these choices, which `pose` gets once each and in this order.

    The form shows them, so they are not shown among the givens.
    """
    literal: Any = Literal
    listing: Any = tuple
    shape = Annotated[listing[Annotated[literal[choices], AnyCase], ...], OneOrMore, Field(min_length=1)]
    return Given("choices", shape, lambda taken, _: tuple(one for one in choices if one in taken), secret=True)


def wording() -> Given:
    """Markdown, in one language or both. `pose` gets a `BilingualText`."""
    return Given("markdown", BilingualText, show=BilingualText.in_language)
