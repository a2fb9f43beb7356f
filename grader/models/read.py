"""Reads a text or a file: tells which model it is, and hands it to that model's reader.

Each reader is imported when it is first needed, so that reading a regular expression pays for no other.
"""

from collections.abc import Sequence
from contextlib import suppress

from grader.messages import Message
from grader.models.checks import checked, family, wrong_model
from grader.models.info import INFO, models_where
from grader.models.lookup import model_named
from grader.models.model_line import stated_model
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.lexicon import lines
from grader.notation.parsed import MODELS, Context, ModelName, Parsed
from grader.notation.shapes import shapes
from grader.notation.source import decode

_MACHINES = models_where(lambda info: info.transitions and not info.aliases and not info.widens)
"""The families of machines that are told apart by the shape of their text."""


def read(source: str | bytes, models: Sequence[ModelName], context: Context) -> Parsed:
    """Reads an answer as whichever of `models` it is, or raises NotationError."""
    limits.check(len(source), limits.MAX_ANSWER_BYTES, "bytes")
    text = decode(source)
    if isinstance(source, str) and not source.isascii():
        limits.check(len(source.encode()), limits.MAX_ANSWER_BYTES, "bytes")
    first = text.lstrip()[:1]
    if not first:
        raise NotationError(Message.of("empty-answer"))
    if first == "<" or "</structure>" in text:
        from grader.notation.jflap.document import is_jflap
        from grader.notation.jflap.reader import read_jflap

        if is_jflap(text):
            return checked(read_jflap(text, context), models, context)
    try:
        return _read_any(text, models, context)
    except NotationError as error:
        if error.code != "too-large" and not lines(text, context.alphabet or ()):
            raise NotationError(Message.of("empty-answer")) from None
        if error.code not in ("wrong-model", "unreadable"):
            raise
        begin = len(text) - len(text.lstrip())
        place = text.count("\n", 0, begin) + 1, begin - text.rfind("\n", 0, begin)
        raise NotationError(error.message.at(*place)) from None


def _read_any(text: str, models: Sequence[ModelName], context: Context) -> Parsed:
    """Reads a typed text. A model that has a `model:` line is read where the text names it, or where no other fits."""
    stated, rest = stated_model(text)
    named = [model for model in models if INFO[model].aliases]
    by_shape = [model for model in models if not INFO[model].aliases]
    if stated and stated not in models:
        raise wrong_model(stated, models)
    if stated or not by_shape:
        return _read_named(rest, [stated] if stated else named, context)
    try:
        return _read_by_shape(text, by_shape, context)
    except NotationError as error:
        # Among all models, as for a reference, a PDA with a slip must not pass for a queue machine.
        if named and {"set", "function"}.isdisjoint(models):
            with suppress(NotationError):
                return _read_named(text, named, context)
            if "asked" in error.message.params:
                raise NotationError(Message(error.message.key, {**error.message.params, "asked": models})) from None
        raise


def _read_named(text: str, models: Sequence[ModelName], context: Context) -> Parsed:
    try:
        return _read_one_of(text, models, context)
    except NotationError as error:
        likely = () if error.code == "too-large" else shapes(text, context)
        unlike = likely and family(likely[0]) not in _MACHINES and "function-grammar" not in models
        if unlike and (other := _other_model(text, likely, models, context)):
            raise wrong_model(other, models) from None
        raise


def _read_one_of(text: str, models: Sequence[ModelName], context: Context) -> Parsed:
    """Reads the only model that fits. If none does, the error is that of the reader that got furthest."""
    fitting, errors = [], []
    for model in dict.fromkeys(models):
        try:
            fitting.append(model_named(model).read(text, [model], context))
        except NotationError as error:
            errors.append(error)
    if len(fitting) > 1:
        names = [parsed.model for parsed in fitting]
        raise NotationError(Message.of("ambiguous.model", models=names, first=names[0]).at(1, 1))
    if not fitting:
        raise max(errors, key=lambda error: error.line or 0)
    return fitting[0]


def _read_by_shape(text: str, models: Sequence[ModelName], context: Context) -> Parsed:
    families = list(dict.fromkeys(map(family, models)))
    if len(families) == 1 and families[0] not in _MACHINES:
        return _read_or_explain(text, families[0], None, models, context)
    likely = shapes(text, context)
    choice = next((model for model in map(family, likely) if model in families), None)
    if choice is None:
        # One kind of machine can often be misread as another, so this is asked before the reader has its try.
        if other := _other_model(text, likely, families, context):
            raise wrong_model(other, models)
        if len(families) > 1:
            raise NotationError(Message.of("unreadable", asked=list(models)))
    return _read_or_explain(text, choice or families[0], likely if choice else (), models, context)


def _read_or_explain(
    text: str, model: ModelName, likely: Sequence[ModelName] | None, models: Sequence[ModelName], context: Context
) -> Parsed:
    """Reads the text as this model.

    Where the text is another model, that is the fault to report, and not what this model's reader stumbled on.
    """
    try:
        return _read_as(text, model, models, context)
    except NotationError as error:
        if error.code == "too-large" or error.message.key == "ambiguous.count":
            raise
        likely = shapes(text, context) if likely is None else likely
        if other := _other_model(text, likely, list(map(family, models)), context):
            raise wrong_model(other, models) from None
        raise


def _other_model(
    text: str, likely: Sequence[ModelName], families: Sequence[ModelName], context: Context
) -> ModelName | None:
    """The model that a text is, if it is none of those asked for. Being shaped like it is enough where the two
    could not be confused: a machine with a slip in it is still no grammar."""
    if not likely or (model := family(likely[0])) in families:
        return None
    try:
        return _read_as(text, model, [m for m in MODELS if family(m) == model], context).model
    except NotationError:
        if model in _MACHINES:
            return likely[0] if not set(families) & {*_MACHINES, "cfg"} else None
        return model if model == "cfg" and set(families) <= {"regex", "set"} else None


def _read_as(text: str, model: ModelName, models: Sequence[ModelName], context: Context) -> Parsed:
    names = [name for name in MODELS if name in models and family(name) == model]
    parsed = model_named(model).read(text, names, context)
    return checked(parsed, models, context) if model in _MACHINES else parsed
