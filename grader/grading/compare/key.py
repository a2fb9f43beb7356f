"""The answer key: a problem with its texts read, which is cached from one answer to the next."""

from collections import OrderedDict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from threading import RLock

from grader.grading.compare.domain import Domain
from grader.grading.compare.reference import Criteria, Reference
from grader.grading.errors import Cause, ProblemError
from grader.grading.limits import broken_limits
from grader.grading.requirements import broken_requirements
from grader.grading.spec import ProblemSpec, SourceText
from grader.messages import Message
from grader.models.effort import Effort
from grader.models.info import DOMAIN_MODELS, INFO, reference_models
from grader.models.lookup import model_of, semantics_of
from grader.models.read import read
from grader.models.semantics import Semantics
from grader.notation.errors import NotationError
from grader.notation.parsed import Context, ModelName, Parsed, Value
from grader.notation.words import show_word, split_word
from grader.theory.regular.regex import AnySymbol, Plus
from grader.theory.words import Word

_WITHOUT_EPSILON = {"cnf", "gnf", "clean", "no-epsilon"}
"""The requirements under which `normal_forms = "without-epsilon"` leaves ε out of the comparison."""

_MAX_KEYS = 256
_MAX_WEIGHT = 1_000_000
"""The most nodes and words kept over all keys: about 250 MB."""


class AnswerKey:
    """A language or function problem with its reference and domain read, ready to compare answers with."""

    def __init__(self, problem: ProblemSpec) -> None:
        """Raises ProblemError where a text of the problem cannot be read."""
        self.problem = problem
        self.effort = Effort().times(problem.effort)
        self.context = Context(problem.alphabet, problem.settings)
        self.reading = self._read("reference", problem.reference, reference_models(problem.kind))
        value = self.reading.value
        model = model_of(value)
        if problem.kind == "function" and not model.is_function(value):
            raise ProblemError(Cause("reference.text", Message.of("function-not-deterministic")))
        self.alphabet = model.input_alphabet(value, problem.alphabet)
        blank = problem.settings.blank
        self.separator = blank if problem.kind == "function" and blank not in problem.alphabet else None
        self.outputs = tuple(dict.fromkeys(model.outputs(value))) if problem.kind == "function" else ()
        self.context = replace(self.context, symbols=tuple(s for s in self.outputs if s != self.separator))
        self.reference = Reference(self.semantics(value), self._domain(value), self._terms())
        self.solutions: dict[int, Reference] = {}
        """Wrong solutions, made ready by `explain.hints`."""
        self.broken: dict[int, frozenset[str]] = {}
        """For each wrong solution with the right language, the keys of the messages on its form."""

    def semantics(self, value: Value, effort: Effort | None = None) -> Semantics:
        return semantics_of(value, self.alphabet, effort or self.effort, self.separator, self.problem.step_limit[0])

    def form_faults(self, answer: Parsed) -> list[Message]:
        """A message for each requirement and limit that the answer's form breaks."""
        requirements = broken_requirements(answer, self.problem.require, self.context)
        return [*requirements, *broken_limits(answer, self.problem.limits, self.context)]

    def show(self, word: Word) -> str:
        return show_word(word, self.alphabet)

    def show_output(self, word: Word) -> str:
        return show_word(word, self.outputs)

    def example(self, field: str, text: str) -> Word:
        try:
            return split_word(text, self.alphabet)
        except NotationError as error:
            raise ProblemError(Cause(field, error.message.at(None))) from None

    def _read(
        self, field: str, source: SourceText, models: Sequence[ModelName], context: Context | None = None
    ) -> Parsed:
        try:
            return read(source.text, [source.model] if source.model else models, context or self.context)
        except NotationError as error:
            raise ProblemError(Cause(f"{field}.text", error.message)) from None

    def _domain(self, value: Value) -> Domain:
        problem = self.problem
        parts: list[Value] = [] if (own := model_of(value).domain(value)) is None else [own]
        if problem.domain:
            context = replace(self.context, alphabet=self.alphabet)
            parts.append(self._read("domain", problem.domain, DOMAIN_MODELS, context).value)
        has_normal_forms = any("normal_forms" in INFO[model].conventions for model in problem.answer)
        in_normal_form = has_normal_forms and _WITHOUT_EPSILON.intersection(problem.require)
        if in_normal_form and problem.settings.normal_forms == "without-epsilon":
            parts.append(Plus(AnySymbol()))
        return Domain([self.semantics(part) for part in parts], self.alphabet, self.effort)

    def _terms(self) -> Criteria:
        problem, examples = self.problem, self.problem.examples
        listed = {"accept": examples.accept, "reject": examples.reject, "outputs": tuple(examples.outputs)}
        words = tuple(self.example(f"examples.{name}", text) for name, texts in listed.items() for text in texts)
        # Not the whole problem: a new title or statement must not change a result.
        seed = repr((problem.alphabet, problem.reference.text))
        function, halts = problem.kind == "function", "halts" in problem.require
        return Criteria(function, halts, *problem.step_limit, seed, words, problem.limits_steps)


_keys: OrderedDict[str, AnswerKey] = OrderedDict()
_lock = RLock()


@contextmanager
def key_of(problem: ProblemSpec) -> Iterator[AnswerKey]:
    """Yields the problem's cached answer key, under a lock.

    A key grows as it is used, so threads take turns, and one left half grown by an exception is not kept.
    """
    with _lock:
        key = _keys.pop(problem.digest, None)
        fresh, key = key is None, key or AnswerKey(problem)
        weight = key.reference.weight
        yield key
        _keys[problem.digest] = key
        if fresh or key.reference.weight != weight:
            _make_room()


def _make_room() -> None:
    weight = sum(key.reference.weight for key in _keys.values())
    while len(_keys) > _MAX_KEYS or (weight > _MAX_WEIGHT and len(_keys) > 1):
        weight -= _keys.popitem(last=False)[1].reference.weight
