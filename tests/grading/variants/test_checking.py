import json
import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

import grader
from grader.authoring.problems.checking import trusted
from grader.bank import bundled
from grader.cli.main import app
from grader.grading.loading import parse_problem
from grader.grading.student_view import student_view
from grader.grading.variants.checking import fit_variant
from grader.grading.variants.drawing import draw
from grader.grading.variants.file_names import variant_named
from grader.grading.verify import verify

K = {"type": "number", "min": 2, "max": 5}
MULTIPLES = {
    "statement": "Multiples of {{k}}",
    "alphabet": ["a"],
    "answer": "regex",
    "reference": "{ a^n | n mod {{k}} = 0 }",
    "limits": {"size": "{{k}}"},
    "examples": {"accept": ["{{'a' * k}}"]},
    "solutions": [{"text": "({{'a' * k}})*"}],
    "parameters": {"k": K},
    "variants": {"count": 12},
}


def numbers_where(fields, holds):
    return [number for number in range(1, 13) if holds(**draw(parse_problem(fields), number))]


def test_a_variant_is_an_ordinary_problem_and_the_problem_itself_grades_nothing():
    problem = grader.load_problem(MULTIPLES)
    assert problem.has_variants and problem.variant_numbers() == list(range(1, 13))
    variant = problem.variant(numbers_where(MULTIPLES, lambda k: k == 3)[0])
    assert not variant.has_variants
    verdicts = [grader.grade(variant, answer).verdict for answer in ("(aaa)*", "(aa)*", "(aaa)*|aaa")]
    assert verdicts == ["correct", "incorrect", "incorrect"]
    assert grader.grade(problem, "(aaa)*").verdict == "error"
    with pytest.raises(grader.ProblemError, match="has no variants"):
        variant.variant(1)


def test_students_see_the_values_of_a_variant_and_never_a_placeholder():
    problem = parse_problem(MULTIPLES)
    _, variant = fit_variant(problem, numbers_where(MULTIPLES, lambda k: k == 3)[0])
    assert student_view(variant)["statement"] == "Multiples of 3"
    assert "{{" not in json.dumps(student_view(problem))
    assert parse_problem(problem.source_mapping()).source_mapping()["limits"] == {"size": "{{k}}"}


def test_a_solution_that_fails_in_one_variant_refuses_the_problem_and_names_it():
    solution = {"text": "({{'a' * min(k, 4)}})*"}
    with pytest.raises(grader.ProblemError) as refused:
        grader.load_problem(MULTIPLES | {"solutions": [solution]})
    first = numbers_where(MULTIPLES, lambda k: k == 5)[0]
    assert str(refused.value).startswith(f"variant {first}, solutions[1]")
    assert refused.value.causes[0].to_dict("es")["text"].startswith(f"Variante {first}: ")


ONE_EDGE = "start: p\naccept: {{'p q' if k == 2 else 'q'}}\np {{'ab'[k % 2]}} -> q"
LOOP = "start: p\naccept: p\np a -> p"


@pytest.mark.parametrize(
    "fields",
    [
        {"answer": "regex", "reference": "{ w | |w| mod {{k - 1}} = 0 }"},
        {"answer": "cfg", "reference": "{ a^n b^n | n < {{k - 2}} }"},
        {
            "kind": "membership",
            "given": {"language": "(aa)*", "words": ["", "aa", "aaaa{{'a' if k > 2 else ''}}{{'aa' * k}}"]},
        },
        {"kind": "automaton-run", "given": {"automaton": LOOP, "word": "{{'a' * (k - 1)}}"}},
        {"kind": "tell-apart", "given": {"first": "(aa)*", "second": "({{'a' * k}})*"}},
        {"kind": "quotient", "given": {"operation": "prefixes", "language": ONE_EDGE}},
    ],
)
def test_the_variants_that_two_makes_trivial_or_unfit_are_left_out(fields):
    fields = fields | {"alphabet": ["a", "b"], "parameters": {"k": K}, "variants": {"count": 12}}
    report = verify(parse_problem(fields))
    fit = numbers_where(fields, lambda k: k > 2)
    assert [variant.number for variant in report.variants] == fit and len(fit) < 12, report.causes
    assert any(f"{12 - len(fit)} of 12" in note.text() for note in report.notes)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"reference": "a*aa", "limits": {}, "solutions": []}, "parameters: Fewer than two"),
        ({"statement": "{{kk}}"}, "statement.*no parameter “kk”. Did you mean “k”"),
        ({"title": "For {{k}}"}, "title: The title is the same"),
        ({"reference": "a\n{{k +}}"}, "reference.text, line 2: “k \\+” cannot be read"),
        ({"reference": "a^{{k // (k - k)}}"}, "variant 1, reference.text: .* has no value"),
        ({"limits": {"sise": "{{k}}"}}, "variant 1, limits.sise: .*size"),
        ({"parameters": {}, "limits": {}}, "variants: Variants need"),
        ({"variants": {"where": "r < k"}}, "variants.where: There is no parameter “r”"),
        ({"parameters": {"k": K, "if": K}}, "“if” cannot name"),
        ({"parameters": {"k": 3}}, "parameters.k: .*table"),
        ({"parameters": {"k": K | {"mx": 3}}}, "parameters.k.mx: .*“max”"),
        ({"parameters": {"k": K | {"max": 1}}}, "parameters.k.max: .*2"),
        ({"parameters": {"k": K | {"form": "cnf"}}}, "parameters.k.form: .*only min and max"),
        ({"parameters": {"k": {"type": "number"}}}, "parameters.k.min"),
        ({"parameters": {"k": {"type": "choice", "options": [1.5]}}}, "^parameters.k.options: This must be a list"),
        ({"parameters": {"k": {"type": "choice", "options": {"x": {"a": 1}, "y": {}}}}}, "the same fields"),
        ({"parameters": {"k": K, "m": K | {"type": "nfa", "min": 3}}}, "parameters.m.symbols: .*from 2 to 3"),
        ({"parameters": {"k": K, "m": K | {"type": "dfa", "max": 50}}}, "parameters.m.max: .*8"),
        ({"parameters": {"k": K, "u": K | {"type": "word", "inside": "{{u}}"}}}, "a drawn word too"),
        ({"parameters": {"k": K, "u": K | {"type": "word", "inside": "a", "outside": "a"}}}, "only one of"),
        ({"parameters": {"k": K, "u": K | {"type": "word", "inside": "(a"}}}, "variant 1, parameters.u"),
    ],
)
def test_a_fault_is_named(changes, said):
    with pytest.raises(grader.ProblemError, match=said):
        grader.load_problem(MULTIPLES | changes)


def test_a_path_names_a_variant_or_is_in_doubt():
    paths = ["p-variant-7.jff", "Variante 12/x.txt", "ana_variant7", "invariant-7", "variant-1/variant-2", "variant-0"]
    assert list(map(variant_named, paths)) == [7, 12, 7, None, None, None]


def test_the_command_takes_the_variant_from_a_flag_or_from_each_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    two, three = (numbers_where(MULTIPLES, lambda k, wanted=wanted: k == wanted)[0] for wanted in (2, 3))
    Path("p.json").write_text(json.dumps(MULTIPLES))
    for name in ("plain", f"variant-{two}", f"variant-{three}"):
        Path(name).write_text("(aa)*")

    def call(line):
        return CliRunner().invoke(app, ["check", "p.json", *line.split()])

    results = map(json.loads, call(f"variant-{two} variant-{three} --json").output.splitlines())
    assert [(each["variant"], each["verdict"]) for each in results] == [(two, "correct"), (three, "incorrect")]
    assert [call(f"plain --variant {number}").exit_code for number in (two, three)] == [0, 1]
    assert call("plain").exit_code == 2 and "--variant" in call("plain").output


def test_no_variant_of_a_bundled_problem_is_left_out_so_the_demo_may_trust_them():
    varying = [problem for problem in map(bundled.problem, bundled.files()) if problem.has_variants]
    assert len(varying) >= 8
    for problem in varying:
        bare = parse_problem(problem.source_mapping() | {"solutions": []})
        assert list(verify(bare).variants) == trusted(problem).variants, problem.title.en


def test_the_problems_and_the_python_in_the_manual_hold(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (Path(__file__).parents[3] / "docs/variants.md").read_text("utf-8")
    first, second, python = re.findall(r"^```\w+\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    Path("remainder.toml").write_text(first, "utf-8")
    Path("other.toml").write_text(second, "utf-8")
    assert len(grader.load_problem("other.toml").variant_numbers()) == 50
    scope = {}
    exec(python, scope)
    assert scope["result"].verdict == "incorrect"
