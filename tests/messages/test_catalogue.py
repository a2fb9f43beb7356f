import ast
import re
from pathlib import Path
from string import Formatter

import grader
from grader.messages import LANGUAGES, Message, catalogue

ROOT = Path(grader.__file__).parent.parent
SOURCES = [ast.parse(path.read_text("utf-8")) for top in ("grader", "workers") for path in (ROOT / top).rglob("*.py")]


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def test_every_text_is_in_both_languages_with_the_same_parameters():
    uneven = [
        key for key, entry in catalogue().items() if len({frozenset(placeholders(entry[x])) for x in LANGUAGES}) > 1
    ]
    assert uneven == ["feedback"]


def test_every_message_made_in_the_source_has_a_text_and_all_its_parameters():
    calls = [
        node
        for tree in SOURCES
        for node in ast.walk(tree)
        if isinstance(node, ast.Call)
        and ast.unparse(node.func) == "Message.of"
        and isinstance(node.args[0], ast.Constant)
    ]
    assert len(calls) > 100
    assert {call.args[0].value for call in calls} - catalogue().keys() == set()
    lacking = [
        call.args[0].value
        for call in calls
        if None not in (given := {keyword.arg for keyword in call.keywords})
        and not placeholders(catalogue()[call.args[0].value]["en"]) <= given
    ]
    assert lacking == []


def test_a_key_is_a_code_with_an_optional_variant():
    assert [key for key in catalogue() if not re.fullmatch(r"[a-z0-9-]+(\.[\w.-]+)?", key)] == []


def test_parameters_are_shown_in_the_readers_language():
    message = Message.of("model-not-allowed", model="{x}", allowed=["dfa", "nfa", "regex"])
    assert message.text() == (
        "This problem does not take “{x}”. It asks for a DFA, an NFA, or a regular expression (dfa, nfa, regex)."
    )
    assert "un AFD, un AFND o una expresión regular" in message.text("es")
    assert message.text("fr") == message.text("en")


def test_numbers_are_grouped_as_the_language_does_and_a_huge_one_keeps_every_digit():
    def shown(most, lang):
        return re.search(r"\d[\d.,]*\d", Message.of("bad-roster.too-large", most=most).text(lang))[0]

    assert (shown(12345, "en"), shown(12345, "es")) == ("12,345", "12.345")
    assert shown(10**30 + 1, "en") == "1" + ",000" * 9 + ",001"
