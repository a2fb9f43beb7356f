"""The files in a zip archive. Nothing is written to disk, so a name is only ever a label."""

import re
import unicodedata
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

from grader.messages import Message
from grader.notation.limits import MAX_ANSWER_BYTES
from grader.notation.source import detect_encoding
from grader.service.errors import Invalid, TooLarge
from grader.service.settings import Settings
from grader.service.zips import Fault, fewest_files, open_zip, read_member

_LONGEST_PATH = 500
_MEAN_PATH = 200
"""How long paths may be on average, in an archive with the most files."""

NameEncoding = Literal["utf-8", "cp850", "cp1252", "cp866", "cp1251", "cp932", "gb18030", "cp949"]
_DETECTED = ("utf-8", "cp850", "cp1252")
"""The encodings that are detected. Among more, a short list of Spanish names is often taken for Cyrillic."""

_OTHER_KINDS = {b"Rar!": "RAR", b"7z\xbc\xaf": "7z", b"\x1f\x8b": "gzip", b"BZh": "bzip2", b"\xfd7zXZ": "xz"}
_SYSTEM_FILE = re.compile(r"(^|/)(__MACOSX/|\.[^/.]|~\$|(thumbs\.db|desktop\.ini)$)", re.IGNORECASE)
_UTF8 = 0x800


@dataclass(frozen=True)
class ArchivedFile:
    path: str
    packed: bytes = b""
    """The content, compressed again, so that an archive's files are never all in memory at their full size."""
    fault: Fault | None = None

    @classmethod
    def of(cls, path: str, content: bytes) -> Self:
        return cls(path, zlib.compress(content, level=1))

    @property
    def content(self) -> bytes:
        return self.packed and zlib.decompress(self.packed)


@dataclass
class _Allowance:
    settings: Settings
    files: int = 0
    size: int = 0
    entries: float = 0
    name_characters: int = 0

    def spend_entries(self, data: bytes) -> None:
        self.entries += fewest_files(data)
        if self.entries > self.settings.max_zip_files:
            raise TooLarge(Message.of("request-too-large.zip-files", most=self.settings.max_zip_files))

    def spend_names(self, members: Sequence[zipfile.ZipInfo]) -> None:
        self.name_characters += sum(len(member.orig_filename) for member in members)
        if self.name_characters > _MEAN_PATH * self.settings.max_zip_files:
            raise TooLarge(Message.of("request-too-large.zip-names"))

    def spend(self, members: Sequence[zipfile.ZipInfo]) -> None:
        """Counts the files by their declared sizes, before anything is unpacked. No more than is declared is read."""
        self.files += len(members)
        self.size += sum(member.file_size for member in members)
        if self.files > self.settings.max_zip_files:
            raise TooLarge(Message.of("request-too-large.zip-files", most=self.settings.max_zip_files))
        if self.size > self.settings.max_zip_bytes:
            raise TooLarge(Message.of("request-too-large.zip-unpacked", most=self.settings.max_zip_bytes))


def unpack(data: bytes, settings: Settings, encoding: NameEncoding | None = None) -> list[ArchivedFile]:
    """The archive's files, without those that operating systems add. A zip inside it is opened too, but no deeper.

    A fault in one file is that file's alone. The archive is refused only if no file of it can be read.
    """
    # The first walk only lists, so an archive past a limit is refused before any of its answers takes memory.
    if _entries(data, _Allowance(settings), encoding, unpacks=False) is None:
        raise _refusal(_why_unreadable(data))
    entries = _entries(data, _Allowance(settings), encoding, unpacks=True)
    if not entries:
        raise _refusal(Message.of("bad-archive.empty"))
    if all(entry.fault for entry in entries):
        raise _refusal(Message(f"bad-archive.{entries[0].fault}"))
    return entries


def _entries(
    data: bytes, allowance: _Allowance, encoding: str | None, *, unpacks: bool, is_inner: bool = False
) -> list[ArchivedFile] | None:
    """The files of one zip, or None if the data is no zip. Without `unpacks`, only the zips inside it are read."""
    allowance.spend_entries(data)
    if (archive := open_zip(data)) is None:
        return None
    with archive:
        allowance.spend_names(archive.infolist())
        named = zip(_paths(archive.infolist(), encoding), archive.infolist(), strict=True)
        members = [(path, member) for path, member in named if path[-1:] not in "/" and not _SYSTEM_FILE.search(path)]
        allowance.spend([member for _, member in members])
        entries = []
        for path, member in members:
            if _is_zip(path) and not is_inner:
                inner = _read(archive, member, path, allowance.settings.max_body_bytes)
                entries += _opened(inner, allowance, encoding, unpacks=unpacks)
            else:
                entries.append(_read(archive, member, path, MAX_ANSWER_BYTES) if unpacks else ArchivedFile(path))
        return entries


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo, path: str, max_bytes: int) -> ArchivedFile:
    content = read_member(archive, member, max_bytes)
    return ArchivedFile.of(path, content) if isinstance(content, bytes) else ArchivedFile(path, fault=content)


def _opened(entry: ArchivedFile, allowance: _Allowance, encoding: str | None, *, unpacks: bool) -> list[ArchivedFile]:
    if entry.fault:
        return [entry]
    if not (inner := _entries(entry.content, allowance, encoding, unpacks=unpacks, is_inner=True)):
        return [ArchivedFile(entry.path, fault="damaged")]
    return [ArchivedFile(f"{entry.path}/{each.path}"[-_LONGEST_PATH:], each.packed, each.fault) for each in inner]


def _is_zip(path: str) -> bool:
    return path.lower().endswith(".zip")


def _paths(members: Sequence[zipfile.ZipInfo], encoding: str | None) -> list[str]:
    """The members' paths. Names not flagged as UTF-8 are in their maker's encoding, which is detected from them all."""
    unflagged = {member: member.orig_filename.encode("cp437") for member in members if not member.flag_bits & _UTF8}
    sample = b"\n".join(name for name in unflagged.values() if not name.isascii())
    encoding = encoding or detect_encoding(sample, _DETECTED) or "cp850"
    names = (unflagged[m].decode(encoding, "replace") if m in unflagged else m.orig_filename for m in members)
    tidy = (unicodedata.normalize("NFC", name[-_LONGEST_PATH:]).replace("\\", "/") for name in names)
    return [re.sub(r"^(\.?/)+", "", name).replace("\0", "") for name in tidy]


def _why_unreadable(data: bytes) -> Message:
    for signature, kind in _OTHER_KINDS.items():
        if data.startswith(signature):
            return Message.of("bad-archive.kind", kind=kind)
    return Message.of("bad-archive.damaged") if data.startswith(b"PK") else Message.of("bad-archive.not-zip")


def _refusal(message: Message) -> Invalid:
    return Invalid.field("file", message)
