import json

import pytest
from typer.testing import CliRunner

from grader.cli.main import app
from tests.notation.jflap.files import machine

ENDS_IN_B = "start: p\naccept: q\np a -> p\np b -> q\nq a -> p\nq b -> q\n"


@pytest.fixture
def run(tmp_path):
    def run(text, *arguments):
        (tmp_path / "answer").write_text(text, "utf-8")
        return CliRunner().invoke(app, ["run", str(tmp_path / "answer"), *arguments])

    return run


def test_each_word_gets_a_line(run):
    result = run(ENDS_IN_B, "ab", "", "ε", "bc")
    assert (result.exit_code, result.stdout) == (0, "ab: accept\nε: reject\nε: reject\nbc: reject\n")


def test_an_output_is_shown_in_the_language_asked_for(run):
    assert run("m: C ; -> n\nn: S_L", "xy", "--lang", "es").stdout == "xy: acepta, salida xyxy\n"


def test_json_has_one_result_a_line_and_notes_stay_out_of_it(run):
    result = run(machine("fa", (0, 1, "a,b")), "a", "a,b", "--json")
    results = [json.loads(line) for line in result.stdout.splitlines()]
    assert [(found["word"], found["outcome"]) for found in results] == [("a", "reject"), ("a,b", "accept")]
    assert "one transition for each symbol" in result.stderr


def test_a_trace_shows_each_step(run):
    assert [line.split()[1] for line in run(ENDS_IN_B, "ab", "--trace").stdout.splitlines()] == ["accept", *"ppq"]


def test_a_convention_says_how_a_jflap_pda_accepts(run):
    pda = machine("pda", (0, 0, "a", "Z", ""), final=())
    assert run(pda, "a").stdout == "a: reject\n"
    assert run(pda, "a", "--convention", "pda_accept=empty").stdout == "a: accept\n"


@pytest.mark.parametrize("alphabet", ["id,x", "id x", "id, x", "{id, x}", "id x ,"])
def test_an_alphabet_is_parted_by_commas_or_spaces(run, alphabet):
    assert run("(id)*x", "ididx", "--alphabet", alphabet).stdout == "ididx: accept\n"


@pytest.mark.parametrize(
    ("text", "arguments", "cause"),
    [
        (ENDS_IN_B, ["ab", "abc", "--alphabet", "ab"], "“c”"),
        (ENDS_IN_B, ["a", "--dialect", "knuth"], "knuth"),
        (ENDS_IN_B, ["a", "--model", "petri"], "petri"),
        (ENDS_IN_B, ["a", "--convention", "empty"], "NAME=VALUE"),
        (ENDS_IN_B, ["a", "--alphabet", " "], "no symbols"),
        (machine("fa")[:-9], ["a"], "cut short"),
    ],
)
def test_bad_input_exits_2_with_its_cause(run, text, arguments, cause):
    result = run(text, *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
