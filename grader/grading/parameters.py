"""The tables `[parameters]` and `[variants]` of a problem. What is done with them is in `variants/`."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import BeforeValidator, Field, StrictBool, StrictInt, StrictStr, WrapValidator
from pydantic_core import PydanticCustomError, ValidationError

from grader.grading.schema import AnyCase, Label, SpecTable, digit_as_symbol

MAX_ASSIGNED = 1_000
"""The highest variant number that may be assigned to a student. Higher numbers are for practice."""


class ParameterType(NamedTuple):
    """What one type of parameter allows: its keys, its sizes and how many symbols it may use."""

    keys: tuple[str, ...]
    least: int = 0
    most: int = 0
    """The bounds of `min` and `max`."""
    symbols: range = range(1, 129)
    measure: str = ""
    """What `min` and `max` count."""
    usual: tuple[int, int] | None = None
    """The `min` and `max` that the form suggests."""


_SIZED = ("min", "max", "symbols")
PARAMETER_TYPES = {
    "number": ParameterType(("min", "max"), 0, 1_000_000, measure="value", usual=(2, 5)),
    "choice": ParameterType(("options",)),
    "word": ParameterType((*_SIZED, "inside", "outside"), 2, 20, measure="length", usual=(4, 6)),
    "words": ParameterType((*_SIZED, "count", "inside", "outside", "around"), 2, 20, measure="length", usual=(3, 6)),
    "dfa": ParameterType((*_SIZED, "redundant"), 2, 8, range(1, 5), measure="states", usual=(3, 4)),
    "nfa": ParameterType((*_SIZED, "epsilon"), 3, 6, range(2, 4), measure="states", usual=(3, 4)),
    "regex": ParameterType(_SIZED, 3, 10, range(2, 5), measure="letters", usual=(4, 6)),
    "cfg": ParameterType((*_SIZED, "form"), 2, 5, range(2, 5), measure="variables", usual=(2, 3)),
}


def _one_fault(value: Any, validate: Any) -> Any:
    """In place of one for each shape that it might have had."""
    try:
        return validate(value)
    except ValidationError:
        raise PydanticCustomError("options", "options") from None


_Plain = StrictInt | Annotated[StrictStr, Field(max_length=10_000)]
_Options = (
    Annotated[tuple[_Plain, ...], Field(max_length=200)]
    | Annotated[dict[Label, dict[Label, _Plain]], Field(max_length=200)]
)
_Language = Annotated[StrictStr, Field(min_length=1, max_length=10_000)]


class Parameter(SpecTable):
    """One entry of `[parameters]`: the type of a value to draw, and its bounds."""

    type: Annotated[Literal["number", "choice", "word", "words", "dfa", "nfa", "regex", "cfg"], AnyCase]
    min: Annotated[int, Field(strict=True, ge=0, le=1_000_000)] | None = None
    max: Annotated[int, Field(strict=True, ge=0, le=1_000_000)] | None = None
    options: Annotated[_Options, WrapValidator(_one_fault)] = ()
    symbols: Annotated[tuple[Annotated[Label, BeforeValidator(digit_as_symbol)], ...], Field(max_length=128)] = ()
    count: Annotated[int, Field(strict=True, ge=2, le=30)] = 6
    inside: _Language | None = None
    outside: _Language | None = None
    around: _Language | None = None
    redundant: Annotated[int, Field(strict=True, ge=0, le=4)] = 0
    epsilon: Annotated[int, Field(strict=True, ge=0, le=3)] = 0
    form: Annotated[Literal["plain", "cnf", "ll1", "messy"], AnyCase] = "plain"

    @property
    def sizes(self) -> range:
        return range(self.min or 0, (self.max or 0) + 1)

    @property
    def language(self) -> str | None:
        return self.inside or self.outside or self.around

    def named(self, name: str, value: Any) -> dict[str, Any]:
        """What a template may name once this value is drawn: the parameter, and each field of a chosen table."""
        fields = self.options.get(str(value), {}) if isinstance(self.options, dict) else {}
        return {name: value} | {f"{name}.{key}": field for key, field in fields.items()}

    def names(self, name: str) -> list[str]:
        return list(self.named(name, next(iter(self.options), None)))


class VariantSettings(SpecTable):
    """The table `[variants]`: how many there are, the condition on their values, and whether students may practise."""

    count: Annotated[int, Field(strict=True, ge=2, le=MAX_ASSIGNED)] = 50
    where: StrictStr | None = None
    practice: StrictBool = True


@dataclass(frozen=True)
class Variant:
    """The values that were drawn for one variant number."""

    number: int
    drawn: dict[str, Any]
    question: str
    """A hash that is the same for two variants that take the same answers, however they are worded."""
