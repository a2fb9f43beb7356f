"""The examples of docs/more-machines.md, as they stand, and `grader convert` on them."""

import re
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

import grader
from grader.cli.main import app
from grader.grading.grade import grade
from grader.grading.verify import load_verified
from tests.models.drawn import NAMED_MODELS

PAGE = (Path(__file__).parents[2] / "docs/more-machines.md").read_text("utf-8")
EXAMPLES = re.findall(r"^```text\n(model: (\S+)\n.*?)^```\n\n```console\n\$ grader (.*?)\n(.*?)^```", PAGE, re.S | re.M)
TEXTS = {model: text for text, model, _, _ in EXAMPLES}
LABELS = {"two-way": "⊣, L", "fst": "ab / x", "two-stack": "b, A, ε → ε, B", "queue": "$ → ε", "enumerator": "□ → a, R"}


def invoke(tmp_path, text, command):
    (tmp_path / "example.txt").write_text(text, "utf-8")
    return CliRunner().invoke(app, [str(tmp_path / w) if w == "example.txt" else w for w in shlex.split(command)])


@pytest.mark.parametrize(("text", "model", "command", "printed"), EXAMPLES, ids=[each[1] for each in EXAMPLES])
def test_each_example_runs_as_shown(tmp_path, text, model, command, printed):
    result = invoke(tmp_path, text, command)
    assert (result.exit_code, result.stdout) == (0, printed)


def test_the_problem_shown_holds(tmp_path):
    (tmp_path / "problem.toml").write_text(re.search(r"```toml\n(.*?)```", PAGE, re.S)[1], "utf-8")
    result = grade(load_verified(tmp_path / "problem.toml"), TEXTS["two-way"])
    assert (result.verdict, result.certainty) == ("correct", "proved")


@pytest.mark.parametrize("model", NAMED_MODELS)
def test_a_format_holds_the_model_or_says_that_it_cannot(tmp_path, model):
    results = {
        to: invoke(tmp_path, TEXTS[model], f"convert example.txt --to {to}") for to in ("text", "dot", "tikz", "jff")
    }
    assert grader.read(results["text"].stdout).reading.value == grader.read(TEXTS[model]).reading.value
    assert results["jff"].exit_code == 2 and "A JFLAP file cannot hold" in results["jff"].stderr
    if model == "function-grammar":
        assert results["dot"].exit_code == 2 and "Only machines have diagrams" in results["dot"].stderr
    else:
        assert LABELS[model] in results["dot"].stdout and "tikzpicture" in results["tikz"].stdout
