"""Finds the `Model` for a name or a value. Each model's module is imported on first use."""

from functools import cache
from importlib import import_module
from typing import Any

from grader.models.effort import Effort
from grader.models.info import ENUMERATOR_STEPS, INFO, ModelInfo
from grader.models.model import Model
from grader.models.semantics import Semantics
from grader.notation.parsed import ModelName, Value
from grader.theory.words import Alphabet, Symbol


@cache
def model_named(name: ModelName) -> Model[Any]:
    model: Model[Any] = import_module(f"{__package__}.{INFO[name].module}").MODEL
    return model


def info_of(value: Value) -> ModelInfo:
    """The facts of the first model with this type of value: those of `dfa` for any finite automaton."""
    value_type: type = type(value)
    return _info_for(value_type)


@cache
def _info_for(value_type: type) -> ModelInfo:
    return next(info for info in INFO.values() if issubclass(value_type, info.value_type))


def model_of(value: Value) -> Model[Any]:
    return model_named(info_of(value).name)


def semantics_of(
    value: Value, alphabet: Alphabet, effort: Effort, separator: Symbol | None = None, steps: int = ENUMERATOR_STEPS
) -> Semantics:
    """What the value means over this alphabet. `Semantics` explains the other arguments."""
    return model_of(value).semantics(value, alphabet, effort, separator, steps)
