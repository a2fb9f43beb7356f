import gzip
import unicodedata
import zipfile
from contextlib import suppress
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.service.errors import Invalid, Refusal, TooLarge
from grader.service.settings import Settings
from grader.uploads import archive, reading
from tests.uploads.zips import encrypted, with_first_entry, with_raw_name, zipped

SETTINGS = Settings(max_zip_files=100, max_zip_bytes=5_000_000)
unpack = partial(archive.unpack, settings=SETTINGS)
read_archive = partial(reading.read_archive, settings=SETTINGS, target=reading.Target(["p"], is_assignment=False))

ONE = zipped({"ana.txt": "(a|b)*a"})


def test_folders_and_litter_are_left_out_and_a_students_zip_is_opened():
    litter = ["hw/", "__MACOSX/hw/._ana.txt", "hw/.DS_Store", "hw/Thumbs.db", "hw/~$ana.docx", ".git/config"]
    inner = zipped({"1.txt": "b", "deeper.zip": ONE, "__MACOSX/._1.txt": ""})
    entries = unpack(zipped(dict.fromkeys(litter, "") | {"./hw\\ana.txt": "a", "hw/ben.ZIP": inner}))
    assert [(entry.path, entry.content) for entry in entries] == [
        ("hw/ana.txt", b"a"),
        ("hw/ben.ZIP/1.txt", b"b"),
        ("hw/ben.ZIP/deeper.zip", ONE),
    ]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("José Muñoz Álvarez.txt", encoding) for encoding in ("utf-8", "cp850", "cp1252")),
        ("Jürgen Weiß.txt", "cp437"),
    ],
)
def test_names_are_read_in_the_encoding_of_the_system_that_made_them(name, encoding):
    assert unpack(with_raw_name(name.encode(encoding)))[0].path == name


def test_another_encoding_of_names_can_be_asked_for():
    assert unpack(with_raw_name("Иванова.txt".encode("cp866")), encoding="cp866")[0].path == "Иванова.txt"


def test_long_names_and_entries_that_are_no_files_count_too():
    with pytest.raises(TooLarge, match="zip-names"):
        unpack(zipped({"a" * 20_001: "a"}))
    with pytest.raises(TooLarge, match="zip-files"):
        unpack(zipped({"a.txt": "a", "b.zip": zipped({f"{number}/": "" for number in range(400)})}))


def test_the_decomposed_names_of_macos_are_composed():
    assert unpack(with_raw_name(unicodedata.normalize("NFD", "Muñoz.txt").encode()))[0].path == "Muñoz.txt"


@pytest.mark.parametrize(
    ("data", "why"),
    [
        (b"", "not-zip"),
        (b"(a|b)*a", "not-zip"),
        (gzip.compress(b"a"), "kind"),
        (ONE[:-30], "damaged"),
        (with_first_entry(ONE, 16, b"\0\0\0\0"), "damaged"),
        (encrypted(ONE), "encrypted"),
        (zipped({"a.txt": bytes(1_000_001)}), "too-large"),
        (zipped({"a.txt": "a"}, zipfile.ZIP_BZIP2), "compression"),
        (zipped({"folder/": "", ".hidden": "a"}), "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_archive_with_nothing_readable_is_refused_by_its_cause(data, why):
    with pytest.raises(Invalid) as refused:
        unpack(data)
    assert refused.value.causes[0].message.key == f"bad-archive.{why}"


def test_a_fault_in_one_file_costs_only_that_file():
    data = encrypted(zipped({"1.txt": "a", "2.pdf": bytes(1_000_001), "3.zip": "PK", "4.txt": "a"}))
    assert [entry.fault for entry in unpack(data)] == ["encrypted", "too-large", "damaged", None]


def test_the_limits_hold_across_inner_archives_and_against_a_false_size():
    half = zipped({f"{number}.txt": "" for number in range(50)}, zipfile.ZIP_STORED)
    with pytest.raises(TooLarge, match="zip-files"):
        unpack(zipped({"a.zip": half, "b.zip": half}))
    with pytest.raises(TooLarge, match="zip-unpacked"):
        unpack(with_first_entry(ONE, 24, (5_000_001).to_bytes(4, "little")))
    understated = with_first_entry(zipped({"1.txt": bytes(3_000_000), "2.txt": "a"}), 24, (10).to_bytes(4, "little"))
    assert [entry.fault for entry in unpack(understated)] == ["damaged", None]


@given(st.lists(st.tuples(st.integers(0, len(ONE) - 1), st.integers(0, 255)), min_size=1, max_size=4))
def test_a_corrupted_archive_is_refused_or_gives_the_true_content(changes):
    data = bytearray(ONE)
    for at, value in changes:
        data[at] = value
    with suppress(Refusal):
        assert all(entry.fault or entry.content == b"(a|b)*a" for entry in unpack(bytes(data)))


@pytest.mark.parametrize(
    ("paths", "students"),
    [
        (
            ["Ana Díaz_4021_assignsubmission_file_/e.jff", "Ben Ito_77_assignsubmission_file/e.jff"],
            ["Ana Díaz", "Ben Ito"],
        ),
        (["hw/Ana Díaz_4021_assignsubmission_file_my_1_2_e.jff"], ["Ana Díaz"]),
        (["diazana_301_9001_e.jff", "itoben_LATE_302_9002_e-1.jff"], ["diazana", "itoben"]),
        (["hw/ana.diaz.txt", "hw/ben.txt"], ["ana.diaz", "ben"]),
        (["all/hw/ana/1.txt", "all/hw/ana/2.txt", "all/hw/ben/x/1.txt"], ["ana", "ana", "ben"]),
    ],
)
def test_the_student_is_told_from_the_layout(paths, students):
    assert [file.origin.student for file in read_archive(zipped(dict.fromkeys(paths, "a")))] == students


def test_text_typed_into_an_lms_comes_out_of_its_web_page():
    moodle = (
        "<!DOCTYPE html><html><body><p>S -&gt; aSb</p>\n<p>S&nbsp;-&gt;\n&epsilon;</p><![if x]><![ y]></body></html>"
    )
    canvas = "<html><head><title>HW: Ben</title></head><body><h1>HW: Ben</h1><div>(a|b)<sup>+</sup></div></body></html>"
    files = {"Ana_1_assignsubmission_onlinetext/onlinetext.html": moodle, "itoben_LATE_2_text.html": canvas}
    assert [(file.entry.content.decode(), file.origin.late) for file in read_archive(zipped(files))] == [
        ("S -> aSb\nS -> ε", False),
        ("(a|b)^{+}", True),
    ]
