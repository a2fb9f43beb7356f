"""A problem as its teacher wrote it, as plain data.

Making one checks the type of each field. `loading.parse_problem` checks the rest, and `compare/key.py` reads its texts.
"""

import hashlib
import json
from collections.abc import Collection, Mapping
from functools import cached_property
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import (
    BeforeValidator,
    Field,
    PrivateAttr,
    StrictBool,
    StrictStr,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)
from pydantic_core import PydanticKnownError

from grader.grading.parameters import Parameter, VariantSettings
from grader.grading.schema import AnyCase, Label, SpecTable, digit_as_symbol
from grader.messages import Message, language_of
from grader.models.info import STEPPED_MODELS, step_limit
from grader.notation.conventions import CHOICES, Conventions, Overridable, resolve
from grader.notation.parsed import ModelName

Requirement = Literal[
    "complete",
    "minimal",
    "no-epsilon",
    "deterministic",
    "right-linear",
    "left-linear",
    "clean",
    "no-unit",
    "no-left-recursion",
    "cnf",
    "gnf",
    "ll1",
    "unambiguous",
    "noncontracting",
    "linear-bounded",
    "halts",
]

KEYED_KINDS = ("language", "function")
"""The kinds for which the teacher writes a reference. Those in `kinds/` compute theirs from `given`."""


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def as_source(value: Any) -> Any:
    return {"text": value} if isinstance(value, str) else value


OneOrMore = BeforeValidator(_listed)
Count = Annotated[int, Field(strict=True, ge=1, le=1_000_000)]
Share = Annotated[float, Field(strict=True, ge=0, le=0.9)]


class BilingualText(SpecTable):
    """A text in English, Spanish or both. A plain string stands for both."""

    en: StrictStr = ""
    es: StrictStr = ""

    @model_validator(mode="before")
    @classmethod
    def _plain_string(cls, data: Any) -> Any:
        return {"en": data} if isinstance(data, str) else data

    def in_language(self, lang: str) -> str:
        return (self.es or self.en) if language_of(lang) == "es" else (self.en or self.es)

    def as_feedback(self) -> Message:
        return Message.of("feedback", en=self.in_language("en"), es=self.in_language("es"))


class SourceText(SpecTable):
    """The text of a machine, expression, grammar or set, and perhaps its model."""

    model: Annotated[ModelName, AnyCase] | None = None
    """The model to read it as. If it is left out, it is told from the text."""
    text: StrictStr


class Solution(SourceText):
    """A teacher's sample answer, with the verdict that it must get."""

    verdict: Annotated[Literal["correct", "incorrect", "invalid"], AnyCase] = "correct"
    feedback: BilingualText | None = None


class Limits(SpecTable):
    """The table `[limits]`: how large an answer may be, and how many steps it may take on words up to `length`."""

    states: Count | None = None
    rules: Count | None = None
    size: Count | None = None
    tapes: Count | None = None
    steps: Annotated[int, Field(strict=True, ge=1, le=10_000_000)] | None = None
    length: Annotated[int, Field(strict=True, ge=0, le=400)] | None = None


Example = Annotated[StrictStr, Field(max_length=1000)]


class Examples(SpecTable):
    """The table `[examples]`: words that the reference must accept or reject, or their outputs."""

    accept: Annotated[tuple[Example, ...], OneOrMore, Field(max_length=200)] = ()
    reject: Annotated[tuple[Example, ...], OneOrMore, Field(max_length=200)] = ()
    outputs: Annotated[dict[Example, Example], Field(max_length=200)] = Field(default={})


class ProblemSpec(SpecTable):
    """The fields of a problem file. `docs/authoring.md` says what each means."""

    kind: Annotated[Label, AnyCase] = "language"
    title: BilingualText = BilingualText()
    statement: BilingualText = BilingualText()
    topic: Label = ""
    tags: Annotated[tuple[Label, ...], OneOrMore, Field(max_length=50)] = ()
    difficulty: Annotated[int, Field(strict=True, ge=1, le=5)] | None = None
    alphabet: Annotated[
        tuple[Annotated[Label, BeforeValidator(digit_as_symbol)], ...], Field(min_length=1, max_length=128)
    ] = Field(default=(), validate_default=True)
    answer: Annotated[tuple[Annotated[ModelName, AnyCase], ...], OneOrMore, Field(min_length=1)] = Field(
        default=(), validate_default=True
    )
    require: Annotated[tuple[Annotated[Requirement, AnyCase], ...], OneOrMore] = ()
    dialect: StrictStr | None = None
    partial: StrictBool = False
    requirement_credit: Share = 0.0
    effort: Annotated[float, Field(strict=True, ge=0.1, le=10)] = 1.0
    reference: Annotated[SourceText, BeforeValidator(as_source)] = Field(
        default=SourceText(text=""), validate_default=True
    )
    given: dict[StrictStr, Any] = Field(default={})
    domain: Annotated[SourceText, BeforeValidator(as_source)] | None = None
    conventions: dict[Annotated[StrictStr, AnyCase], StrictStr | None] = Field(default={})
    binding: Annotated[tuple[Annotated[Overridable, AnyCase], ...], OneOrMore] | None = None
    limits: Limits = Limits()
    examples: Examples = Examples()
    solutions: Annotated[tuple[Solution, ...], Field(max_length=30)] = ()
    parameters: dict[StrictStr, Parameter] = Field(default={}, max_length=12)
    variants: VariantSettings = VariantSettings()
    _course_dialect: str | None = None
    _fixed_conventions: Mapping[str, str] = PrivateAttr()
    _open_limits: dict[str, str] = PrivateAttr()
    """The limits that hold a placeholder, and so are not numbers yet."""

    @field_validator("alphabet", "answer", "reference", mode="wrap")
    @classmethod
    def _required_by_kind(cls, value: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        if value != cls.model_fields[str(info.field_name)].default:
            return validate(value)
        if info.data.get("kind") in KEYED_KINDS:
            raise PydanticKnownError("missing")
        return value

    def model_post_init(self, context: Any) -> None:
        """Takes the course's dialect and the open limits from the context of validation."""
        self._course_dialect, self._open_limits = context or (None, {})
        self._fixed_conventions = {}

    def with_kind_defaults(self, answers: tuple[ModelName, ...], fixed_conventions: Mapping[str, str]) -> Self:
        """A copy with what its kind supplies: the answer models, if it names none, and the fixed conventions."""
        copy = self.model_copy(update={"answer": self.answer or answers})
        copy._fixed_conventions = fixed_conventions
        return copy

    def derived(self, **changes: Any) -> Self:
        """This exercise without its givens and with these fields changed: the problem that answers are graded as."""
        return self.model_validate({**self.to_mapping(), "given": {}, **changes})

    @property
    def is_exercise(self) -> bool:
        """Whether the expected answer is computed from `given`. There is then no reference, and no key."""
        return self.kind not in KEYED_KINDS

    @property
    def has_variants(self) -> bool:
        """Whether it has parameters. Its texts then hold placeholders, and only a variant can be graded against."""
        return bool(self.parameters)

    @property
    def limits_steps(self) -> bool:
        """Whether the teacher set the step limit. Only then is it a fault to pass it."""
        return self.limits.steps is not None or self.limits.length is not None

    @property
    def step_limit(self) -> tuple[int, int]:
        """The most steps on one word, and the length of word up to which that holds."""
        return step_limit(self.answer, len(self.alphabet), self.limits.steps, self.limits.length)

    @property
    def stated_limits(self) -> dict[str, int]:
        """The limits that students are told: the teacher's, and the step limit for machines that may not halt."""
        limits = self.limits.model_dump(exclude_none=True)
        if set(STEPPED_MODELS).intersection(self.answer):
            limits["steps"], limits["length"] = self.step_limit
        return limits

    @property
    def preset(self) -> str:
        """The name of the dialect that holds: the problem's, or else the course's."""
        return self.dialect or self._course_dialect or "default"

    @cached_property
    def settings(self) -> Conventions:
        """The conventions that hold."""
        return resolve(self.preset, {**self.conventions, **self._fixed_conventions})

    @cached_property
    def binds(self) -> tuple[str, ...]:
        """The conventions that an answer may not override: those of `binding`, or else those that the teacher set.

        A stored definition may spell out every setting and have no `binding`. Those unlike the dialect's were set.
        """
        chosen: Collection[str] = self.conventions if self.binding is None else self.binding
        if self.binding is None and self.conventions.keys() >= CHOICES.keys() - {"end_of_input"}:
            preset = resolve(self.preset).to_mapping()
            chosen = [name for name, value in self.settings.to_mapping().items() if value != preset[name]]
        return tuple(name for name in get_args(Overridable) if name in chosen)

    @cached_property
    def digest(self) -> str:
        """A hash that is the same for two problems exactly when they say the same."""
        return hashlib.sha256(json.dumps(self.to_mapping(), sort_keys=True).encode()).hexdigest()

    def source_mapping(self) -> dict[str, Any]:
        """JSON with what the teacher wrote, and no defaults."""
        mapping = self.model_dump(mode="json", exclude_defaults=True)
        for table in (mapping, *mapping.get("solutions", ())):
            for name in ("title", "statement", "feedback"):
                if table.get(name, {}).keys() == {"en"}:
                    table[name] = table[name]["en"]
        if self._open_limits:
            mapping["limits"] = mapping.get("limits", {}) | self._open_limits
        return mapping

    def to_mapping(self) -> dict[str, Any]:
        """JSON that means the same in any course: every convention is spelled out."""
        resolved = {"dialect": self.preset, "conventions": self.settings.to_mapping(), "binding": list(self.binds)}
        return self.source_mapping() | resolved

    def title_in(self, lang: str) -> str:
        return self.title.in_language(lang)
