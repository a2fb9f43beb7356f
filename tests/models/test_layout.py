"""What is known of a model stays in `grader/models`, so that a new model touches few files."""

import ast
import re
import subprocess
import sys
from pathlib import Path
from typing import get_args

import pytest

import grader
from grader.grading.limits import LIMITS
from grader.grading.requirements import REQUIREMENTS
from grader.models.info import INFO
from grader.models.lookup import model_named, model_of
from grader.notation.conventions import CHOICES
from grader.notation.machines.syntax import SYNTAX
from grader.notation.parsed import MODELS, Value

ROOT = Path(grader.__file__).parent.parent
SOURCES = {
    path.relative_to(ROOT).as_posix(): path.read_text()
    for package in ("grader", "workers")
    for path in (ROOT / package).rglob("*")
    if path.suffix in (".py", ".js", ".html", ".css")
}

MAY_KNOW_MODELS = (
    "grader/theory/",
    "grader/notation/",
    "grader/models/",
    "grader/grading/kinds/",  # An exercise is about particular models.
    "grader/grading/variants/automata.py",  # It draws random automata and expressions.
    "grader/grading/compare/compare.py",  # It chooses a method for a pair of models.
)
MAY_NAME_MODELS = (
    *MAY_KNOW_MODELS,
    # The types of a variant's parameters, of which four are called after what they draw.
    "grader/grading/parameters.py",
    "grader/grading/variants/drawing.py",
)
NAMES = set(MODELS) - {"function"}  # That is also a kind of problem.
CLASSES = {each.__name__ for each in get_args(Value)} | {"Value", "AnyMachine", "BasicMachine", "Regex", "Transducer"}


def names_in(nodes):
    return [node for node in nodes if isinstance(node, ast.Constant) and node.value in NAMES]


def lines_that_name_models(text):
    """Those with a list of models' names, or a comparison with one."""
    for node in ast.walk(ast.parse(text)):
        listed = getattr(node, "elts", None) or getattr(node, "keys", ())
        compared = [node.left, *node.comparators] if isinstance(node, ast.Compare) else ()
        if len(names_in(listed)) > 1 or names_in(compared):
            yield node.lineno


def lines_that_test_classes(text):
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Call) and ast.unparse(node.func) in ("isinstance", "issubclass"):
            tested = node.args[1]
        elif isinstance(node, ast.MatchClass):
            tested = node.cls
        else:
            continue
        words = re.findall(r"\w+", ast.unparse(tested))
        if any(word in CLASSES or word.endswith(("Semantics", "FiniteOutputs")) for word in words):
            yield node.lineno


@pytest.mark.parametrize(
    ("search", "allowed"), [(lines_that_name_models, MAY_NAME_MODELS), (lines_that_test_classes, MAY_KNOW_MODELS)]
)
def test_other_packages_ask_about_models_and_do_not_know_them(search, allowed):
    others = {path: text for path, text in SOURCES.items() if path.endswith(".py") and not path.startswith(allowed)}
    assert len(others) > 200
    assert [f"{path}:{line}" for path, text in others.items() for line in search(text)] == []


def test_those_searches_find_what_they_look_for():
    assert list(lines_that_name_models('a = ("pda", "tm")\nb = x == "dfa"\nc = {"nfa": 1, "cfg": 2}')) == [1, 2, 3]
    text = "isinstance(a, int | Pda)\nisinstance(a, x.StoreSemantics)\nmatch a:\n case Grammar(): pass"
    assert sorted(lines_that_test_classes(text)) == [1, 2, 4]


def test_the_two_stack_machine_is_named_in_few_files():
    naming = [path for path, text in SOURCES.items() if re.search(r"(?i)two[-_ ]?stack|2pda", text)]
    assert "grader/models/info.py" in naming
    assert len(naming) <= 8, naming


@pytest.mark.parametrize("name", MODELS)
def test_the_facts_of_a_model_agree_with_its_module(name):
    info, model = INFO[name], model_named(name)
    assert (info.transitions is None) == (model.machine is None) == (name not in SYNTAX)
    assert {*info.requirements} <= {*REQUIREMENTS}
    assert {*info.limits} <= {*LIMITS}
    assert {*info.conventions} <= {*CHOICES}
    sample = grader.read(info.sample.replace("@", "a"), name, alphabet="ab")
    assert model_of(sample.reading.value) is model
    assert grader.read(sample.understood, name, alphabet="ab").reading.value == sample.reading.value


def test_reading_a_regular_expression_loads_no_other_model():
    script = "import sys, grader; grader.read('ab*', 'regex'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    modules = {f"grader.models.{info.module}" for info in INFO.values()} | {"grader.notation.machines.reader"}
    assert modules.intersection(loaded) == {"grader.models.regex"}
