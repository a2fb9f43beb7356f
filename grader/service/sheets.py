"""Tables as CSV that a spreadsheet opens as it is meant, and in which no text becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Literal

from grader.service.columns import storable

Cell = str | int | float | None
Separator = Literal["comma", "semicolon"]
"""What separates cells. Spreadsheets expect semicolons where numbers are written with a decimal comma."""

_FORMULA = r"(?=[\s\"]*[=+\-@＝＋－＠])"
_STARTS = {
    "comma": re.compile(rf"(?:^|(?<=[;\t\r\n])){_FORMULA}"),
    "semicolon": re.compile(rf"(?:^|(?<=[,\t\r\n])){_FORMULA}"),
}
"""Where a formula could begin, even in a spreadsheet that expects the other separator and so splits the text."""


def write(rows: Iterable[Sequence[Cell]], separator: Separator) -> bytes:
    """The rows as CSV, in UTF-8 with a byte-order mark, without which Excel assumes a legacy encoding."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="," if separator == "comma" else ";")
    writer.writerows([_shown(cell, separator) for cell in row] for row in rows)
    return storable(text.getvalue()).encode("utf-8-sig")


def _shown(cell: Cell, separator: Separator) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        return _STARTS[separator].sub("'", cell)
    number = f"{cell:.4f}".rstrip("0").rstrip(".")
    return number if separator == "comma" else number.replace(".", ",")
