import json
from io import BytesIO
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZipFile

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from grader.bank import archive, bundled, form
from grader.bank.source import is_plain, to_toml
from grader.grading.loading import parse_fields, parse_problem
from grader.notation.conventions import CHOICES
from grader.service.errors import Invalid, TooLarge
from grader.service.settings import Settings
from tests.service.classroom import ENDS_IN_A

TEXTS = st.text("ab '\"\\\n\r\t$#é“\xa0\ufeff\x7f\u2028", max_size=8)


def zipped(files, method=ZIP_DEFLATED):
    buffer = BytesIO()
    with ZipFile(buffer, "w", method) as packed:
        for name, text in files.items():
            packed.writestr(name, text)
    return buffer.getvalue()


def naming(file):
    return json.dumps({"alphabet": ["a"], "answer": "regex", "reference": {"model": "regex", "file": file}})


def read(content):
    return {
        entry.name: entry for entry in archive.read_upload([("bank.zip", content)], None, Settings(max_zip_files=5_000))
    }


def keys(entry):
    return [cause.message.key for cause in entry.causes]


@given(TEXTS, TEXTS)
@example("\n'''\\", "''")
@example("\na'", "\\'")
@example("'\n''", "\\''")
def test_any_text_comes_back_from_toml_as_it_was(key, text):
    fields = {"examples": {"outputs": {key: text}}, "solutions": [{"text": text}], "tags": [text], "title": text}
    assert parse_fields(to_toml(fields).encode(), "toml") == fields


def test_mathematics_is_written_as_it_is_typed():
    assert to_toml({"a": "$\\beta$", "b": "x\n\\y\n"}) == "a = '$\\beta$'\nb = '''\nx\n\\y\n'''\n"


def test_what_json_cannot_hold_is_not_plain():
    unfit = ("a = 2020-01-01", "a = nan", "a = [[[[[[[1]]]]]]]")
    assert [is_plain(parse_fields(text, "toml")) for text in (*unfit, "a = [{b = 1}]")] == [False] * 3 + [True]


def test_an_export_reads_back_as_the_same_problems_under_any_dialect():
    problems = {slug: bundled.problem(slug) for slug in bundled.files()}
    problems["Contains-ABA"] = parse_problem(ENDS_IN_A | {"conventions": {"pda_start_stack": None}}, dialect="jflap")
    entries = archive.read_upload([("all.zip", archive.write_zip(problems, {}))], "navarro", Settings())
    assert {entry.slug: entry.unpacked()[0].digest for entry in entries} == {s: p.digest for s, p in problems.items()}
    assert len({entry.name.lower() for entry in entries}) == len(problems)


def test_a_problem_names_files_of_its_own_folder_and_no_others():
    files = {
        "one/keys/key.txt": "a*",
        "one/Práctica 1.json": naming(".\\keys\\key.txt"),
        "two/up.json": naming("../one/keys/key.txt"),
        "two/round.json": naming("x/../../one/keys/key.txt"),
        "two/rooted.json": naming("/one/keys/key.txt"),
        "two/lost.json": naming("keys/key.txt"),
        "notes.md": "",
        "__MACOSX/one/._a.toml": "",
    }
    entries = read(zipped(files))
    good = entries.pop("one/Práctica 1.json")
    assert (good.slug, good.unpacked()[0].reference.text) == ("Practica-1", "a*")
    assert {name: keys(entry) for name, entry in entries.items()} == {
        "two/up.json": ["problem-file.outside"],
        "two/round.json": ["problem-file.outside"],
        "two/rooted.json": ["problem-file.outside"],
        "two/lost.json": ["problem-file.missing"],
        "notes.md": ["bank-file.unused"],
    }


def test_a_damaged_or_oversized_file_is_named_and_spares_the_rest():
    good = json.dumps(ENDS_IN_A)
    assert keys(read(zipped({"a.json": good})[:-30])["bank.zip"]) == ["bank-file.not-a-zip"]
    assert keys(read(zipped({"a.json": good}, ZIP_BZIP2))["a.json"]) == ["bank-file.damaged"]
    entries = read(zipped({"big.toml": " " * 30_000_000, "a.json": good}))
    assert (keys(entries["big.toml"]), keys(entries["a.json"])) == (["problem-too-large"], [])


@given(st.integers(0, 10**6), st.integers(1, 255))
def test_a_zip_with_any_one_byte_changed_gets_a_report_or_a_refusal(place, change):
    content = bytearray(zipped({"a.json": naming("k"), "k": "a*"}))
    content[place % len(content)] ^= change
    try:
        entries = read(bytes(content)).values()
    except Invalid as refused:
        assert refused.causes[0].message.key == "bank-file.none"
    else:
        assert all(entry.causes or entry.unpacked()[0].reference.text == "a*" for entry in entries)


@pytest.mark.parametrize(
    ("files", "limit"),
    [
        ({f"{n}.toml": "" for n in range(1001)}, "problems"),
        ({f"{n}.txt": "" for n in range(5001)}, "entries"),
        ({"k": "a" * 1_900_000} | {f"{n}.json": naming("k") for n in range(11)}, "bytes"),
    ],
)
def test_an_upload_past_a_limit_is_refused_whole(files, limit):
    with pytest.raises(TooLarge, match=f"import-{limit}"):
        read(zipped(files))


def test_the_form_offers_every_convention():
    assert form.vocabulary(None)["conventions"].keys() == CHOICES.keys() - {"end_of_input"}  # of exercises alone
