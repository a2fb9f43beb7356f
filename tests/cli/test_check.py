import json

import pytest
from typer.testing import CliRunner

from grader.cli.main import app

PROBLEM = 'alphabet = ["a", "b"]\nanswer = "regex"\nreference = "(ab)*"\n'


@pytest.fixture
def call(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "class").mkdir()
    files = {"p.toml": PROBLEM, "class/1.txt": "ε|a(ba)*b", "class/2.txt": "(ab)^+", "class/.DS_Store": "\0"}
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
    return lambda line: CliRunner().invoke(app, line.split())


def test_a_correct_answer_exits_with_zero(call):
    done = call("check p.toml class/1.txt")
    assert (done.exit_code, done.output.splitlines()[0]) == (0, "class/1.txt: correct (proved)")


def test_a_folder_gives_one_json_result_a_line(call):
    done = call("check p.toml class --json --lang es")
    results = [json.loads(line) for line in done.stdout.splitlines()]
    assert done.exit_code == 1
    assert [(r["file"], r["verdict"]) for r in results] == [("class/1.txt", "correct"), ("class/2.txt", "incorrect")]
    assert results[1]["messages"][0]["text"].startswith("Tu expresión")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("check p.toml none.txt", "no file or folder"),
        ("check none.toml class", "cannot be read"),
        ("check class/1.txt class", "line 1"),
        ("check p.toml class --model tm", "does not take"),
        ("check p.toml", "ANSWER"),
        ("bank check class", "no .toml problems"),
    ],
)
def test_a_wrong_call_or_a_bad_problem_exits_with_two(call, line, cause):
    done = call(line)
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr


def test_a_bank_check_names_each_problem_that_does_not_hold(call, tmp_path):
    assert call("bank check .").output == "1 passed, 0 failed\n"
    (tmp_path / "class/bad.toml").write_text(PROBLEM + '[examples]\naccept = ["a"]')
    done = call("bank check .")
    assert done.exit_code == 1
    assert done.output.splitlines()[0].startswith("class/bad.toml: examples.accept: ")
    assert done.output.endswith("1 passed, 1 failed\n")


def test_a_large_bank_is_checked_in_parallel_and_reported_in_order(call, tmp_path):
    for number in range(10, 30):
        (tmp_path / f"class/{number}.toml").write_text(PROBLEM + '[examples]\naccept = ["a"]' * (number % 7 == 0))
    done = call("bank check class --lang es")
    assert [line.partition(":")[0] for line in done.output.splitlines()[:-1]] == [
        f"class/{n}.toml" for n in (14, 21, 28)
    ]
    assert done.exit_code == 1
