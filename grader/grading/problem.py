"""A problem as its teacher wrote it. Making one checks its shape; the texts in it are read in `key.py`."""

import hashlib
import json
from collections.abc import Collection
from functools import cached_property
from typing import Annotated, Any, Literal, get_args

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

from grader.grading.parameters import Parameter, VariantTerms
from grader.grading.schema import AnyCase, Label, Table, digit_as_symbol
from grader.messages import Message, language_of
from grader.models.info import STEPPED_MODELS, step_limit
from grader.notation.conventions import CHOICES, Conventions, Overridable, resolve
from grader.notation.reading import Model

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


class Wording(Table):
    """A text in one or both languages. A plain string stands for both."""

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


class Source(Table):
    model: Annotated[Model, AnyCase] | None = None
    """Told from the text if left out."""
    text: StrictStr


class Solution(Source):
    verdict: Annotated[Literal["correct", "incorrect", "invalid"], AnyCase] = "correct"
    feedback: Wording | None = None


class Limits(Table):
    states: Count | None = None
    rules: Count | None = None
    size: Count | None = None
    tapes: Count | None = None
    steps: Annotated[int, Field(strict=True, ge=1, le=10_000_000)] | None = None
    length: Annotated[int, Field(strict=True, ge=0, le=400)] | None = None


Example = Annotated[StrictStr, Field(max_length=1000)]


class Examples(Table):
    accept: Annotated[tuple[Example, ...], OneOrMore, Field(max_length=200)] = ()
    reject: Annotated[tuple[Example, ...], OneOrMore, Field(max_length=200)] = ()
    outputs: Annotated[dict[Example, Example], Field(max_length=200)] = Field(default={})


class Problem(Table):
    kind: Annotated[Label, AnyCase] = "language"
    title: Wording = Wording()
    statement: Wording = Wording()
    topic: Label = ""
    tags: Annotated[tuple[Label, ...], OneOrMore, Field(max_length=50)] = ()
    difficulty: Annotated[int, Field(strict=True, ge=1, le=5)] | None = None
    alphabet: Annotated[
        tuple[Annotated[Label, BeforeValidator(digit_as_symbol)], ...], Field(min_length=1, max_length=128)
    ] = Field(default=(), validate_default=True)
    answer: Annotated[tuple[Annotated[Model, AnyCase], ...], OneOrMore, Field(min_length=1)] = Field(
        default=(), validate_default=True
    )
    require: Annotated[tuple[Annotated[Requirement, AnyCase], ...], OneOrMore] = ()
    dialect: StrictStr | None = None
    partial: StrictBool = False
    requirement_credit: Share = 0.0
    effort: Annotated[float, Field(strict=True, ge=0.1, le=10)] = 1.0
    reference: Annotated[Source, BeforeValidator(as_source)] = Field(default=Source(text=""), validate_default=True)
    given: dict[StrictStr, Any] = Field(default={})
    domain: Annotated[Source, BeforeValidator(as_source)] | None = None
    conventions: dict[Annotated[StrictStr, AnyCase], StrictStr | None] = Field(default={})
    binding: Annotated[tuple[Annotated[Overridable, AnyCase], ...], OneOrMore] | None = None
    limits: Limits = Limits()
    examples: Examples = Examples()
    solutions: Annotated[tuple[Solution, ...], Field(max_length=30)] = ()
    parameters: dict[StrictStr, Parameter] = Field(default={}, max_length=12)
    variants: VariantTerms = VariantTerms()
    _course_dialect: str | None = None
    _open_limits: dict[str, str] = PrivateAttr()
    """Those that hold a place for a value, and so are no numbers yet."""

    @field_validator("alphabet", "answer", "reference", mode="wrap")
    @classmethod
    def _required_by_kind(cls, value: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        if value != cls.model_fields[str(info.field_name)].default:
            return validate(value)
        if info.data.get("kind") in KEYED_KINDS:
            raise PydanticKnownError("missing")
        return value

    def model_post_init(self, context: Any) -> None:
        """The context of validation has the course's dialect, which holds where the problem names none."""
        self._course_dialect, self._open_limits = context or (None, {})

    @property
    def is_exercise(self) -> bool:
        """Whether the expected answer is computed from `given`. There is then no reference, and no key."""
        return self.kind not in KEYED_KINDS

    @property
    def has_variants(self) -> bool:
        """Its texts then hold places for values, and only a `variant` of it can be shown or graded against."""
        return bool(self.parameters)

    def variant(self, number: int) -> "Problem":
        """An ordinary problem, the same for this number in every release. Raises ProblemError if it is not fit."""
        from grader.grading.variants.checking import fit_variant  # Variants are built on this module.

        if type(number) is not int or number < 1:
            raise ValueError("variants are numbered 1, 2, 3, …")
        return fit_variant(self, number)[1]

    def variant_numbers(self) -> list[int]:
        """Of the variants that students get. This checks them all."""
        from grader.grading.verify import verify

        return [variant.number for variant in verify(self).variants]

    @property
    def limits_steps(self) -> bool:
        """Whether the teacher set the step limit. Only then is it a fault to pass it."""
        return self.limits.steps is not None or self.limits.length is not None

    @property
    def step_limit(self) -> tuple[int, int]:
        """The most steps on one word, and the length of word up to which that holds."""
        return step_limit(self.answer, len(self.alphabet), self.limits.steps, self.limits.length)

    @property
    def preset(self) -> str:
        return self.dialect or self._course_dialect or "default"

    @cached_property
    def settings(self) -> Conventions:
        """The conventions that hold."""
        from grader.grading.kinds.frame.kind import kind_named, kind_names  # Kinds are built on this module.

        fixed = kind_named(self.kind).fixes if self.is_exercise and self.kind in kind_names() else {}
        return resolve(self.preset, {**self.conventions, **fixed})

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
        """The same for two problems exactly when they say the same."""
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

    def student_view(self, lang: str = "en") -> dict[str, Any]:
        """All that a student may know. It lists what is shown, so that a new field stays hidden until it is added."""
        if self.has_variants:
            unfilled: dict[str, Any] = {
                "statement": Wording(),
                "domain": None,
                "examples": Examples(),
                "parameters": {},
            }
            return self.model_copy(update={**unfilled, "kind": "language"}).student_view(lang) | {"kind": self.kind}
        limits = self.limits.model_dump(exclude_none=True)
        if set(STEPPED_MODELS).intersection(self.answer):
            limits["steps"], limits["length"] = self.step_limit
        return {
            "kind": self.kind,
            "title": self.title_in(lang),
            "statement": self.statement.in_language(lang),
            "topic": self.topic,
            "tags": list(self.tags),
            "difficulty": self.difficulty,
            "alphabet": list(self.alphabet),
            "answer": list(self.answer),
            "require": list(self.require),
            "limits": limits,
            "conventions": self.settings.to_mapping(),
            "binding": list(self.binds),
            "domain": self.domain.text if self.domain else None,
            "examples": self.examples.model_dump(mode="json"),
            "partial": self.partial,
            "given": self._shown_givens(lang),
        }

    def _shown_givens(self, lang: str) -> list[dict[str, Any]]:
        from grader.grading.kinds.frame.kind import kind_named  # Kinds are built on this module.

        return kind_named(self.kind).shown(self, lang) if self.is_exercise else []
