"""Finds faults in the fields of a problem, and words them so that a teacher can act on them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, get_args

from pydantic import ValidationError

from grader.grading.errors import Cause
from grader.grading.kinds.base.kind import kind_named, kind_names
from grader.grading.limits import LIMITS
from grader.grading.schema import SpecTable
from grader.grading.spec import KEYED_KINDS, ProblemSpec, SourceText
from grader.grading.validation.parameters import parameter_faults
from grader.messages import Message
from grader.models.info import (
    DOMAIN_MODELS,
    answer_models,
    models_with_convention,
    models_with_limit,
    models_with_requirement,
    reference_models,
)
from grader.notation.conventions import resolve
from grader.notation.errors import NotationError

MAX_CAUSES = 20
_MAX_DEPTH = 5

_FOR_CONSTRUCTIONS = ("answer", "require", "requirement_credit", "domain", "limits", "examples")

_TYPES = {
    "string_type": Message.of("problem-type.text"),
    "int_type": Message.of("problem-type.integer"),
    "float_type": Message.of("problem-type.number"),
    "finite_number": Message.of("problem-type.number"),
    "bool_type": Message.of("problem-type.boolean"),
    "tuple_type": Message.of("problem-type.list"),
    "dict_type": Message.of("problem-type.table"),
    "model_type": Message.of("problem-type.table"),
    "options": Message.of("problem-type.options"),
    "missing": Message.of("problem-missing"),
}
# What TOML and JSON make of \beta, \frac and their kin, and what no database stores.
_UNWANTED = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")

Path = Sequence[str | int]


def faults_in_texts(data: Mapping[str, Any]) -> list[Cause]:
    """A cause for each key or value that holds a control character or a lone surrogate."""
    return list(_text_faults(data, ()))[:MAX_CAUSES]


def _text_faults(value: object, path: Path) -> Iterator[Cause]:
    if isinstance(value, str) and (found := _UNWANTED.search(value)):
        yield Cause(_field(path), Message.of("problem-character", code=f"U+{ord(found[0]):04X}"))
    elif len(path) < _MAX_DEPTH and isinstance(value, Mapping):
        for key, item in value.items():
            yield from list(_text_faults(key, path)) or _text_faults(item, (*path, str(key)))
    elif len(path) < _MAX_DEPTH and isinstance(value, list | tuple):
        for index, item in enumerate(value):
            yield from _text_faults(item, (*path, index))


def faults_of_validation(error: ValidationError, root: type[SpecTable] = ProblemSpec, under: Path = ()) -> list[Cause]:
    """Pydantic's errors as causes. `root` is the table that was validated, and `under` is its path."""
    faults = error.errors()
    # A list whose items were refused is also called too short, and a misspelt or misplaced key also missing.
    inner = {fault["loc"][:-1] for fault in faults if fault["type"] != "too_short"}
    causes = [
        Cause(_field((*under, *fault["loc"])), _explain(fault, root))
        for fault in faults[: 10 * MAX_CAUSES]  # finding the nearest key to each of thousands would take seconds
        if not (fault["type"] == "too_short" and fault["loc"] in inner)
    ]
    meant = {cause.message.params.get("nearest") for cause in causes}
    told = [c for c in causes if not (c.message.key == "problem-missing" and c.field.split(".")[-1] in meant)]
    return told[:MAX_CAUSES]


def _explain(fault: Mapping[str, Any], root: type[SpecTable]) -> Message:
    kind, bounds = fault["type"], fault.get("ctx", {})
    if kind == "extra_forbidden":
        return _unknown_key(fault["loc"], root)
    if kind == "literal_error":
        known, value = re.findall(r"'([^']*)'", bounds["expected"]), str(fault["input"])[:60]
        return Message.of("problem-choice", value=value, known=known)
    if least := [bounds[name] for name in ("ge", "min_length") if name in bounds]:
        return Message.of("problem-range.least" if "ge" in bounds else "problem-range.empty", least=least[0])
    if most := [bounds[name] for name in ("le", "max_length") if name in bounds]:
        return Message.of("problem-range.most" if "le" in bounds else "problem-range.long", most=most[0])
    return _TYPES.get(kind) or Message.of("problem-type.other", detail=fault["msg"])


def _tables_in(annotation: Any) -> Iterator[type[SpecTable]]:
    if isinstance(annotation, type) and issubclass(annotation, SpecTable):
        yield annotation
    for inner in get_args(annotation):
        yield from _tables_in(inner)


def _unknown_key(path: Path, table: type[SpecTable]) -> Message:
    *above, key = ["given", *(part for part in path if isinstance(part, str))]
    for name in above[1:]:
        if name in table.model_fields:
            table = next(_tables_in(table.model_fields[name].annotation), table)
    if key == "file" and issubclass(table, SourceText):
        return Message.of("problem-file.not-here", nearest="text")
    if table is not ProblemSpec and key in ProblemSpec.model_fields:
        return Message.of("problem-key.misplaced", nearest=key, table=above[-1])
    nearest = get_close_matches(key[:60].lower(), table.model_fields, n=1, cutoff=0)[0]
    return Message.of("problem-key.unknown", key=key[:60], nearest=nearest)


def _field(path: Path) -> str:
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part[:60]}" for part in path).lstrip(".")


def faults_between_fields(problem: ProblemSpec) -> list[Cause]:
    """The causes for fields that are each valid, but do not fit one another or the problem's kind."""
    if problem.kind not in (known := (*KEYED_KINDS, *kind_names())):
        nearest = get_close_matches(problem.kind, known, n=1, cutoff=0)[0]
        return [Cause("kind", Message.of("problem-kind.unknown", kind=problem.kind, nearest=nearest))]
    if causes := list(_kind_faults(problem)):
        return causes[:MAX_CAUSES]
    checks = (_alphabet_faults, _model_faults, _requirement_faults, _convention_faults, parameter_faults)
    return [cause for check in checks for cause in check(problem)][:MAX_CAUSES]


def _kind_faults(problem: ProblemSpec) -> Iterator[Cause]:
    """The causes for fields that the kind needs and lacks, or that it would silently ignore."""
    kind = kind_named(problem.kind) if problem.is_exercise else None
    unused = ("given",) if kind is None else ("reference",) if kind.answers else ("reference", *_FOR_CONSTRUCTIONS)
    for name in unused:
        if getattr(problem, name) != ProblemSpec.model_fields[name].default:
            yield Cause(name, Message.of("problem-kind.unused", kind=problem.kind))
    if kind is None:
        return
    if kind.needs_alphabet and not problem.alphabet:
        yield Cause("alphabet", Message.of("problem-missing"))
    if problem.has_variants:  # The shape of the givens is checked in each variant.
        return
    try:
        kind.written(problem)
    except ValidationError as error:
        yield from faults_of_validation(error, kind.table, ("given",))


def _alphabet_faults(problem: ProblemSpec) -> Iterator[Cause]:
    for index, symbol in enumerate(problem.alphabet):
        field = _field(("alphabet", index))
        if symbol.split() != [symbol]:
            yield Cause(field, Message.of("problem-alphabet.spaces", symbol=symbol))
        elif symbol in problem.alphabet[:index]:
            yield Cause(field, Message.of("problem-alphabet.repeated", symbol=symbol))


def _model_faults(problem: ProblemSpec) -> Iterator[Cause]:
    kind = problem.kind
    answers = kind_named(kind).answers if problem.is_exercise else answer_models(kind)
    named = [("answer", model, answers) for model in problem.answer]
    if problem.reference.model:
        named.append(("reference.model", problem.reference.model, reference_models(kind)))
    for field, model, known in named:
        if model not in known:
            yield Cause(field, Message.of("problem-model.kind", model=model, kind=kind, known=known))
    if problem.domain and problem.domain.model not in (None, *DOMAIN_MODELS):
        yield Cause("domain.model", Message.of("problem-choice", value=str(problem.domain.model), known=DOMAIN_MODELS))
    if problem.examples.outputs and kind == "language":
        yield Cause("examples.outputs", Message.of("problem-example.no-function"))
    for index, solution in enumerate(problem.solutions):
        if solution.feedback and solution.verdict != "incorrect":
            yield Cause(_field(("solutions", index, "feedback")), Message.of("problem-solution.feedback"))


def _requirement_faults(problem: ProblemSpec) -> Iterator[Cause]:
    for name in problem.require:
        models = models_with_requirement(name)
        if others := [model for model in problem.answer if model not in models]:
            yield Cause("require", Message.of("problem-model.requirement", name=name, models=models, others=others))
    for limit in LIMITS:
        models = models_with_limit(limit)
        if getattr(problem.limits, limit) and not set(models) & set(problem.answer):
            yield Cause(f"limits.{limit}", Message.of("problem-model.limit", models=models))


def _convention_faults(problem: ProblemSpec) -> Iterator[Cause]:
    field = "dialect"
    try:
        resolve(problem.preset)
        field = "conventions"
        settings = problem.settings
    except NotationError as error:
        yield Cause(field, error.message)
        return
    if (
        set(models_with_convention("pda_end_marker")).intersection(problem.answer)
        and settings.pda_end_marker in problem.alphabet
    ):
        yield Cause(field, Message.of("problem-alphabet.end-marker", symbol=settings.pda_end_marker))
