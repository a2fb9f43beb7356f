"""Finds faults in a problem's parameters and placeholders, before any value is drawn."""

import keyword
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from difflib import get_close_matches
from typing import Any

from grader.grading.errors import Cause, ProblemError
from grader.grading.parameters import PARAMETER_TYPES, Parameter, VariantSettings
from grader.grading.placeholders.expressions import Expression
from grader.grading.placeholders.templates import placeholder_characters, template
from grader.grading.spec import ProblemSpec
from grader.messages import Message
from grader.notation.errors import NotationError

VARYING = ("statement", "reference", "given", "domain", "limits", "examples", "solutions")

_MAX_IN_PLACEHOLDERS = 50_000
"""The most characters in all the placeholders of a problem. Once read, each takes hundreds of bytes."""
_MAX_NUMBERS = 1_000
_MAX_DEPTH = 6


def with_texts_changed(value: Any, field: str, change: Callable[[str, str], Any], depth: int = 0) -> Any:
    """A copy of `value` with `change(text, field)` in place of each text that has a placeholder.

    A list that `change` returns for an item of a list is spliced in.
    """
    if isinstance(value, str):
        return change(value, field) if "{{" in value else value
    if isinstance(value, Mapping) and depth < _MAX_DEPTH:
        return {
            str(with_texts_changed(key, field, change)): with_texts_changed(
                item, f"{field}.{key}"[:100], change, depth + 1
            )
            for key, item in value.items()
        }
    if isinstance(value, list) and depth < _MAX_DEPTH:
        items = []
        for number, item in enumerate(value, 1):
            new = with_texts_changed(item, f"{field}[{number}]", change, depth + 1)
            items += new if isinstance(item, str) and isinstance(new, list) else [new]
        return items
    return value


def parameter_faults(problem: ProblemSpec) -> Iterator[Cause]:
    if not problem.parameters:
        if problem.variants != VariantSettings():
            yield Cause("variants", Message.of("problem-parameter.none"))
        return
    for name, parameter in problem.parameters.items():
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,29}", name) or keyword.iskeyword(name) or name == "end":
            yield Cause("parameters", Message.of("problem-parameter.name", name=name[:60]))
        else:
            yield from (Cause(f"parameters.{name}.{key}", why) for key, why in _faults(parameter, problem))
    yield from _placeholder_faults(problem)


def _faults(parameter: Parameter, problem: ProblemSpec) -> Iterator[tuple[str, Message]]:
    allowed, written = PARAMETER_TYPES[parameter.type], parameter.model_dump(exclude_defaults=True).keys() - {"type"}
    for key in sorted(written - set(allowed.keys)):
        yield key, Message.of("problem-parameter.key", type=parameter.type, known=allowed.keys)
    if missing := [key for key in ("min", "max", "options") if key in allowed.keys and key not in written]:
        yield from ((key, Message.of("problem-missing")) for key in missing)
    elif parameter.type == "choice":
        fields = [set(table) for table in parameter.options.values()] if isinstance(parameter.options, dict) else []
        if any(each != fields[0] for each in fields):
            yield "options", Message.of("problem-parameter.uneven")
    else:
        yield from _size_faults(parameter)
        if parameter.type != "number":
            yield from _symbol_faults(parameter, problem)
    if len(clashing := sorted(written & {"inside", "outside", "around", "symbols"})) > 1:
        yield clashing[1], Message.of("problem-parameter.clash", keys=clashing)


def _size_faults(parameter: Parameter) -> Iterator[tuple[str, Message]]:
    allowed, sizes = PARAMETER_TYPES[parameter.type], parameter.sizes
    if sizes.start < (least := allowed.least + parameter.redundant):
        yield "min", Message.of("problem-range.least", least=least)
    if not sizes:
        yield "max", Message.of("problem-range.least", least=sizes.start)
    elif sizes[-1] > (most := min(allowed.most, sizes.start + _MAX_NUMBERS - 1)):
        yield "max", Message.of("problem-range.most", most=most)


def _symbol_faults(parameter: Parameter, problem: ProblemSpec) -> Iterator[tuple[str, Message]]:
    symbols, allowed = parameter.symbols or problem.alphabet, PARAMETER_TYPES[parameter.type]
    if unknown := [symbol for symbol in symbols if symbol not in problem.alphabet]:
        yield "symbols", Message.of("problem-choice", value=unknown[0], known=problem.alphabet)
    elif len(set(symbols)) < len(symbols) or len(symbols) not in allowed.symbols:
        yield "symbols", Message.of("problem-parameter.symbols", least=allowed.symbols[0], most=allowed.symbols[-1])


def _placeholder_faults(problem: ProblemSpec) -> list[Cause]:
    causes: list[Cause] = []
    known = {key: each for name, each in problem.parameters.items() for key in each.names(name)}
    in_placeholders = 0

    def look(text: str, field: str, among: Collection[str] = known, *, bare: bool = False) -> str:
        nonlocal in_placeholders
        if (in_placeholders := in_placeholders + placeholder_characters(text)) > _MAX_IN_PLACEHOLDERS:
            raise ProblemError(Cause(field, Message.of("problem-template.many-places", most=_MAX_IN_PLACEHOLDERS)))
        try:
            names = Expression.read(text).names if bare else template(text).names
        except NotationError as error:
            causes.append(Cause(field, error.message))
            return text
        for name in sorted(names - set(among)):
            nearest = get_close_matches(name, known, n=1, cutoff=0)[0]
            key = "problem-template.word-in-language" if name in known else "problem-template.name"
            causes.append(Cause(field, Message.of(key, name=name[:60], nearest=nearest)))
        return text

    fields = problem.source_mapping()
    for name in VARYING:
        with_texts_changed(fields.get(name), name, look)
    if problem.variants.where is not None:
        look(problem.variants.where, "variants.where", bare=True)
    drawn_first = [key for key, each in known.items() if each.type not in ("word", "words")]
    for name, parameter in problem.parameters.items():
        look(parameter.language or "", f"parameters.{name}", drawn_first)
    if "{{" in problem.title.en + problem.title.es:
        causes.append(Cause("title", Message.of("problem-template.title")))
    return causes
