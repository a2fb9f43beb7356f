"""From the bytes that a spreadsheet saved to rows of cells."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.source import decode
from grader.service.errors import Invalid

MOST_BYTES = 2_000_000
MOST_ROWS = 5000

_LEGACY_ENCODINGS = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}
"""What Excel's “CSV”, “CSV (Macintosh)” and “CSV (MS-DOS)” write in the Americas and western Europe."""
_LIKELY_LETTER = re.compile(r"[áéíóúñü]|(?<=[A-Za-z])[àèòçãõâêôäöëï]|(?<![a-z])[ÁÉÍÓÚÑ]")
_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\x1a]")
_STATED_SEPARATOR = re.compile(r'"?sep=([^\w\n"])"?[,;\t]*(?=\n)', re.IGNORECASE)
_SEPARATORS = "\t;,|"
_SAMPLE_LINES = 200
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(?=[=+@-])(.*)""")


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[str, ...]

    @property
    def has_address(self) -> bool:
        return any("@" in cell for cell in self.cells)

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]
    """Without the empty ones."""
    guessed_encoding: str | None


def unreadable(message: Message) -> Invalid:
    return Invalid.field("file", message)


def read_sheet(data: bytes) -> Sheet:
    if len(data) > MOST_BYTES:
        raise unreadable(Message.of("bad-roster.too-large", most=MOST_BYTES))
    text, guessed_encoding = _text(data)
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    if stated := _STATED_SEPARATOR.match(text):
        separator, text = stated[1], text[stated.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _fit(text, each))
    rows = list(_rows(text, separator))
    if len(rows) > MOST_ROWS:
        raise unreadable(Message.of("bad-roster.too-long", most=MOST_ROWS))
    return Sheet(rows, guessed_encoding)


def _text(data: bytes) -> tuple[str, str | None]:
    is_legacy = b"\0" not in data and data.decode(errors="ignore").encode() != data
    encoding = max(_LEGACY_ENCODINGS, key=lambda each: len(_LIKELY_LETTER.findall(data.decode(each, "replace"))))
    try:
        if is_legacy and not data.startswith((b"\xff\xfe", b"\xfe\xff")):
            lines = (_either(line, encoding) for line in data.splitlines())
            return decode("\n".join(lines)), _LEGACY_ENCODINGS[encoding]
        return decode(data), None
    except NotationError:
        raise unreadable(Message.of("bad-roster.not-text")) from None


def _either(line: bytes, encoding: str) -> str:
    """A list that was pieced together may be partly in UTF-8."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode(encoding, "replace")


def _fit(text: str, separator: str) -> tuple[int, int]:
    """The right separator leaves addresses alone in their cells. Failing that, it splits the most lines."""
    lines = text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    rows = [[cell.strip(" \"'") for cell in line.split(separator)] for line in lines]
    alone = sum(1 for row in rows for cell in row if "@" in cell and not any(mark in cell for mark in _SEPARATORS))
    return alone, sum(len(row) > 1 for row in rows)


def _rows(text: str, separator: str) -> Iterator[Row]:
    lines = io.StringIO(text).readlines()
    reader, start = csv.reader(lines, delimiter=separator, skipinitialspace=True), 0
    try:
        for cells in reader:
            if reader.line_num > start + 1:  # a cell of several lines, or a stray quote that has swallowed some people
                list(
                    csv.reader(lines[start : reader.line_num], delimiter=separator, skipinitialspace=True, strict=True)
                )
            if any(tidied := tuple(map(_tidy, cells))):
                yield Row(start + 1, tidied)
            start = reader.line_num
    except csv.Error:
        raise unreadable(Message.of("bad-roster.quote", line=start + 1)) from None


def _tidy(cell: str) -> str:
    cell = " ".join(cell.split())
    return (kept[1] or kept[2] or "") if (kept := _KEPT_AS_TEXT.fullmatch(cell)) else cell
