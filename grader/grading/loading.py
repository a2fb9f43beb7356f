"""Turns a file, a text or a mapping into a `ProblemSpec`."""

import json
import re
import tomllib
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, Literal

from pydantic import ValidationError

from grader.grading.errors import Cause, ProblemError
from grader.grading.kinds.base.kind import kind_named, kind_names
from grader.grading.spec import ProblemSpec
from grader.grading.validation.fields import faults_between_fields, faults_in_texts, faults_of_validation
from grader.grading.validation.structure import MAX_DEPTH, json_excess, toml_excess
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.source import decode

MAX_PROBLEM_BYTES = 2_000_000
MAX_PROBLEM_VALUES = 20_000

Syntax = Literal["toml", "json"]
Fetch = Callable[[str, str], bytes]
"""A function from the name of a file, and the field that names it, to its content. It raises ProblemError."""


def parse_problem(
    source: Mapping[str, Any] | bytes | str, *, syntax: Syntax = "toml", dialect: str | None = None
) -> ProblemSpec:
    """The problem in a mapping or a text, with its fields checked. Raises ProblemError.

    No machine or grammar in it is read, so this is cheap. `dialect` is the course's, and holds if the problem names
    none.
    """
    data = dict(source) if isinstance(source, Mapping) else parse_fields(source, syntax)
    if causes := faults_in_texts(data):
        raise ProblemError(*causes)
    open_limits = _take_open_limits(data)
    try:
        problem = ProblemSpec.model_validate(data, context=(dialect, open_limits))
    except ValidationError as error:
        raise ProblemError(*faults_of_validation(error)) from None
    if problem.kind in kind_names():
        kind = kind_named(problem.kind)
        problem = problem.with_kind_defaults(kind.answers, kind.fixed_conventions)
    if causes := faults_between_fields(problem):
        raise ProblemError(*causes)
    return problem


def _take_open_limits(data: dict[str, Any]) -> dict[str, str]:
    """Removes from `data` the limits that hold a placeholder, and returns them.

    Only a problem with parameters has any.
    """
    keys = {str(key).lower(): key for key in data}
    if not keys.keys() >= {"parameters", "limits"}:
        return {}
    if not data[keys["parameters"]] or not isinstance(limits := data[keys["limits"]], Mapping):
        return {}
    taken = {name: value for name, value in limits.items() if isinstance(value, str) and "{{" in value}
    data[keys["limits"]] = {name: value for name, value in limits.items() if name not in taken}
    return taken


def read_problem(path: Path | str, *, dialect: str | None = None) -> ProblemSpec:
    """A problem on disk, with the files that it names inlined."""
    path = Path(path)
    data = parse_fields(_contents(path, ""), "json" if path.suffix.lower() == ".json" else "toml")
    return parse_problem(with_files(data, partial(_beside, path.parent)), dialect=dialect)


def with_files(data: dict[str, Any], fetch: Fetch) -> dict[str, Any]:
    """Replaces each `file` key in `data` by the `text` of that file, in place, and returns `data`."""
    for name, value in data.items():
        if name.lower() in ("reference", "domain"):
            _inline(value, name, fetch)
        elif name.lower() == "given" and isinstance(value, dict):
            for key, table in value.items():
                _inline(table, f"{name}.{key}", fetch)
        elif name.lower() == "solutions" and isinstance(value, list):
            for number, solution in enumerate(value, 1):
                _inline(solution, f"{name}[{number}]", fetch)
    return data


def _inline(table: object, field: str, fetch: Fetch) -> None:
    if not isinstance(table, dict):
        return
    keys = {key.lower(): key for key in table}
    if "file" not in keys:
        return
    field, name = f"{field}.file", table.pop(keys["file"])
    if "text" in keys:
        raise _refusal(field, Message.of("problem-file.and-text"))
    if not isinstance(name, str) or "\0" in name:
        raise _refusal(field, Message.of("problem-type.text"))
    table["text"] = _decoded(fetch(name, field), field)


def _beside(folder: Path, name: str, field: str) -> bytes:
    path = folder / name.replace("\\", "/")
    if not path.resolve().is_relative_to(folder.resolve()):
        raise _refusal(field, Message.of("problem-file.outside", name=name))
    return _contents(path, field)


def _contents(path: Path, field: str) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_PROBLEM_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise _refusal(field, Message.of("problem-file.unreadable", name=str(path), reason=reason)) from None


def _decoded(source: bytes | str, field: str) -> str:
    if len(source) > MAX_PROBLEM_BYTES:
        raise _refusal(field, Message.of("problem-too-large", most=MAX_PROBLEM_BYTES))
    try:
        return decode(source)
    except NotationError as error:
        raise _refusal(field, error.message) from None


def parse_fields(source: bytes | str, syntax: Syntax) -> dict[str, Any]:
    """The fields of a TOML or JSON text, unchecked."""
    text = _decoded(source, "")
    _check_structure(text, syntax)
    try:
        data = json.loads(text) if syntax == "json" else tomllib.loads(text.replace("\N{NO-BREAK SPACE}", " "))
    except json.JSONDecodeError as error:
        raise _refusal("", Message.of("problem-syntax.json", detail=error.msg).at(error.lineno, error.colno)) from None
    except tomllib.TOMLDecodeError as error:
        raise _refusal("", _toml_fault(str(error), text)) from None
    except ValueError:  # a number of thousands of digits
        raise _refusal("", Message.of("problem-syntax.extreme")) from None
    if not isinstance(data, dict):
        raise _refusal("", Message.of("problem-type.table"))
    return data


def _check_structure(text: str, syntax: Syntax) -> None:
    most = MAX_PROBLEM_VALUES
    match json_excess(text.encode(errors="replace"), most) if syntax == "json" else toml_excess(text, most):
        case "values":
            raise _refusal("", Message.of("problem-too-large.values", most=most))
        case "depth":
            raise _refusal("", Message.of("problem-syntax.depth", most=MAX_DEPTH))
        case "word":
            raise _refusal("", Message.of("problem-syntax.extreme"))


def _toml_fault(complaint: str, text: str) -> Message:
    """The message for a TOML syntax error: the usual slip that lies behind it, or else the parser's own words."""
    detail, _, place = complaint.partition(" (at ")
    numbers = [int(number) for number in re.findall(r"\d+", place)]
    lines = text.split("\n")
    line, column = numbers or (len(lines), len(lines[-1]) + 1)
    written = lines[line - 1]
    if "Unescaped" in detail or "hex value" in detail:
        message = Message.of("problem-syntax.backslash")
    elif re.search(r"[=\[,]\s*[“”‘’]", written):
        message = Message.of("problem-syntax.curly-quotes")
    elif "Expected '='" in detail:
        message = Message.of("problem-syntax.no-key", text=written.strip()[:60])
    else:
        message = Message.of("problem-syntax.toml", detail=detail)
    return message.at(line, column)


def _refusal(field: str, message: Message) -> ProblemError:
    return ProblemError(Cause(field, message))
