"""The file's format: gzip over lines of JSON. docs/deployment.md describes it."""

import gzip
import json
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import IO, Any, Literal, TypeVar

from pydantic import AwareDatetime, BaseModel, ValidationError

from grader.service.errors import SetupError

NAME = "automata-grader backup"
VERSION = 1
"""The version of the file's layout. A change of tables needs no new one: the heading names their revision."""

Line = TypeVar("Line", bound=BaseModel)


class Heading(BaseModel):
    format: Literal["automata-grader backup"]
    version: int
    revision: str
    release: str
    made_at: AwareDatetime
    tables: int


class TableHeading(BaseModel):
    table: str
    columns: list[str]
    rows: int


class DamagedBackup(SetupError):
    def __init__(self, reason: str) -> None:
        super().__init__(f"The backup is damaged: {reason}. Nothing was restored; try another copy.")


def line(value: object) -> bytes:
    return json.dumps(value, default=_as_text, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"


def _as_text(value: datetime | bytes) -> str:
    if isinstance(value, datetime):
        return (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)).isoformat()
    return b64encode(value).decode()


def from_json(value: Any, kind: type) -> Any:
    """The value of a column of this type. Raises ValueError."""
    if kind is datetime and isinstance(value, str):
        if (moment := datetime.fromisoformat(value)).tzinfo:
            return moment.astimezone(UTC)
    elif kind is bytes and isinstance(value, str):
        return b64decode(value, validate=True)
    elif value is None or type(value) is kind or (kind, type(value)) == (float, int):
        return value
    raise ValueError(kind.__name__)


class BackupReader:
    def __init__(self, file: IO[bytes]) -> None:
        self._lines = _unpacked(file)
        self.number = 0
        """The number of the line that was read last."""

    def heading(self) -> Heading:
        first = self.next()
        if not isinstance(first, dict) or first.get("format") != NAME:
            raise _no_backup()
        if isinstance(first.get("version"), int) and first["version"] > VERSION:
            raise SetupError(f"A later release made this backup (format {first['version']}). Upgrade automata-grader.")
        return self._checked(Heading, first)

    def table_heading(self) -> TableHeading:
        return self._checked(TableHeading, self.next())

    def next(self) -> Any:
        self.number += 1
        if (text := next(self._lines, None)) is None:
            raise DamagedBackup("it ends too soon")
        try:
            return json.loads(text)
        except (ValueError, RecursionError):
            raise _no_backup() if self.number == 1 else DamagedBackup(f"line {self.number} cannot be read") from None

    def end(self) -> None:
        """Checks that nothing follows. Reading to the end is also what checks gzip's checksum."""
        if any(text.strip() for text in self._lines):
            raise DamagedBackup(f"it goes on after line {self.number}, where it should end")

    def _checked(self, shape: type[Line], value: Any) -> Line:
        try:
            return shape.model_validate(value)
        except ValidationError:
            raise DamagedBackup(f"line {self.number} is not the heading that belongs there") from None


def _unpacked(file: IO[bytes]) -> Iterator[bytes]:
    has_begun = False
    try:
        with gzip.GzipFile(fileobj=file, mode="rb") as lines:
            if not (has_begun := bool(lines.peek(1))):
                raise SetupError("The backup is empty. Nothing was restored; try another copy.")
            yield from lines
    except EOFError:
        raise DamagedBackup("it ends too soon") from None
    except (gzip.BadGzipFile, zlib.error) as error:
        if not has_begun and str(error).startswith("Not a gzipped file"):
            raise _no_backup() from None
        raise DamagedBackup("its bytes have changed since it was written") from None


def _no_backup() -> SetupError:
    return SetupError(
        "This is not a file as `grader backup` writes it. If it was encrypted, decrypt it; if unpacked, gzip it again."
    )
