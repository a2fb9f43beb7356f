"""Limits on the structure of JSON and TOML, checked before a parser sees the text.

A limit on bytes is not enough. Two bytes of JSON can become an object of sixty, each unknown key becomes a complaint of
a thousand, and the TOML parser's memory grows with the square of a dotted key's length.
"""

import json
import re
from collections.abc import Iterable
from itertools import islice
from typing import Literal

Excess = Literal["values", "depth", "word"]

MAX_DEPTH = 32
"""Levels of lists and tables, one inside another. It also bounds the parts of a dotted key."""
MAX_WORD = 1_000
"""Characters in a number or a bare key of TOML. The parser takes over a hundred bytes for each digit."""

_JSON_START = re.compile(rb"\s*[\[{]")
_JSON_TOKEN = re.compile(rb'"[^"]*"?|([\[\]{},])')
_TOML_TOKEN = re.compile(
    r"""\"\"\".*?(?:"{3,5}|\Z) | '''.*?(?:'{3,5}|\Z) | "[^"\n]*"? | '[^'\n]*'?
    | (\#)[^\n]* | ([\[\]{},=.\n] | \w+)""",
    re.DOTALL | re.VERBOSE,
)


def json_excess(data: bytes, max_values: int) -> Excess | None:
    """Which limit a JSON text passes, if any. Each entry of an object and each item of a list is one value."""
    if (encoding := json.detect_encoding(data)) != "utf-8":  # as the parser will
        data = data.decode(encoding, "replace").encode()
    if not _JSON_START.match(data):
        return None
    unescaped = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    # A value has at most five tokens, so where there are more, the parser stops at a mistake among these.
    found = islice(_JSON_TOKEN.finditer(unescaped), 5 * (max_values + 1))
    return _excess((token[1].decode() for token in found if token[1]), "[{,", max_values)


def toml_excess(text: str, max_values: int) -> Excess | None:
    """Which limit a TOML text passes, if any. Each part of a key, item of a list and comment is one value."""
    found = _TOML_TOKEN.finditer(text.replace("\\\\", "__").replace('\\"', "__"))
    return _excess((mark for token in found if (mark := token[1] or token[2])), "[,=.#", max_values)


def _excess(marks: Iterable[str], counted: str, max_values: int) -> Excess | None:
    values = depth = dots = 0
    for mark in marks:
        if mark[0].isalnum() or mark[0] == "_":
            if len(mark) > MAX_WORD:
                return "word"
            continue
        values += mark in counted
        depth += (mark in "[{") - (mark in "]}")
        dots = dots + 1 if mark == "." else 0
        if depth > MAX_DEPTH or dots >= MAX_DEPTH:
            return "depth"
        if values > max_values:
            return "values"
    return None
