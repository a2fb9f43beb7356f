from pathlib import Path

import pytest
from typer.testing import CliRunner

import grader
from grader.cli.main import app
from tests.notation.jflap.files import machine

DRAWN = machine("fa", (0, 1, "a"), (1, 1, "b"))
APPENDS_B = "start: p\naccept: h\np a -> p a R\np _ -> h b R\n"


@pytest.fixture
def convert(tmp_path, monkeypatch):
    def convert(text, *arguments):
        Path("answer").write_text(text, "utf-8")
        return CliRunner().invoke(app, ["convert", "answer", *arguments])

    monkeypatch.chdir(tmp_path)
    return convert


@pytest.mark.parametrize("to", ["text", "jff"])
def test_what_is_written_reads_back_the_same(convert, to):
    result = convert(DRAWN, "--to", to)
    assert (result.exit_code, grader.read(result.stdout).reading) == (0, grader.read(DRAWN).reading)


@pytest.mark.parametrize(("to", "part"), [("jff", "<x>10.0</x>"), ("tikz", "at (10, 5)"), ("dot", "doublecircle")])
def test_a_drawing_goes_to_the_file_named(convert, to, part):
    assert convert(DRAWN, "--to", to, "-o", "out").stdout == ""
    assert part in Path("out").read_text("utf-8")


def test_a_function_leaves_its_output_where_jflap_looks(convert):
    assert grader.read(convert(APPENDS_B, "--to", "jff", "--function").stdout).run("aa").output == "aab"


def test_the_dialect_and_the_alphabet_decide_what_is_written(convert):
    assert ">aa*(a+b)<" in convert("a+Σ", "--to", "jff", "--dialect", "sipser", "--alphabet", "ab").stdout


@pytest.mark.parametrize(
    ("text", "arguments", "cause"),
    [
        ("S -> aS | b", ["--to", "dot", "-o", "out"], "Only machines"),
        ("{ a^n | n > 0 }", ["--to", "jff", "--alphabet", "a", "--lang", "es"], "no puede contener un conjunto"),
        (DRAWN, ["--to", "text", "-o", "answer"], "would be lost"),
        (DRAWN, ["--to", "text", "-o", "no/folder"], "cannot be written"),
        (DRAWN, ["--to", "png"], "png"),
    ],
)
def test_a_refusal_exits_2_and_writes_nothing(convert, text, arguments, cause):
    result = convert(text, *arguments)
    assert (result.exit_code, result.stdout, Path("out").exists()) == (2, "", False)
    assert cause in result.stderr
    assert Path("answer").read_text("utf-8") == text


def test_a_missing_file_is_named():
    result = CliRunner().invoke(app, ["convert", "nowhere.jff", "--to", "text"])
    assert (result.exit_code, "nowhere.jff" in result.stderr) == (2, True)
