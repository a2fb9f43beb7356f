"""Turns one sheet of an `.xlsx` file into CSV. It is a program, which `sheet` runs in a process of its own.

A workbook of a few kilobytes can unfold into gigabytes in any of its XML parts, so its reader gets a hard limit on
memory. It takes the workbook on standard input, and prints JSON: the names of the `sheets`, the `sheet` that it read
and that sheet's `text`. It fails if the file is no workbook, and exits with `TOO_LARGE` if it passes a limit.
"""

import csv
import io
import json
import os
import sys
from typing import Any

MAX_MEMORY_BYTES = 80_000_000
TOO_LARGE = 3
_MAX_LINES = 1_048_576
"""The most rows of a sheet, which is Excel's own limit."""


def _convert(data: bytes, wanted: int, max_characters: int) -> dict[str, Any]:
    """Reads the sheet with the wanted number, counting from 1. With 0, it is the first that lists addresses."""
    sys.modules["numpy"] = None  # type: ignore[assignment]  # openpyxl would load it, and it alone passes the limit
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    texts = {}
    for number, sheet in enumerate(sheets, 1):
        if wanted in (0, number):
            texts[number] = _as_csv(sheet, max_characters)
            if texts[number].count("@") > 2:  # a cover may give the teacher's
                break
    chosen = max(texts, key=lambda number: (texts[number].count("@"), texts[number].count("\n")), default=0)
    return {"sheets": [sheet.title for sheet in sheets], "sheet": chosen, "text": texts.get(chosen, "")}


def _as_csv(sheet: Any, max_characters: int) -> str:
    """A sheet as CSV, with one line for each row, so that a line's number is the one that the spreadsheet shows."""
    sheet.reset_dimensions()  # many programs state them wrongly
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for line, values in enumerate(sheet.values, 1):
        cells = [_shown(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        writer.writerow(cells)
        if text.tell() > max_characters or line > _MAX_LINES:
            raise MemoryError
    return text.getvalue().rstrip("\n")


def _shown(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else " ".join(str(value).replace("_x000D_", " ").split())


if __name__ == "__main__":
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))
    try:
        json.dump(_convert(sys.stdin.buffer.read(), int(sys.argv[1]), int(sys.argv[2])), sys.stdout)
    except MemoryError:
        os._exit(TOO_LARGE)  # an orderly exit needs memory too
