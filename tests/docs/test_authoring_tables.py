"""The sets and functions in the tables of the authoring page."""

import re
from pathlib import Path

import pytest

import grader
from grader.grading.verify import load_verified
from grader.theory.budget import Budget
from grader.theory.slices.compare import Reference

PAGE = (Path(__file__).parents[2] / "docs/authoring.md").read_text("utf-8")


def rows(header):
    tables = re.findall(rf"^\| {re.escape(header)} \|\n.*\n((?:\|.*\n)+)", PAGE, re.MULTILINE)
    assert tables
    cells = (re.split(r"(?<!\\)\|", line)[1:-1] for table in tables for line in table.splitlines())
    return [[cell.strip().strip("`").replace("\\|", "|") for cell in row] for row in cells]


def alphabet(*words):
    symbols = set("".join(words)) - {"ε", "_"}
    return sorted(symbols | ({"a", "b"} if symbols & {"a", "b"} else set()))


@pytest.mark.parametrize(("text", "member", "stranger"), [row[1:] for row in rows("form | example | in | out")])
def test_a_set_has_the_word_shown_in_it_and_lacks_the_other(text, member, stranger):
    language = grader.read(text, "set", alphabet=alphabet(member, stranger))
    assert (language.run(member).outcome, language.run(stranger).outcome) == ("accept", "reject")


@pytest.mark.parametrize(("text", "word", "output"), [row[1:] for row in rows("form | example | input | output")])
def test_a_function_gives_the_output_shown(text, word, output):
    symbols = ["0", "1"] if word[0] == "1" else ["a", "b"]
    fields = {"kind": "function", "alphabet": symbols, "answer": "tm", "effort": 0.1, "reference": text}
    assert load_verified(fields | {"examples": {"outputs": {word: output}}})
    with pytest.raises(grader.ProblemError, match="but the examples say"):
        load_verified(fields | {"examples": {"outputs": {word: "x"}}})


@pytest.mark.parametrize(("refused", "fixed"), [row[::2] for row in rows("refused | why | write")])
def test_an_unbounded_set_is_refused_and_its_fix_is_read(refused, fixed):
    with pytest.raises(grader.NotationError):
        grader.read(refused, "set", alphabet="ab")
    assert grader.read(fixed, "set", alphabet="ab").model == "set"


@pytest.mark.parametrize(("text", "depth"), [row[2:] for row in rows("shape | method | example | length reached")])
def test_a_set_is_compared_as_deeply_as_stated(text, depth):
    symbols = ("0", "1", "#") if "{0,1}" in text else ("a", "b", "c") if "c" in text else ("a", "b")
    language = grader.read(text, "set", alphabet=symbols).reading.value
    if depth == "all":
        assert language.to_dfa(symbols, Budget(400_000)) is not None
    else:
        slices = Reference(language.slices(symbols), Budget(400_000))
        assert max(length for length in range(201) if slices.at(length) is not None) == int(depth)
