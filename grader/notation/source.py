"""From the bytes of a file to its text.

Encodings are told by rule, not by statistics: on a text as short as an answer, a detector's guess is often wrong.
"""

import codecs
import re

from grader.messages import Message
from grader.notation.errors import NotationError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Begins like the mark of UTF-16, so it goes first.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)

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

_CONTROL_BYTE = re.compile(rb"[\0-\x08]")
_NO_TEXT = re.compile("[\0-\x08\ud800-\udfff]")
_UNLIKELY = re.compile("[^\t-\r -\u024f\u0370-\u03ff\u1d00-\u1dbf\u2010-\u2bff\U0001d400-\U0001d7ff]+")


def decode(source: str | bytes) -> str:
    """The text, without a byte-order mark and with `\\n` for every line end.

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


def _characters(data: bytes) -> str:
    _refuse_known_kinds(data)
    for encoding in _encodings(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise NotationError(Message.of("not-text.binary"))


def _refuse_known_kinds(data: bytes) -> None:
    for signature, kind in _SIGNATURES:
        if signature.match(data):
            raise NotationError(Message.of("not-text.kind", kind=kind))


def _encodings(data: bytes) -> list[str]:
    """Those worth trying, the likeliest first."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    if not _CONTROL_BYTE.search(data):
        return ["utf-8", "cp1252"]
    # Unmarked UTF-16 has a control byte in each Latin or Greek letter. The wrong byte order gives mostly ideographs.
    sample = data[:4000]
    likely = {order: len(_UNLIKELY.sub("", sample.decode(order, "replace"))) for order in ("utf-16-le", "utf-16-be")}
    best = max(likely, key=likely.__getitem__)
    return [best] if likely[best] >= 0.4 * len(sample) else []
