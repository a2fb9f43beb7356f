"""Every kind is documented and in the bank."""

import re
from pathlib import Path

import pytest

from grader.grading.exercise import exercise_of
from grader.grading.kinds.base.kind import kind_named, kind_names
from grader.grading.loading import read_problem
from grader.grading.variants.checking import fit_variant
from grader.grading.verify import load_verified

ROOT = Path(__file__).parents[3]
LINES = re.findall(r"^\| `([a-z0-9-]+)` \|(.*)\|$", (ROOT / "docs/kinds.md").read_text("utf-8"), re.MULTILINE)
ROWS = {name: re.split(r"(?<!\\)\|", cells) for name, cells in LINES}


@pytest.fixture(scope="module")
def bank():
    return [read_problem(path) for path in sorted(ROOT.glob("problem_bank/*/*.toml"))]


def test_the_table_lists_each_kind_once():
    assert sorted(name for name, _ in LINES) == sorted(("language", "function", *kind_names()))


def test_no_two_modules_have_one_name():
    stems = [path.stem for path in ROOT.glob("grader/grading/kinds/*/[a-z]*.py") if path.parent.name != "base"]
    assert len(stems) == len(kind_names())


@pytest.mark.parametrize("name", kind_names())
def test_a_kind_has_a_bank_problem_that_holds_and_a_true_row(name, bank):
    problems = [problem for problem in bank if problem.kind == name]
    assert problems
    assert all(text.en and text.es for problem in problems for text in (problem.title, problem.statement))
    loaded = load_verified(min(problems, key=lambda problem: problem.has_variants).source_mapping())
    form = exercise_of(fit_variant(loaded, 1)[1] if loaded.has_variants else loaded).form("es")
    _, givens, shape, _ = ROWS[name]
    assert form["shape"] in shape
    assert [key for key in kind_named(name).given if f"`{key}`" not in givens] == []


def test_the_problem_on_the_page_holds(tmp_path):
    text = re.search(r"^```toml\n(.*?)^```", (ROOT / "docs/kinds.md").read_text("utf-8"), re.DOTALL | re.MULTILINE)[1]
    (tmp_path / "problem.toml").write_text(text, "utf-8")
    assert load_verified(tmp_path / "problem.toml").solutions
