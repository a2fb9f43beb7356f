import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import grader
from grader.grading.loading import parse_problem
from grader.grading.spec import ProblemSpec
from grader.grading.student_view import student_view
from grader.grading.verify import load_verified, verify
from tests.problems import ANBN, mapping

TOML = """title = { en = "Pairs", es = "Años" }
alphabet = ["a", "b"]
answer = "cfg"

[reference]
model = "cfg"
text = "S -> aSb | eps"
"""


def causes(source):
    with pytest.raises(grader.ProblemError) as raised:
        load_verified(source)
    assert all(cause.text("es") for cause in raised.value.causes)
    return str(raised.value)


def written(folder, text, name="problem.toml"):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder / name


@pytest.mark.parametrize(
    "data",
    [
        TOML.replace("\n", "\r\n").encode("utf-8-sig"),
        TOML.replace("\n", "\r").encode(),
        TOML.encode("utf-16"),
        TOML.encode("cp1252"),
        TOML.replace(" = ", "\N{NO-BREAK SPACE}= ").encode(),
        TOML.replace("alphabet", "Alphabet").replace('"cfg"', '"CFG"').replace("[reference]", "[REFERENCE]").encode(),
    ],
    ids=["windows", "mac", "utf-16", "cp1252", "no-break", "case"],
)
def test_a_problem_file_is_the_same_however_it_was_saved(tmp_path, data):
    clean = load_verified(written(tmp_path, TOML, "clean.toml"))
    assert load_verified(written(tmp_path, data)).digest == clean.digest
    assert clean.title_in("es") == "Años"


def test_toml_json_and_a_mapping_mean_the_same(tmp_path):
    problem = load_verified(str(written(tmp_path, TOML)))
    as_json = written(tmp_path, json.dumps(problem.source_mapping()), "problem.json")
    assert load_verified(as_json).digest == load_verified(problem.to_mapping()).digest == problem.digest


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Homework 3\n" + TOML, "line 1, column 10: “Homework 3” is not of the form key = value"),
        (TOML.replace('"cfg"', "“cfg”"), "line 3, column 10: This line has the curly quotes"),
        (TOML.replace("eps", r"\lambda"), "a backslash starts an escape"),
        ('statement = "$\\frac12$"\n' + TOML, "statement: This text holds the control character U+000C"),
        (TOML + 'require = ["cnf"]', "reference.require: “require” does not belong in [reference]"),
        (TOML + "[examples]\naccept = [10]", "examples.accept[1]: This must be a text in quotes."),
        ("a = " + "[" * 5000, "may nest 32 levels deep"),
    ],
    ids=range(7),
)
def test_the_usual_slips_in_toml_are_named(tmp_path, text, expected):
    assert expected in causes(written(tmp_path, text))


def test_a_misspelt_key_gets_one_cause_with_the_nearest_key():
    data = mapping("cfg", "cfg", ANBN)
    data["alfabet"] = data.pop("alphabet")
    assert causes(data) == "alfabet: There is no key “alfabet”. Did you mean “alphabet”?"


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"limits": {"state": 3}}, "Did you mean “states”?"),
        ({"limits": {"rules": 0}}, "limits.rules: This must be at least 1."),
        ({"limits": {"rules": True}}, "limits.rules: This must be a whole number"),
        ({"limits": {"tapes": 1}}, "limits.tapes: This limit applies to tm"),
        ({"require": ["minimal"]}, "“minimal” applies to dfa, mealy, and moore, but the problem also takes cfg."),
        ({"require": ["chomsky"]}, "require[1]: “chomsky” is not known here."),
        ({"answer": "mealy"}, "“mealy” does not fit a problem of kind “language”"),
        ({"alphabet": []}, "alphabet: This list needs at least 1 entry."),
        ({"alphabet": "ab"}, "alphabet: This must be a list"),
        ({"alphabet": ["a", "b", "a"]}, "alphabet[3]: The symbol “a” is listed twice."),
        ({"alphabet": ["a, b"]}, "cannot be a symbol"),
        ({"dialect": "ullman"}, "dialect: There is no dialect “ullman”."),
        ({"conventions": {"pda_acept": "empty"}}, "Did you mean “pda_accept”?"),
        ({"course_dialect": "sipser"}, "There is no key “course_dialect”."),
        ({"effort": float("nan")}, "effort: This must be a number"),
        ({"reference": {"model": "cfg", "text": "S -> aSb\nS -> c"}}, "reference.text, line 2, column 6: "),
        ({"reference": {"model": "cfg", "file": "key.txt"}}, "file works only in a problem loaded from disk"),
        ({"examples": {"accept": ["aab"]}}, "examples.accept: The reference does not accept aab"),
        ({"examples": {"reject": [""]}}, "examples.reject: The reference accepts ε"),
        ({"examples": {"accept": ["ac"]}}, "examples.accept: "),
        ({"domain": "∅"}, "domain.text: No input was found"),
        ({"solutions": [{"text": "S -> aSb | ab"}]}, "solutions[1].text: Your grammar cannot derive ε"),
        ({"solutions": [{"text": ANBN, "verdict": "incorrect"}]}, "stated to be incorrect, but against the reference"),
        ({"solutions": [{"text": ANBN, "feedback": "Well done"}]}, "Feedback goes with a wrong solution"),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, dict) else "",
)
def test_a_bad_problem_is_refused_with_its_field_and_cause(fields, expected):
    assert expected in causes(mapping("cfg", "cfg", ANBN) | fields)


def test_a_function_is_held_to_its_examples():
    doubling = mapping("tm", "function", "a^n -> a^(2n)", "a", kind="function")
    assert load_verified(doubling | {"examples": {"outputs": {"": "ε", "aa": "aaaa"}}}).kind == "function"
    assert "the reference gives aaaa, but" in causes(doubling | {"examples": {"outputs": {"aa": "aaa"}}})


def test_a_function_with_two_outputs_on_a_long_input_is_refused():
    text = "a^n -> a if n <= 30\na^n -> aa if n >= 30"
    assert "a" * 30 in causes(mapping("tm", "function", text, "a", kind="function"))


def test_a_file_beside_the_problem_is_inlined(tmp_path):
    written(tmp_path, ANBN.encode("utf-16"), "key.txt")
    problem = load_verified(written(tmp_path, TOML.replace('text = "S -> aSb | eps"', 'file = "key.txt"')))
    assert problem.to_mapping()["reference"] == {"model": "cfg", "text": ANBN}


@pytest.mark.parametrize("name", ["../key.txt", "link.txt"])
def test_a_file_outside_the_problems_folder_is_refused(tmp_path, name):
    (inner := tmp_path / "inner").mkdir()
    (inner / "link.txt").symlink_to(written(tmp_path, ANBN, "key.txt"))
    assert "outside the problem" in causes(written(inner, TOML.replace('text = "S -> aSb | eps"', f'file = "{name}"')))


def test_a_missing_file_is_a_problem_error(tmp_path):
    assert "cannot be read: No such file" in causes(tmp_path / "none.toml")


def test_the_courses_dialect_holds_unless_the_problem_names_its_own():
    data = mapping("cfg", "cfg", ANBN)
    stored = parse_problem(data, dialect="hopcroft")
    assert parse_problem(stored.to_mapping(), dialect="sipser").settings.blank == "B"
    assert parse_problem(stored.source_mapping(), dialect="navarro").settings.blank == "#"
    assert parse_problem(data | {"dialect": "default"}, dialect="hopcroft").settings.blank == "_"


def test_a_student_sees_neither_reference_nor_solution():
    view = json.dumps(student_view(load_verified(mapping("cfg", "cfg", ANBN, solutions=[{"text": "T -> aTb | ε"}]))))
    assert "aSb" not in view
    assert "aTb" not in view


def test_only_answers_compared_exactly_are_light():
    assert verify(parse_problem(mapping(["dfa", "cfg"], "regex", "a*"))).light_models == ("dfa",)
    assert verify(parse_problem(mapping(["dfa", "cfg"], "cfg", ANBN))).light_models == ()


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5) | st.sampled_from(["cfg", "a", ANBN]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(["text", "model", "en", "accept", "outputs", "blank", "steps", "x", 1]), inner
        )
    ),
    max_leaves=6,
)


@given(st.sampled_from([*ProblemSpec.model_fields, 7]), JSON)
def test_any_value_in_any_field_gives_a_problem_or_a_problem_error(field, value):
    try:
        problem = load_verified(mapping("cfg", "cfg", ANBN) | {field: value})
    except grader.ProblemError as error:
        assert error.causes
        assert all(cause.text() and cause.text("es") for cause in error.causes)
    else:
        assert parse_problem(json.loads(json.dumps(problem.to_mapping()))).digest == problem.digest
