"""Reading zip archives that users send, within limits on the memory that they take."""

import io
import zlib
from typing import Literal
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

Fault = Literal["too-large", "encrypted", "damaged", "compression"]
"""Why a file of an archive cannot be read."""

_DIRECTORY_ENTRY = b"PK\x01\x02"
_ENTRIES_PER_FILE = 4
"""How many entries are allowed for each file. Folders and hidden files do not count, but each takes memory to list."""
_ENCRYPTED = 0x1
_BOUNDED_METHODS = (ZIP_STORED, ZIP_DEFLATED)
"""The methods that are read. Python unpacks the others without a limit, whatever size the archive declares."""
_DAMAGE = (BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)


def fewest_files(data: bytes) -> float:
    """How many files an archive counts as at least. It is found without listing them, which takes much memory."""
    return data.count(_DIRECTORY_ENTRY) / _ENTRIES_PER_FILE


def open_zip(data: bytes) -> ZipFile | None:
    """The archive, or None if the data is no zip. Check `fewest_files` first."""
    try:
        return ZipFile(io.BytesIO(data))
    except _DAMAGE:
        return None


def read_member(archive: ZipFile, member: ZipInfo, max_bytes: int, *, truncate: bool = False) -> bytes | Fault:
    """A file's content, or why it cannot be read. With `truncate`, a large one is cut one byte past the limit."""
    if member.flag_bits & _ENCRYPTED:
        return "encrypted"
    if member.compress_type not in _BOUNDED_METHODS:
        return "compression"
    if member.file_size > max_bytes and not truncate:
        return "too-large"
    try:
        with archive.open(member) as file:
            return file.read(min(member.file_size, max_bytes) + 1)
    except _DAMAGE:
        return "damaged"
