"""The most costly request bodies that we can think of, for `benchmarks.bodies`.

Each format has some past its limits and some just within them, since a parser does its worst on what it must accept.
"""

import json
import random
import struct
from collections.abc import Iterator
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from grader.grading.loading import MAX_PROBLEM_BYTES, MAX_PROBLEM_VALUES
from grader.notation.limits import MAX_ANSWER_BYTES

Bodies = Iterator[tuple[str, bytes]]

WIDE = "😀".encode()
"""One such character makes Python keep a whole text at four bytes a character."""

MANY_KEYS = json.dumps({f"k{n}": 0 for n in range(660_000)}, separators=(",", ":")).encode()
DOTTED_KEY = b"a." * 12_000 + b"a = 1"
PROBLEM = b'alphabet = ["a", "b"]\nanswer = "regex"\nreference = { model = "regex", text = "a*" }\n'


def filled(size: int, start: bytes, unit: bytes, end: bytes = b"") -> bytes:
    return start + unit * ((size - len(start) - len(end)) // len(unit)) + end


def zipped(files: dict[str, bytes]) -> bytes:
    with ZipFile(buffer := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def json_bodies(size: int, values: int, fields: list[str]) -> Bodies:
    """For a route with these limits and fields."""
    key = "k" * (size // values - 20)
    yield "unknown keys", json.dumps({f"{key}{n}": 0 for n in range(values - 1)}).encode()
    yield "empty lists", filled(size, b"[", b"[],", b"0]")
    yield "nesting", filled(size, b"", b"[")
    yield "a long key", filled(size, b'{"' + WIDE, b"k", b'":0}')
    yield "a long number", filled(size, b"[", b"9", b"]")
    for field in fields:
        yield f"a long text in {field}", filled(size, b'{"%s":"%s\\n' % (field.encode(), WIDE), b"a", b'"}')
        yield f"wrong items in {field}", json.dumps({field: [{}] * (values // 2 - 1)}).encode()


def urlencoded_bodies(size: int) -> Bodies:
    yield "form: escapes", filled(size, b"answer=%F0%9F%98%80", b"%41a")
    yield "form: fewer escapes", filled(size, b"answer=%F0%9F%98%80" + b"%41a" * min(99_000, size // 5), b"a")
    yield "form: fields", filled(size, b"", b"a=&")


def multipart_bodies(size: int) -> Bodies:
    """Their boundary is `b`."""
    part = b'--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n'
    yield "form: files", filled(size, b"", part + b"\r\n\r\n", b"--b--")
    yield "form: headers", filled(size, part, b"a:b\r\n", b"\r\n\r\n--b--")
    yield "form: parameters", filled(size, part[:-2], b";a=b", b"\r\n\r\n\r\n--b--")
    yield "form: near boundaries", filled(size, part + b"\r\n", b"\r\n--", b"\r\n--b--")


def problems() -> Bodies:
    size, values = MAX_PROBLEM_BYTES, MAX_PROBLEM_VALUES - 20
    yield "a dotted key of 24 KB", DOTTED_KEY
    yield "dotted keys", b"".join(b"k%d%s = 1\n" % (n, b".a" * 31) for n in range(values // 32))
    yield "keys in a deep table", b"[%sa]\n" % (b"a." * 31) + b"".join(b"k%d.a = 1\n" % n for n in range(values // 2))
    yield "tables", PROBLEM + b"".join(b"[given.t%d]\n" % n for n in range(values // 2))
    yield "unknown keys", PROBLEM + b"".join(b"%s%d = 1\n" % (b"k" * 80, n) for n in range(values))
    yield "wrong items", PROBLEM + b"require = [%s]" % (b"1," * values)
    yield "comments", PROBLEM + b"# a\n" * values
    yield "blank lines", filled(size, PROBLEM, b"\n")
    yield "a long number", filled(size, PROBLEM + b"effort = 1.", b"1")
    yield "a long key", filled(size, PROBLEM + b'"' + WIDE, b"k", b'" = 1')
    for name, unit in {"emphasis": b"*a", "formulas": b"$a$ ", "list items": b"- a\n"}.items():
        yield f"a statement of {name}", filled(size, PROBLEM + b"statement = '''" + WIDE, unit, b"'''")
    yield "a statement and a comment", filled(size, b"# a\n" + PROBLEM + b"statement = '''" + WIDE, b"- a\n", b"'''")
    table = b"|a" * 250 + b"\n" + b"|-" * 250 + b"\n" + b"a\n" * 77
    for name, text in {"fewer formulas": b"$a$ " * 12_000, "fewer items": b"-\n" * 24_000, "cells": table}.items():
        yield f"statements of {name}", PROBLEM + b"statement = { en = '''%s''', es = '''%s''' }" % (text, text)
    yield "a long reference", filled(size // 2, PROBLEM.partition(b'a*"')[0] + WIDE, b"a", b'" }')
    templated = PROBLEM + b'parameters.n = { type = "number", min = 1, max = 9 }\n'
    yield "templates", filled(size // 2, templated + b'solutions = [{ model = "regex", text = "', b"{{n}}", b'" }]')
    sums = (b"".join(b"{{%d%s}}" % (1000 * text + n, b"+n" * 95) for n in range(245)) for text in range(30))
    yield "long templates", templated + b"".join(b'[[solutions]]\ntext = "%s"\n' % each for each in sums)
    yield "a long list of lines", filled(size, PROBLEM + b"[[solutions]] # a\ntext = '''" + WIDE, b"a\\\n", b"'''")


def answers() -> Bodies:
    size = MAX_ANSWER_BYTES
    entities = b"".join(b'<!ENTITY e%d "%s">' % (n + 1, b"&e%d;" % n * 10) for n in range(9))
    yield "XML: entities", b'<!DOCTYPE structure [<!ENTITY e0 "a">%s]><structure>&e9;</structure>' % entities
    yield "XML: elements", filled(size, b"<structure><type>fa</type>", b"<a/>", b"</structure>")
    yield "XML: nesting", filled(size, b"<structure>", b"<a>")
    yield "a large machine", b"start: 0\naccept: 0\n" + b"".join(b"%d, a -> %d\n" % (n, n + 1) for n in range(19_000))
    yield "a long text", filled(size, WIDE, b"a")


def zips(size: int, unpacked: int) -> Bodies:
    yield "zip: entries", directory_of(size)
    yield "zip: a bomb", zipped({"a.toml": bytes(2 * unpacked)})
    yield "zip: entries of an inner zip", zipped({"a.zip": directory_of(unpacked - 1000)})
    yield "zip: long names", zipped({f"😀{n}" + "a/" * 180 + "a.jff": b"a" for n in range(9_000)})


def directory_of(size: int) -> bytes:
    """A zip that is nothing but its list of entries, at 47 bytes each."""
    entry = struct.pack("<4s6H3L5H2L", b"PK\1\2", 20, 20, 0, 0, 0, 33, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0) + b"a"
    entries = filled(size - 22, b"", entry)
    return entries + struct.pack("<4s4H2LH", b"PK\5\6", 0, 0, 1, 1, len(entries), 0, 0)


def zips_of_problems(unpacked: int) -> Bodies:
    solution = PROBLEM + b'solutions = [{ model = "regex", text = "' + WIDE
    for count in (1000, unpacked // 900_000):
        problem = filled(unpacked // count, solution, b"a", b'" }]')
        yield f"zip: {count} long problems", zipped({f"p{n}.toml": problem for n in range(count)})
    for name, start in {"lists": b"kind = 'subset-construction'\ngiven.a = [", "wrong items": b"require = ["}.items():
        problem = filled(unpacked // 1000, start, b"[],", b"]\n")
        yield f"zip: problems of {name}", zipped({f"p{n}.toml": problem for n in range(1000)})


def zips_of_answers(unpacked: int) -> Bodies:
    for count in (10_000, unpacked // MAX_ANSWER_BYTES):
        files = {f"student{n}.txt": filled(unpacked // count, b"%d" % n + WIDE, b"a") for n in range(count)}
        yield f"zip: {count} answers", zipped(files)
    paths = (f"{'x' * 130}{n}_{n}_assignsubmission_file_/a.txt" for n in range(10_000))
    noise = random.Random(0).randbytes
    yield "zip: near every limit", zipped({path: noise(250).ljust(unpacked // 10_000, b"a") for path in paths})


def rosters(size: int = 2_000_000) -> Bodies:
    heading = b"email,name\n" + WIDE
    for name, unit in {"cells": b"ab,", "empty cells": b",", "lines": b"ab\n", "quotes": b'"",'}.items():
        yield f"CSV: {name}", filled(size, heading, unit)
    yield "CSV: a wide heading", filled(size // 2, b"email,", b"ab,", b"\n") + b"a@example.org\n" * 4999
    yield "CSV: wide rows", heading + b"".join(b"s%d@example.org%s\n" % (n, b",ab" * 120) for n in range(4999))
    row = b'<row><c t="inlineStr"><is><t>email</t></is></c></row>'
    yield "xlsx: a far cell", workbook(row + b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>')
    for megabytes in (2, 5, 10, 20, 200):
        yield (
            f"xlsx: {megabytes} MB of cells",
            workbook(filled(megabytes * 990_000, row + b"<row>", b"<c/>", b"</row>")),
        )
        yield f"xlsx: {megabytes} MB of texts", workbook(row, filled(megabytes * 990_000, b"", b"<si><t>ab</t></si>"))
    yield "xlsx: entries", directory_of(size)


def workbook(rows: bytes, texts: bytes = b"") -> bytes:
    schemas, kind = "http://schemas.openxmlformats.org", "application/vnd.openxmlformats-officedocument.spreadsheetml"
    main, related = f'xmlns="{schemas}/spreadsheetml/2006/main"', f"{schemas}/officeDocument/2006/relationships"

    def relation(sort: str, target: str) -> str:
        one = f'<Relationship Id="r1" Type="{related}/{sort}" Target="{target}"/>'
        return f'<Relationships xmlns="{schemas}/package/2006/relationships">{one}</Relationships>'

    types = {"workbook": "sheet.main", "sheet": "worksheet", "sharedStrings": "sharedStrings"}
    overrides = "".join(f'<Override PartName="/xl/{n}.xml" ContentType="{kind}.{t}+xml"/>' for n, t in types.items())
    sheets = '<sheets><sheet name="A" sheetId="1" r:id="r1"/></sheets>'
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{schemas}/package/2006/content-types">{overrides}</Types>',
        "_rels/.rels": relation("officeDocument", "xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": relation("worksheet", "sheet.xml"),
        "xl/workbook.xml": f'<workbook {main} xmlns:r="{related}">{sheets}</workbook>',
        "xl/sheet.xml": f"<worksheet {main}><sheetData>{rows.decode()}</sheetData></worksheet>",
        "xl/sharedStrings.xml": f"<sst {main}>{texts.decode()}</sst>",
    }
    return zipped({name: text.encode() for name, text in parts.items()})
