"""Pydantic's complaints, in our words and both our languages."""

from collections.abc import Callable, Mapping
from typing import Any

from grader.grading.errors import Cause
from grader.messages import Message
from grader.service.http.schemas import CURSOR, ONE_LINE, SLUG

_LONGEST_FIELD = 100

_PATTERNS = {
    SLUG: Message.of("bad-value.slug"),
    ONE_LINE: Message.of("bad-value.characters"),
    CURSOR: Message.of("bad-value.cursor"),
}

_WORDINGS: dict[str, Callable[[Mapping[str, Any]], Message]] = {
    # A fault takes the first entry with which its type begins.
    "message": lambda context: context["message"],
    "missing": lambda _: Message.of("bad-value.missing"),
    "extra_forbidden": lambda _: Message.of("bad-value.unknown"),
    "json_invalid": lambda _: Message.of("bad-value.json"),
    "model": lambda _: Message.of("bad-value.object"),
    "literal_error": lambda context: Message.of("bad-value.choice", known=context["expected"].split("'")[1::2]),
    "string_pattern_mismatch": lambda context: _PATTERNS.get(context["pattern"], Message.of("bad-value.other")),
    "string_too_short": lambda _: Message.of("bad-value.empty"),
    "string_too_long": lambda context: Message.of("bad-value.too-long", most=context["max_length"]),
    "string_unicode": lambda _: Message.of("bad-value.characters"),
    "string": lambda _: Message.of("bad-value.text"),
    "too_long": lambda context: Message.of("bad-value.too-many", most=context["max_length"]),
    "list": lambda _: Message.of("bad-value.list"),
    "greater_than_equal": lambda context: Message.of("bad-value.too-small", least=f"{context['ge']:.10g}"),
    "less_than_equal": lambda context: Message.of("bad-value.too-big", most=f"{context['le']:.10g}"),
    "int": lambda _: Message.of("bad-value.integer"),
    "float": lambda _: Message.of("bad-value.number"),
    "finite_number": lambda _: Message.of("bad-value.number"),
    "bool": lambda _: Message.of("bad-value.boolean"),
    "datetime": lambda _: Message.of("bad-value.time"),
    "timezone": lambda _: Message.of("bad-value.time"),
}


def cause_of(fault: Mapping[str, Any]) -> Cause:
    """One of Pydantic's errors as a cause. Its field is a path such as `problems[1].weight`, counting from 1."""
    steps = () if fault["type"] == "json_invalid" else fault["loc"][1:]
    field = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step[:_LONGEST_FIELD]}" for step in steps)
    field = field.removeprefix(".")
    wording = next((wording for start, wording in _WORDINGS.items() if fault["type"].startswith(start)), None)
    return Cause(field[:_LONGEST_FIELD], wording(fault.get("ctx", {})) if wording else Message.of("bad-value.other"))
