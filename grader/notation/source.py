"""Turns the bytes of a file into text, and refuses a file that is not text."""

import re
from codecs import BOM_UTF8
from collections.abc import Iterable
from contextlib import suppress

import chardet

from grader.messages import Message
from grader.notation.errors import NotationError

_ENCODINGS = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
"""The encodings of an answer. Only one is a legacy code page, since an answer is too short to tell two apart."""

_SIGNATURES = (
    (re.compile(rb"%PDF-"), "pdf-file"),
    (re.compile(rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}", re.DOTALL), "image-file"),
    (re.compile(rb"RIFF.{4}WEBP|\0...ftyp(hei|mif|avif)", re.DOTALL), "image-file"),
    (re.compile(rb"PK\x03\x04.{0,65536}?(xl/|opendocument\.spreadsheet)", re.DOTALL), "spreadsheet-file"),
    (re.compile(rb"PK\x03\x04.{0,65536}?(word/|opendocument\.text)", re.DOTALL), "word-file"),
    (re.compile(rb"\xd0\xcf\x11\xe0|\{\\rtf"), "word-file"),
    (re.compile(rb"PK\x03\x04|\x1f\x8b|Rar!\x1a|7z\xbc\xaf"), "archive-file"),
    (re.compile(rb"\xac\xed\0\x05"), "java-file"),
)

_NO_TEXT = re.compile("[\0-\x08\ud800-\udfff]")


def decode(source: str | bytes) -> str:
    """Returns the text, without a byte-order mark and with `\\n` for every line end.

    Reads UTF-8, UTF-16 with or without a mark, UTF-32 with one, and Windows-1252. Any other file is refused, by the
    name of its kind where that shows.
    """
    text = source if isinstance(source, str) else _characters(source)
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if text.startswith(("%PDF-", "{\\rtf")):
        _refuse_known_kinds(text[:5].encode())
    if found := _NO_TEXT.search(text):
        at = found.start()
        message = Message.of("not-text.character", code=f"U+{ord(found[0]):04X}")
        raise NotationError(message.at(text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)))
    return text


def detect_encoding(data: bytes, candidates: Iterable[str]) -> str | None:
    """Returns the likeliest of the candidate encodings, or None if the bytes are not text."""
    # DOS ends a text with Ctrl-Z, which chardet takes for a sign of binary data.
    sample = data.replace(b"\x1a", b" ")
    return chardet.detect(sample, include_encodings=candidates, max_bytes=len(data) + 1, compat_names=False)["encoding"]


def _characters(data: bytes) -> str:
    _refuse_known_kinds(data)
    encoding = detect_encoding(data, _ENCODINGS)
    # A damaged UTF-8 file is reported as Windows-1252, in which its mark would join the first name or symbol.
    if encoding and not (encoding == "cp1252" and data.startswith(BOM_UTF8)):
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
    raise NotationError(Message.of("not-text.binary"))


def _refuse_known_kinds(data: bytes) -> None:
    for signature, kind in _SIGNATURES:
        if signature.match(data):
            raise NotationError(Message.of("not-text.kind", kind=kind))
