"""Runs every example of docs/notation.md, and holds its tables against the code."""

import re
from pathlib import Path

import pytest

import grader
from grader.notation import limits
from grader.notation.conventions import CHOICES, DIALECTS
from grader.notation.lexicon import header

PAGE = (Path(__file__).parents[2] / "docs" / "notation.md").read_text("utf-8")
BLOCKS = re.findall(r"^```text (.*)\n((?:.*\n)+?)```\n\n(.*)", PAGE, re.MULTILINE)


def codes(text):
    return re.findall(r"`([^`]+)`", text)


def table(first_head):
    """The rows of the table with that first head, as lists of cells."""
    rows = re.search(rf"^\| {first_head} \|.*\n.*\n((?:\|.*\n)+)", PAGE, re.MULTILINE)[1].splitlines()
    return [[cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", row)[1:-1]] for row in rows]


def understood(text, model, alphabet="ab"):
    return grader.read(text, model, alphabet=list(alphabet)).understood


def test_no_example_is_left_out():
    assert 2 * len(BLOCKS) == PAGE.count("```")


@pytest.mark.parametrize(("info", "text", "claim"), BLOCKS, ids=[block[0] for block in BLOCKS])
def test_an_example_does_what_the_page_says(info, text, claim):
    settings = dict(setting.split("=") for setting in info.split())
    thing = grader.read(text, dialect=settings.get("dialect"), alphabet=settings.get("alphabet", "a,b").split(","))
    assert (thing.model, thing.messages) == (settings["model"], ())
    if claim.startswith("Gives"):
        pairs = re.findall(r"`([^`]+)` for `([^`]+)`", claim)
        assert pairs
        assert [(thing.run(word).output or "ε", word) for _, word in pairs] == pairs
        assert {thing.run(word).outcome for _, word in pairs} == {"accept"}
    else:
        accepted, rejected = map(codes, re.fullmatch(r"Accepts (.*)\. Rejects (.*)\.", claim).groups())
        assert {thing.run(word).outcome for word in accepted} == {"accept"}
        assert {thing.run(word).outcome for word in rejected} == {"reject"}


@pytest.mark.parametrize(
    ("model", "row"), [(model, row) for model, head in (("regex", "regex"), ("cfg", "grammar")) for row in table(head)]
)
def test_a_row_is_understood_as_the_page_says(model, row):
    text, alphabet, meaning = row[0].strip("`"), row[1].strip("`").split() or "ab", row[2]
    if meaning == "not read":
        with pytest.raises(grader.NotationError):
            understood(text, model, alphabet)
    else:
        assert understood(text, model, alphabet) == meaning.strip("`")


USES = {
    "the empty word": ("a|{}", "regex", "a|ε"),
    "the empty set": ("a|{}", "regex", "a|∅"),
    "an arrow": ("S {} a", "cfg", "S -> a"),
    "a star": ("a{}", "regex", "a*"),
    "a power": ("a{}", "regex", "a^3"),
    "a subscript": ("q0 -> a{}", "cfg", "<q0> -> a <q0>"),
}


@pytest.mark.parametrize(("what", "spelling"), [(row[0], code) for row in table("for") for code in codes(row[1])])
def test_each_spelling_is_read(what, spelling):
    template, model, meaning = USES[what]
    assert understood(template.format(spelling), model) == meaning


def test_each_header_word_is_read():
    for first, others, _ in table("header"):
        kind = first.strip("`:")
        assert {header(f"{word} = x").kind for word in (kind, *codes(others))} == {kind}


def test_every_convention_is_listed_with_its_values_in_order():
    listed = {row[0].strip("`"): codes(row[1]) for row in table("setting")}
    assert list(listed) == list(CHOICES)
    for setting, choices in CHOICES.items():
        assert tuple(value for value in listed[setting] if value in choices) == choices


def test_every_dialect_is_listed_with_its_settings():
    listed = {row[0].strip("`"): dict(code.split("=") for code in codes(row[1])) for row in table("dialect")}
    assert {"default": {}, **listed} == DIALECTS


def test_the_limits_are_those_of_the_code():
    numbers = [[int(n.replace(",", "")) for n in re.findall(r"[0-9][0-9,]*", row[1])] for row in table("of")]
    assert numbers == [
        [limits.MAX_ANSWER_BYTES, limits.MAX_LINES, limits.MAX_NAME],
        [limits.MAX_DEPTH, limits.MAX_REGEX_LETTERS, limits.MAX_REGEX_OPERATORS],
        [limits.MAX_RULES, limits.MAX_GRAMMAR_SYMBOLS],
        [limits.MAX_STATES, limits.MAX_TRANSITIONS, limits.MAX_TAPES, limits.MAX_SYMBOLS],
    ]
