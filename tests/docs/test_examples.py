"""The problems and the Python in the docs, run as they stand."""

import json
import re
from pathlib import Path

import pytest

from grader.grading.grade import grade
from grader.grading.spec import ProblemSpec
from grader.grading.verify import load_verified
from tests.problems import ANBN, problem

ROOT = Path(__file__).parents[2]


def blocks(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.DOTALL | re.MULTILINE)
    assert found
    return found


@pytest.mark.parametrize("text", blocks("docs/authoring.md", "toml"), ids=lambda text: text[:30])
def test_each_problem_on_the_authoring_page_holds(text, tmp_path):
    (tmp_path / "problem.toml").write_text(text, "utf-8")
    loaded = load_verified(tmp_path / "problem.toml")
    assert grade(loaded, loaded.solutions[0].text).verdict == "correct"


def test_the_authoring_page_names_every_field():
    page = (ROOT / "docs/authoring.md").read_text("utf-8")
    assert [name for name in ProblemSpec.model_fields if not re.search(rf"`\[*{name}\]*`", page)] == []


def test_the_python_example_runs():
    scope = {}
    exec(blocks("docs/offline.md", "python")[0], scope)
    assert scope["result"].to_dict()["messages"][0]["text"].startswith("Tu gramática")


def test_the_result_shown_is_a_real_one():
    shown = json.loads(blocks("docs/grading.md", "json")[0])
    real = grade(problem("cfg", "cfg", ANBN), shown["understood"]).to_dict()
    assert real | {"messages": real["messages"][:1]} == shown


def test_every_link_between_pages_leads_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    links = [
        (page, link) for page in pages for link in re.findall(r"\]\((?!http)([\w./-]+)[)#]", page.read_text("utf-8"))
    ]
    assert len(links) > 10
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []
