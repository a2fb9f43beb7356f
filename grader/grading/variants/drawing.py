"""Draws the values of a variant from its number. Each parameter has its own seed, so adding one changes no other."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from grader.grading.errors import Cause, ProblemError
from grader.grading.parameters import Parameter
from grader.grading.placeholders.expressions import Expression, Scope, Value
from grader.grading.placeholders.templates import template
from grader.grading.spec import ProblemSpec
from grader.grading.variants import automata, grammars, words
from grader.grading.variants.seeded_random import SeededRandom
from grader.messages import Message
from grader.models.effort import Effort
from grader.models.info import DOMAIN_MODELS
from grader.models.lookup import semantics_of
from grader.models.read import read
from grader.models.write import write
from grader.notation.errors import NotationError
from grader.notation.parsed import Context
from grader.notation.words import show_word
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.grammar import Grammar
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.regex import Regex
from grader.theory.words import Word

_ROUNDS = 300
_MACHINE_TRIES, _WORD_TRIES = 20_000, 100
_SLICING = 1_000_000


class _NoSuchWord(Exception):
    """No word can be drawn for a parameter, given the values drawn so far."""


def draw(problem: ProblemSpec, number: int) -> dict[str, Value]:
    """The value of each parameter in the variant with this number. Raises ProblemError."""
    where, field = problem.variants.where, "variants.where"
    for round_ in range(_ROUNDS):
        values = _Values(problem, number, round_)
        try:
            if where is None or Expression.read(where).value(values):
                return dict(values)
        except _NoSuchWord as missing:
            field = f"parameters.{missing}"
        except NotationError as error:
            raise ProblemError(Cause("variants.where", error.message)) from None
    raise ProblemError(Cause(field, Message.of("problem-parameter.undrawable")))


class _Values(Mapping[str, Value]):
    """The values of one round of drawing. Each is drawn on first use, so a round that `where` ends has cost little."""

    def __init__(self, problem: ProblemSpec, number: int, round_: int) -> None:
        self._problem, self._seed = problem, (number, round_)
        self._drawn: dict[str, Value] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._problem.parameters))

    def __len__(self) -> int:
        return len(self._problem.parameters)

    def __getitem__(self, key: str) -> Value:
        name = key.partition(".")[0]
        parameter = self._problem.parameters[name]
        if name not in self._drawn:
            try:
                self._drawn[name] = _value(self._problem, name, SeededRandom(*self._seed, name), self)
            except NotationError as error:
                raise ProblemError(Cause(f"parameters.{name}", error.message)) from None
        named: Scope = parameter.named(name, self._drawn[name])
        return named[key]


def _value(problem: ProblemSpec, name: str, rng: SeededRandom, scope: Scope) -> Value:
    parameter = problem.parameters[name]
    if parameter.type == "choice":
        return rng.stable_choice(parameter.options)
    if parameter.type == "number":
        return rng.stable_choice(parameter.sizes)
    context = Context(problem.alphabet, problem.settings)
    if parameter.type in ("word", "words"):
        if (drawn := _words(parameter, rng, context, scope)) is None:
            raise _NoSuchWord(name)
        texts = [show_word(word, problem.alphabet) for word in drawn]
        return texts if parameter.type == "words" else texts[0]
    given = rng, parameter.symbols or problem.alphabet, rng.stable_choice(parameter.sizes)
    makers: dict[str, Callable[[], Automaton | Regex | Grammar | None]] = {
        "dfa": partial(automata.dfa, *given, parameter.redundant),
        "nfa": partial(automata.nfa, *given, parameter.epsilon),
        "regex": partial(automata.regex, *given),
        "cfg": partial(grammars.grammar, *given, parameter.form, problem.alphabet),
    }
    tries = (makers[parameter.type]() for _ in range(_MACHINE_TRIES))
    machine = next((made for made in tries if made is not None), None)
    if machine is None:
        raise NotationError(Message.of("problem-parameter.undrawable"))
    return write(parameter.type, machine, context)


def _words(parameter: Parameter, rng: SeededRandom, context: Context, scope: Scope) -> list[Word] | None:
    """Different words for a parameter, or None if they cannot be found.

    Of those `around` a language, between a third and two thirds are in it.
    """
    count = parameter.count if parameter.type == "words" else 1
    makers: Sequence[Callable[[], Word | None]]
    if (text := parameter.language) is None:
        makers = [partial(words.any_word, rng, parameter.symbols or context.alphabet or (), parameter.sizes)] * count
    else:
        language = _language(template(text).text(scope), parameter.sizes, context)
        few = max(1, count // 3)
        inside = count if parameter.inside else 0 if parameter.outside else rng.between(few, max(few, count - few))
        makers = [partial(language.member, rng)] * inside + [partial(language.near_miss, rng)] * (count - inside)
    drawn: list[Word] = []
    for make in makers:
        tries = (make() for _ in range(_WORD_TRIES))
        if (word := next((word for word in tries if word and word not in drawn), None)) is None:
            return None
        drawn.append(word)
    return rng.shuffled(drawn)


def _language(text: str, lengths: range, context: Context) -> words.SlicedLanguage:
    semantics = semantics_of(read(text, DOMAIN_MODELS, context).value, context.alphabet or (), Effort())
    try:
        if (slices := semantics.slices()) is None:
            raise OutOfBudget
        return words.SlicedLanguage(slices, lengths, Budget(_SLICING))
    except OutOfBudget:
        raise NotationError(Message.of("problem-parameter.language")) from None
