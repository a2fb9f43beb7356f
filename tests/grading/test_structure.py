"""The counts that are made before parsing, held against what the parsers make of the same text."""

import json
import tomllib

import pytest
import tomlkit
from hypothesis import given
from hypothesis import strategies as st

from grader.grading.errors import ProblemError
from grader.grading.loading import parse_fields, parse_problem
from grader.grading.validation.structure import json_excess, toml_excess

TEXTS = st.text("[]{},=.#\"'\\\n a∀", max_size=8)
SIZES = {"min_size": 1, "max_size": 3}
VALUES = st.recursive(
    TEXTS | st.integers(), lambda inner: st.lists(inner, **SIZES) | st.dictionaries(TEXTS, inner, **SIZES), max_leaves=6
)


def values_in(value):
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return sum(1 + values_in(each) for each in inner)


@given(st.dictionaries(TEXTS, VALUES, **SIZES), st.booleans())
def test_json_is_counted_as_it_is_parsed(value, ensure_ascii):
    data, count = json.dumps(value, ensure_ascii=ensure_ascii).encode(), values_in(value)
    assert (json_excess(data, count), json_excess(data, count - 1)) == (None, "values")


@given(st.lists(st.tuples(TEXTS, st.sampled_from(["'", '"', "'''", '"""'])), max_size=4))
def test_no_string_of_toml_is_counted_or_hides_what_follows_it(strings):
    lines = []
    for text, quote in strings:
        for line in (f"k{len(lines)} = {quote}{text}{quote}", f"k{len(lines)} = {tomlkit.string(text).as_string()}"):
            try:
                tomllib.loads(line)
            except tomllib.TOMLDecodeError:
                continue
            if not tomlkit.parse(line).item(f"k{len(lines)}").trivia.comment:
                lines.append(line + "\n")
                break
    text = "".join(lines)
    assert toml_excess(text, len(lines)) is None
    assert toml_excess(text + "a." * 32 + "a = 1", 1000) == "depth"


@pytest.mark.parametrize(
    ("text", "syntax", "key"),
    [
        ("a." * 12_000 + "a = 1", "toml", "problem-syntax.depth"),
        ("[" + '"a" . ' * 12_000 + "a]", "toml", "problem-syntax.depth"),
        ("x = {" + "a." * 12_000 + "a = 1}", "toml", "problem-syntax.depth"),
        ("x = " + "[" * 33 + "]" * 33, "toml", "problem-syntax.depth"),
        ("".join(f"[t{n}]\n" for n in range(20_001)), "toml", "problem-too-large.values"),
        ("x = 1." + "1" * 1001, "toml", "problem-syntax.extreme"),
        ("#\n" * 20_001, "toml", "problem-too-large.values"),
        ('{"x": [' + "[]," * 20_000 + "0]}", "json", "problem-too-large.values"),
    ],
    ids=lambda value: value[:12],
)
def test_a_problem_past_a_limit_is_refused(text, syntax, key):
    with pytest.raises(ProblemError) as refused:
        parse_fields(text, syntax)
    assert [cause.message.key for cause in refused.value.causes] == [key]


def test_a_problem_with_too_many_places_for_values_is_refused():
    fields = {"alphabet": ["a"], "answer": "regex", "parameters": {"n": {"type": "number", "min": 1, "max": 3}}}
    fields |= {"reference": {"model": "regex", "text": "a^{{n}}"}}
    assert parse_problem(fields | {"statement": "{{n}}" * 9_999}).has_variants
    with pytest.raises(ProblemError) as refused:
        parse_problem(fields | {"statement": "{{n}}" * 10_000})
    assert [cause.message.key for cause in refused.value.causes] == ["problem-template.many-places"]
