"""The same answers give the same bytes, whatever the hash seed and whatever the process has done before."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from grader.grading.kinds.base.kind import kind_names
from grader.notation.parsed import MODELS

pytestmark = pytest.mark.thorough


def start(part, mode, seed):
    command, environment = [sys.executable, "-m", "tests.grading.replay", part, mode], {"PYTHONHASHSEED": seed}
    return subprocess.Popen(
        command, env=os.environ | environment, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE
    )


@pytest.mark.parametrize(
    ("part", "field", "covered"),
    [("references", "model", set(MODELS) - {"set", "function"}), ("exercises", "kind", set(kind_names()))],
)
def test_a_fresh_process_and_a_busy_one_that_has_graded_others_agree_byte_for_byte(part, field, covered):
    processes = start(part, "fresh", "1"), start(part, "seasoned", "2")
    fresh, seasoned = (process.communicate()[0].decode() for process in processes)
    assert [name for name in covered if f'"{field}": "{name}"' not in fresh] == []
    assert '"verdict": "incorrect"' in fresh
    assert '"verdict": "error"' not in fresh
    assert fresh.splitlines() == seasoned.splitlines()
