import gzip
import io
import itertools
import random
import zipfile

import pytest

from grader.notation.errors import NotationError
from grader.notation.source import decode

TEXT = "S → aSb | ε\n// número 𝑎"


def archive(name):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as file:
        file.writestr("[Content_Types].xml", "<Types/>")
        file.writestr(name, "S -> a")
    return data.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_change_nothing(encoding, end):
    assert decode(TEXT.replace("\n", end).encode(encoding)) == TEXT


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_even_the_shortest_answer_is_read_exactly(encoding):
    pairs = map("".join, itertools.product("aM*+~ εñ→∅·𝜀\x1a", repeat=2))
    look_alikes = ["+AGE-", "~{ab~}", "MZ", "BM -> aB | b", "# coding: cp1252\nε"]
    texts = ["", "a", "ε", "ñ", "a→b", *pairs, *look_alikes]
    assert [decode(text.encode(encoding)) for text in texts] == texts


@pytest.mark.parametrize("text", ["a", "ε", "a*", "λ∪ε"])
@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_unmarked_utf_16_that_is_too_short_to_tell_is_refused_with_what_to_do(text, encoding):
    with pytest.raises(NotationError, match="plain text in UTF-8"):
        decode(text.encode(encoding))


@pytest.mark.parametrize("text", ["ñ", "a·b", "q0 –a–> q1", "S –> ‘a’", "a•b"])
def test_a_short_answer_in_windows_1252_is_not_taken_for_another_code_page(text):
    assert decode(text.encode("cp1252")) == text


def test_windows_1252():
    assert decode(b"a\xb7b\xb2 \x91+\x92 // n\xfamero") == "a·b² ‘+’ // número"


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"%PDF-1.7\n1 0 obj", "a PDF"),
        ("%PDF-1.7\n1 0 obj", "a PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "an image"),
        (b"\xff\xd8\xff\xe0\0\x10JFIF", "an image"),
        (b"\0\0\0\x18ftypheic", "an image"),
        (b"{\\rtf1\\ansi S -> a}", "a word processor's document"),
        (archive("word/document.xml"), "a word processor's document"),
        (archive("xl/workbook.xml"), "a spreadsheet"),
        (archive("answer.txt"), "a compressed archive"),
        (gzip.compress(b"a*", mtime=0), "a compressed archive"),
    ],
    ids=lambda value: repr(value[:8]),
)
def test_a_file_that_is_no_text_is_named_for_what_it_is(data, kind):
    with pytest.raises(NotationError, match=f"This file is {kind}, not plain text"):
        decode(data)


@pytest.mark.parametrize("data", [random.Random(1).randbytes(2000), b"\0" * 64, b"\xff\xfea\0b", b"\xef\xbb\xbfa\xff"])
def test_other_bytes_are_refused(data):
    with pytest.raises(NotationError) as caught:
        decode(data)
    assert caught.value.code == "not-text"


@pytest.mark.parametrize("character", ["\0", "\ud800"], ids=ascii)
def test_a_character_that_cannot_be_stored_is_refused_with_its_place(character):
    with pytest.raises(NotationError) as caught:
        decode(f"S -> a\r\nT{character}")
    assert (caught.value.code, caught.value.line, caught.value.column) == ("not-text", 2, 2)
