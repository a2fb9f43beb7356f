"""Reading uploaded problem files and zips, and writing a zip of problems. Nothing is ever unpacked to disk."""

import pickle
import posixpath
import unicodedata
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from io import BytesIO
from pathlib import PurePosixPath
from typing import Self
from zipfile import ZIP_DEFLATED, ZipFile

from grader.authoring.problems.comments import rewritten
from grader.grading.errors import Cause, ProblemError
from grader.grading.loading import MAX_PROBLEM_BYTES, Syntax, parse_fields, parse_problem, with_files
from grader.grading.spec import ProblemSpec
from grader.messages import Message
from grader.notation.source import decode
from grader.service.errors import Invalid, TooLarge
from grader.service.folding import slug_of
from grader.service.settings import Settings
from grader.service.zips import Fault, fewest_files, open_zip, read_member

MAX_PROBLEMS = 1_000

_SYNTAXES: dict[str, Syntax] = {".toml": "toml", ".json": "json"}

_Read = Callable[[], bytes | Fault]


@dataclass(frozen=True)
class ProblemFile:
    """A file of an upload. One with no slug is no problem file."""

    name: str
    slug: str | None = None
    causes: tuple[Cause, ...] = ()
    _packed: bytes | None = None
    """Its problem and text. As objects, those of a whole import could take ten times the size of the files."""

    @classmethod
    def of(cls, name: str, slug: str, problem: ProblemSpec, toml: str | None = None) -> Self:
        return cls(name, slug, _packed=zlib.compress(pickle.dumps((problem, toml)), 1))

    def unpacked(self) -> tuple[ProblemSpec | None, str | None]:
        """The problem, if the file is one, and its text, if that is TOML."""
        return pickle.loads(zlib.decompress(self._packed)) if self._packed else (None, None)


@dataclass
class _Folder:
    """One zip, or all the files that were sent loose. A problem can name only files of its own."""

    files: list[tuple[str, _Read]] = field(default_factory=list)
    named: set[str] = field(default_factory=set)

    @cached_property
    def by_name(self) -> dict[str, _Read]:
        return dict(self.files)


class _Reader:
    def __init__(self, dialect: str | None, most_bytes: int) -> None:
        """`most_bytes` bounds all that is unpacked. A file counts towards it each time that a problem names it."""
        self._dialect = dialect
        self._most_bytes = most_bytes
        self._bytes = 0

    def entries(self, folder: _Folder) -> list[ProblemFile]:
        found = [self._entry(folder, name, read) for name, read in folder.files if _syntax(name)]
        unused = (Cause("", Message.of("bank-file.unused")),)
        others = [name for name, _ in folder.files if not _syntax(name) and name not in folder.named]
        return [*found, *(ProblemFile(name, causes=unused) for name in others)]

    def _entry(self, folder: _Folder, name: str, read: _Read) -> ProblemFile:
        try:
            content, syntax = self._unpack(name, read, ""), _syntax(name) or "toml"
            fields = with_files(parse_fields(content, syntax), partial(self._beside, folder, name))
            toml = decode(content) if syntax == "toml" else None
            return ProblemFile.of(name, _slug(name), parse_problem(fields, dialect=self._dialect), toml)
        except ProblemError as error:
            return ProblemFile(name, _slug(name), causes=error.causes)

    def _beside(self, folder: _Folder, problem: str, name: str, field: str) -> bytes:
        inner = _tidy(name)
        if inner.startswith("/") or inner.split("/")[0] == "..":
            raise ProblemError(Cause(field, Message.of("problem-file.outside", name=name)))
        path = posixpath.join(posixpath.dirname(problem), inner)
        if (read := folder.by_name.get(path)) is None:
            raise ProblemError(Cause(field, Message.of("problem-file.missing", name=name)))
        folder.named.add(path)
        return self._unpack(name, read, field)

    def _unpack(self, name: str, read: _Read, field: str) -> bytes:
        if not isinstance(content := read(), bytes):
            raise ProblemError(Cause(field, Message.of("bank-file.damaged", name=name)))
        self._bytes += len(content)
        if self._bytes > self._most_bytes:
            raise TooLarge(Message.of("request-too-large.import-bytes", most=self._most_bytes))
        return content


def read_upload(files: Iterable[tuple[str, bytes]], dialect: str | None, settings: Settings) -> list[ProblemFile]:
    """Every file, given by name and content, as a problem of checked shape or with the causes why it is none."""
    loose, zips, broken, listed = _Folder(), [], [], 0.0
    for name, content in files:
        if not name.lower().endswith(".zip"):
            loose.files.append((_tidy(name), partial(bytes, content)))
            continue
        if (listed := listed + fewest_files(content)) > settings.max_zip_files:
            raise TooLarge(Message.of("request-too-large.import-entries", most=settings.max_zip_files))
        if (archive := open_zip(content)) is not None:
            zips.append(_folder_of(archive))
        else:
            broken.append(ProblemFile(name, _slug(name), causes=(Cause("", Message.of("bank-file.not-a-zip")),)))
    names = [name for folder in (loose, *zips) for name, _ in folder.files]
    if len(names) > settings.max_zip_files:
        raise TooLarge(Message.of("request-too-large.import-entries", most=settings.max_zip_files))
    if (count := sum(bool(_syntax(name)) for name in names)) > MAX_PROBLEMS:
        raise TooLarge(Message.of("request-too-large.import-problems", most=MAX_PROBLEMS))
    if not count and not broken:
        raise Invalid.field("files", Message.of("bank-file.none"))
    reader = _Reader(dialect, settings.max_import_bytes)
    return [*broken, *(entry for folder in (loose, *zips) for entry in reader.entries(folder))]


def write_zip(problems: Mapping[str, ProblemSpec], commented: Mapping[str, str]) -> bytes:
    """A zip with one TOML file for each slug. Each names its dialect, so that it means the same anywhere."""
    buffer, seen = BytesIO(), Counter[str]()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for slug, problem in problems.items():
            seen[slug.lower()] += 1  # many disks take two names that differ only in case for one
            folder = "" if seen[slug.lower()] == 1 else f"{seen[slug.lower()]}/"
            fields = problem.source_mapping() | {"dialect": problem.preset}
            archive.writestr(f"{folder}{slug}.toml", rewritten(commented.get(slug), fields))
    return buffer.getvalue()


def _folder_of(archive: ZipFile) -> _Folder:
    read = partial(read_member, archive, max_bytes=MAX_PROBLEM_BYTES, truncate=True)
    files = ((_tidy(info.filename), info) for info in archive.infolist() if not info.filename.endswith(("/", "\\")))
    return _Folder([(name, partial(read, info)) for name, info in files if not _is_hidden(name)])


def _tidy(name: str) -> str:
    return posixpath.normpath(unicodedata.normalize("NFC", name).replace("\\", "/"))


def _is_hidden(name: str) -> bool:
    return any(part != ".." and part.startswith((".", "__MACOSX")) for part in name.split("/"))


def _syntax(name: str) -> Syntax | None:
    return _SYNTAXES.get(PurePosixPath(name).suffix.lower())


def _slug(name: str) -> str:
    return slug_of(PurePosixPath(name).stem)[:100] or "problem"
