"""The package, installed as users install it: in an empty environment, away from the checkout."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from grader.bank import bundled
from tests.service.classroom import ok
from tests.service.sites import Site

ROOT = Path(__file__).parents[2]

pytestmark = pytest.mark.packaging


def wheel(folder):
    subprocess.run([sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


def git_url(_):
    return f"git+{ROOT.as_uri()}"


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """Of an environment that is empty at first. The second install finds the dependencies that the first brought."""
    folder = tmp_path_factory.mktemp("venv")
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    return folder / "bin"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_package_serves_and_grades(source, programs, tmp_path):
    """`PIP` may name another installer, as for `make`."""
    subprocess.run([programs / "pip", "uninstall", "-qqy", "automata-grader"], check=True, cwd=tmp_path)
    pip, env = os.environ.get("PIP", "").split() or [programs / "pip"], {"VIRTUAL_ENV": str(programs.parent)}
    pins = ["--no-compile", "--constraint", ROOT / "requirements" / "run.txt"]
    subprocess.run([*pip, "install", "-q", *pins, source(tmp_path)], check=True, cwd=tmp_path, env=os.environ | env)
    site = Site(tmp_path, programs)
    try:
        assert str(programs.parent) in site.run("python", "-c", "import grader; print(grader.__file__)").stdout
        server = site.serve("--demo", "--workers", "1")
        student = site.client((tmp_path / "data" / "demo-student.token").read_text().strip())
        assert len(ok(student.get("/courses/demo/problems?limit=500"))["items"]) == len(bundled.files()) >= 20
        answer = {"answer": "S -> Sab | Sba | bSa | aSb | ε"}
        accepted = ok(student.post("/courses/demo/problems/equal-counts/submissions", json=answer), 202)
        result = ok(student.get(f"/submissions/{accepted['id']}?wait=60"))["result"]
        assert result["counterexamples"][0]["word"] == "abbbaa"
        assert [student.get(site.url + path).status_code for path in ("/docs", "/static/web/reference.css")] == [
            200,
            200,
        ]
        assert server.stop() == 0
    finally:
        site.close()
