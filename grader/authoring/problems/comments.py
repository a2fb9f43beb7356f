"""Keeping the comments of a problem's TOML while its fields change."""

import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from grader.authoring.problems.toml_writing import to_item, to_toml
from grader.grading.errors import ProblemError
from grader.grading.loading import parse_fields, parse_problem

_STRING_OR_COMMENT = re.compile(
    r'''"""(?:\\.|[^\\"]|"(?!""))*+"{3,5}|"(?:\\.|[^"\\\n])*+"|'{3}.*?'{3,5}|'[^'\n]*+'|(#[^\r\n]*)''', re.DOTALL
)


def comments_in(toml: str | None) -> list[str]:
    """The comments of a valid TOML text, in order."""
    return [found[1].rstrip() for found in _STRING_OR_COMMENT.finditer(toml or "") if found[1]]


def rewritten(earlier: str | None, fields: Mapping[str, Any]) -> str:
    """TOML for these plain fields, with every comment of the earlier text.

    Only what differs is written again. A comment whose place has gone with that moves to the top.
    """
    plain = to_toml(fields)
    if not earlier:
        return plain
    try:
        written, wanted = parse_fields(earlier, "toml"), parse_fields(plain, "toml")
    except ProblemError:
        return plain
    meant, goal, text = _meaning(written), _meaning(wanted), plain
    if meant == goal:
        return earlier
    # tomlkit cannot make every change in place, such as a table inside an inline one. The plain text then stands.
    with suppress(TOMLKitError, ProblemError, ValueError, TypeError, LookupError):
        document = tomlkit.parse(earlier)
        changed = {name for name in meant.keys() | goal.keys() if meant.get(name) != goal.get(name)}
        _change(document, *({k: v for k, v in table.items() if k in changed} for table in (written, wanted)))
        if _meaning(parse_fields(edited := tomlkit.dumps(document), "toml")) == goal:
            text = edited
    moved = Counter(comments_in(earlier)) - Counter(comments_in(text))
    return "".join(f"{comment}\n" for comment in moved.elements()) + text


def _meaning(fields: dict[str, Any]) -> dict[str, Any]:
    """The fields in a normal form, so that the short and the long way to write one are not taken for a change."""
    try:
        return parse_problem(fields).source_mapping()
    except ProblemError:
        return fields


def _change(item: Any, old: Any, new: Any) -> None:
    """Make a table or an array of the document, which holds `old`, hold `new`."""
    if isinstance(old, dict):
        shared = [key for key in old if key in new]
        for key in old.keys() - new.keys():
            del item[key]
        item.update({key: to_item(value) for key, value in new.items() if key not in old})
    else:
        while old and new and old[-1] == new[-1]:
            old, new = old[:-1], new[:-1]
        shared = list(range(min(len(old), len(new))))
        for _ in old[len(new) :]:
            del item[len(new)]
        for index in range(len(old), len(new)):
            item.insert(index, to_item(new[index]))
    for key in (key for key in shared if old[key] != new[key]):
        if isinstance(old[key], dict | list) and type(old[key]) is type(new[key]):
            _change(item[key], old[key], new[key])
        else:
            item[key] = to_item(new[key])
