"""Reading the rows of cells from a file that a spreadsheet saved."""

import csv
import io
import json
import re
import subprocess
import sys
import threading
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Literal, get_args

from grader.courses.importing import workbook
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.source import decode, detect_encoding
from grader.service.errors import Invalid

MAX_BYTES = 2_000_000
MAX_ROWS = 5000
MAX_COLUMNS = 1000
MAX_CELLS = 400_000
_MAX_WORKBOOK_SECONDS = 30
_WORKBOOK_READERS = threading.Semaphore(2)

Encoding = Literal["utf-8", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman", "cp850"]
LEGACY_ENCODINGS = {"cp1252": "Windows-1252", "mac-roman": "Mac Roman", "cp850": "DOS 850"}
"""What Excel's “CSV”, “CSV (Macintosh)” and “CSV (MS-DOS)” write in the Americas and western Europe."""
_DETECTED = [*get_args(Encoding), "utf-8-sig"]
_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\x1a]")
_STATED_SEPARATOR = re.compile(r'"?sep=([^\w\n"])"?[,;\t]*(?=\n)', re.IGNORECASE)
_SEPARATORS = "\t;,|"
_SAMPLE_LINES = 200
_SAMPLE_WIDTH = 2000
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(?=[=+@-])(.*)""")


@dataclass(frozen=True)
class SheetRow:
    line: int
    cells: tuple[str, ...]

    @property
    def has_address(self) -> bool:
        return any("@" in cell for cell in self.cells)

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    rows: list[SheetRow]
    """The rows that are not empty."""
    encoding: str | None = None
    """The encoding, for a text file."""
    names: Sequence[str] = ()
    """The names of a workbook's visible sheets."""
    number: int | None = None
    """Which of those this is, counting from 1."""


def unreadable(message: Message) -> Invalid:
    return Invalid.field("file", message)


def read_sheet(data: bytes, encoding: Encoding | None = None, number: int | None = None) -> Sheet:
    """The rows of a text file or an `.xlsx` workbook. The encoding, or the sheet's number, is found if not given."""
    if len(data) > MAX_BYTES:
        raise unreadable(Message.of("bad-roster.too-large", most=MAX_BYTES))
    if data.startswith(b"PK\x03\x04"):
        return _read_workbook(data, number)
    found = encoding or detect_encoding(data, _DETECTED)
    if found is None:
        raise unreadable(Message.of("bad-roster.not-text"))
    text = _cleaned(data.decode(found, "replace"))
    if stated := _STATED_SEPARATOR.match(text):
        return Sheet(_rows(text[stated.end() :], stated[1]), found)
    return Sheet(_rows(text, _separator(text)), found)


def _read_workbook(data: bytes, number: int | None) -> Sheet:
    command = [sys.executable, "-P", workbook.__file__, str(number or 0), str(MAX_BYTES)]
    try:
        with _WORKBOOK_READERS:
            done = subprocess.run(command, input=data, capture_output=True, timeout=_MAX_WORKBOOK_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise unreadable(Message.of("bad-roster.large-workbook")) from None
    if done.returncode:
        is_large = done.returncode == workbook.TOO_LARGE
        raise unreadable(Message.of("bad-roster.large-workbook" if is_large else "bad-roster.not-text"))
    read = json.loads(done.stdout)
    return Sheet(_rows(_cleaned(read["text"]), ","), names=read["sheets"], number=read["sheet"])


def _cleaned(text: str) -> str:
    try:
        return unicodedata.normalize("NFC", _INVISIBLE.sub("", decode(text)))
    except NotationError:
        raise unreadable(Message.of("bad-roster.not-text")) from None


def _separator(text: str) -> str:
    """Finds the separator of cells.

    Moodle offers colons, which count only if most lines have one: times have them too.
    """
    sample = text.replace("mailto:", "").split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    lines = [line[:_SAMPLE_WIDTH] for line in sample if line]
    usual = max(_SEPARATORS, key=lambda each: _fit(lines, each))
    (alone, split), (alone_by_colon, split_by_colon) = _fit(lines, usual), _fit(lines, ":")
    is_better = alone_by_colon > alone or (alone_by_colon == alone and split * 2 <= len(lines))
    return ":" if is_better and split_by_colon * 2 > len(lines) else usual


def _fit(lines: Sequence[str], separator: str) -> tuple[int, int]:
    """How well a separator fits: how many addresses it leaves alone in their cells, then how many lines it splits."""
    cells = (cell for line in lines for cell in line.split(separator) if "@" in cell)
    alone = sum(not any(mark in cell for mark in _SEPARATORS + ":") for cell in cells)
    return alone, sum(separator in line for line in lines)


def _rows(text: str, separator: str) -> list[SheetRow]:
    if text.count(separator) > MAX_CELLS:
        raise unreadable(Message.of("bad-roster.too-wide", columns=MAX_COLUMNS, cells=MAX_CELLS))
    rows = list(islice(_filled_rows(text, separator), MAX_ROWS + 1))
    if len(rows) > MAX_ROWS:
        raise unreadable(Message.of("bad-roster.too-long", most=MAX_ROWS))
    return rows


def _filled_rows(text: str, separator: str) -> Iterator[SheetRow]:
    lines = io.StringIO(text)
    reader, line, offset = csv.reader(lines, delimiter=separator, skipinitialspace=True), 1, 0
    try:
        for cells in reader:
            if any(cells[MAX_COLUMNS:]):
                raise unreadable(Message.of("bad-roster.too-wide", columns=MAX_COLUMNS, cells=MAX_CELLS))
            if reader.line_num > line:  # a cell of several lines, or a stray quote that has swallowed some people
                again = io.StringIO(text[offset : lines.tell()])
                list(csv.reader(again, delimiter=separator, skipinitialspace=True, strict=True))
            if any(tidied := tuple(map(_tidy, cells[:MAX_COLUMNS]))):
                yield SheetRow(line, tidied)
            line, offset = reader.line_num + 1, lines.tell()
    except csv.Error:
        raise unreadable(Message.of("bad-roster.quote", line=line)) from None


def _tidy(cell: str) -> str:
    cell = " ".join(cell.split())
    return (kept[1] or kept[2] or "") if (kept := _KEPT_AS_TEXT.fullmatch(cell)) else cell
