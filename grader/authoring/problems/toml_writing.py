"""A problem's fields as the TOML that a person would have typed."""

import json
from collections.abc import Mapping
from typing import Any

import tomlkit
from tomlkit.exceptions import InvalidStringError
from tomlkit.items import String, StringType, Trivia

_DEEPEST = 6
_MAX_KEYS = 300
"""The most keys in one table. A problem needs 200 at most, and the time to write grows with their square."""
_ESCAPES = {ord(character): f"\\u{ord(character):04X}" for character in "\N{NO-BREAK SPACE}\ufeff"}
"""What the reader of problem files takes for the residue of a word processor."""


def is_plain(fields: Mapping[str, Any]) -> bool:
    """Whether JSON and TOML can both hold these fields, even if they are no problem yet."""
    level: list[Any] = [fields]
    for _ in range(_DEEPEST):
        if any(isinstance(value, Mapping) and len(value) > _MAX_KEYS for value in level):
            return False
        tables = (value.values() if isinstance(value, Mapping) else value for value in level)
        level = [item for items in tables for item in items if isinstance(item, Mapping | list)]
    try:
        return not level and bool(json.dumps(fields, allow_nan=False, ensure_ascii=False).encode())
    except (TypeError, ValueError):
        return False


def to_toml(fields: Mapping[str, Any]) -> str:
    """Plain fields as TOML. It has no null, so that of a convention becomes the empty text, which means the same."""
    return tomlkit.dumps(to_item(fields)).translate(_ESCAPES)


def to_item(value: Any) -> Any:
    """A value as tomlkit is to write it."""
    if isinstance(value, Mapping):
        return {key: to_item(item) for key, item in sorted(value.items(), key=lambda pair: _has_heading(pair[1]))}
    if isinstance(value, list):
        return [to_item(item) for item in value]
    return _string(value or "") if value is None or isinstance(value, str) else value


def _has_heading(value: Any) -> bool:
    return isinstance(value, Mapping) or (isinstance(value, list) and any(isinstance(v, Mapping) for v in value))


def _string(text: str) -> Any:
    """A text as a TOML string. Mathematics and machines go in single quotes, which keep backslashes and line breaks."""
    is_long, is_ordinary = "\n" in text, text.replace("\n", "").replace("\t", "").isprintable()
    if is_ordinary and (is_long or "\\" in text):
        try:
            quoted = tomlkit.string(text, literal=True, multiline=is_long or "'" in text)
        except InvalidStringError:
            return text
        return String(StringType.MLL, text, f"\n{text}", Trivia()) if is_long else quoted
    return text
