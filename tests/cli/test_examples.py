import re
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

from grader.cli.main import app

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("page", ["jflap.md", "composite.md"])
def test_the_commands_on_a_page_print_what_it_shows(page, tmp_path, monkeypatch):
    text = (DOCS / page).read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    for name, content in re.findall(r"```text (\S+)\n(.*?)```", text, re.DOTALL):
        Path(name).write_text(content, "utf-8")
    sessions = "".join(re.findall(r"```console\n(.*?)```", text, re.DOTALL))
    commands = [entry.split("\n", 1) for entry in sessions.split("$ grader ")[1:]]
    assert commands
    for command, printed in commands:
        result = CliRunner().invoke(app, shlex.split(command))
        assert (command, result.exit_code, result.stdout) == (command, 0, printed)
