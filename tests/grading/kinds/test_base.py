"""Reading givens, and the parts of each shape that no one kind shows."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import grader
from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from grader.grading.kinds.base import cells
from grader.grading.kinds.base.fields import Field, Fields
from grader.grading.kinds.base.steps import Steps
from grader.grading.kinds.base.table import Table
from grader.grading.kinds.base.table_text import TableColumn
from grader.grading.spec import ProblemSpec
from grader.grading.student_view import student_view
from grader.grading.verify import load_verified
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.theory.budget import Budget
from tests.grading.kinds.harness import corrupted, fields_of, posed, variants
from tests.problems import INCREMENT

PROMPT = Message.of("prompt.membership")
STATES = cells.name_set(["q0", "q1", "q2"])
START, BOTH, NONE = frozenset({"q0"}), frozenset({"q0", "q1"}), frozenset()
SUBSETS = Table(
    PROMPT,
    TableColumn("state", STATES),
    (
        TableColumn("a", STATES, names_rows=True),
        TableColumn("b", STATES, names_rows=True),
        TableColumn("accepting", cells.yes_no(), Message.of("term.cell-accepting"), starred=True),
    ),
    {START: [BOTH, NONE, False], BOTH: [BOTH, START, True]},
    open=True,
    spare=lambda head: None if head else [NONE, NONE, False],
)
TRIANGLE = Table(
    PROMPT,
    TableColumn("i", cells.number()),
    (TableColumn("first", STATES), TableColumn("second", STATES)),
    {1: [START, BOTH], 2: [None, START]},
)
MEMBERSHIP = fields_of("membership", language="a*", words=["", "a", "b", "ab"])


def marks(task, text):
    return task.mark(text, Budget(10_000))


def causes(fields):
    with pytest.raises(grader.ProblemError) as caught:
        load_verified(fields)
    return str(caught.value)


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"kind": "membreship"}, "kind: There is no kind “membreship”. Did you mean “membership”?"),
        ({"given": {"language": "a*", "wrods": ["a"]}}, "given.wrods: There is no key “wrods”. Did you mean “words”?"),
        ({"given": {"language": {"txet": "a"}, "words": "a"}}, "given.language.txet: There is no key “txet”. Did you"),
        ({"given": {"language": "a*"}}, "given.words: This key is required."),
        ({"given": {"language": "a*", "words": ["a"], "partial": True}}, "given.partial: “partial” does not belong"),
        ({"given": {"language": {"model": "regex", "text": "a(b"}, "words": ["a"]}}, "given.language, line 1, column"),
        ({"given": {"language": "a*", "words": ["a", "a"]}}, "given.words: a is listed twice."),
        ({"reference": "a*"}, "reference: A problem of kind “membership” has no use for this key."),
        ({"kind": "language", "answer": "dfa", "reference": "a"}, "given: A problem of kind “language” has no use"),
    ],
)
def test_a_fault_in_an_exercise_is_named(change, told):
    assert causes(MEMBERSHIP | change).startswith(told)


def test_a_given_may_be_a_file(tmp_path):
    (tmp_path / "given.txt").write_text("a*")
    (tmp_path / "p.toml").write_text(
        'kind = "membership"\nalphabet = ["a"]\n[given]\nwords = ["a"]\nlanguage.file = "given.txt"'
    )
    assert student_view(load_verified(tmp_path / "p.toml"))["given"][0]["value"]["text"] == "a*"


def test_a_limit_that_the_computed_solution_breaks_needs_a_solution_that_meets_it():
    fields = fields_of("quotient", operation="prefixes", language="a*") | {"limits": {"states": 1}}
    fields["conventions"] = {"count_sink": "yes"}
    assert "computed solution does not pass" in causes(fields)
    assert load_verified(fields | {"solutions": [{"model": "nfa", "text": "start: p\naccept: p\np a -> p"}]})


def test_handing_in_the_given_earns_nothing():
    machine = "start: p\naccept: p\np a -> q\nq a,b -> p\np b -> p"
    result = grade(posed("quotient", operation="prefixes", language=machine), machine)
    assert (result.score, result.messages[-1].key) == (0, "score.copied")


@pytest.mark.parametrize(
    "text",
    [
        "{q0} {q0, q1} ∅ no\n{q0,q1} {q0,q1} {q0} yes",
        "δ | b | a\n--|---|---\n→ q0 | - | q0 q1\n* q1,q0 | q0 | q0q1",
        'state,a,b,accepting\n"{q0}","{q0, q1}",,0\n"{q0, q1}","{q0, q1}",{q0},1',
        "\\begin{tabular}{c|cc}\n & a & b \\\\ \\hline\nq_0 & q_0, q_1 & \\emptyset \\\\\n*q_0 q_1 & q_0, q_1 & q_0\n",
        '"state","a","b","accepting"\n"q0","q0, q1","","no"\n"{q0, q1}","{q0, q1}","q0","yes"',
        "*B = {q₀, q₁}   B   A\nA = {q₀}   B   C\nC = ∅   C   C",
        "[q0]: [q0,q1]; {}; no // the start\n[q0,q1]: [q0,q1]; [q0]; sí",
    ],
)
def test_a_table_is_read_as_people_paste_it(text):
    assert marks(SUBSETS, text).mistake is None


@pytest.mark.parametrize(
    ("text", "place", "why"),
    [
        ("q0 | q0 q1", {"row": None, "column": None}, "wrong-value.no-row"),
        ("q0 | q0 q1\nq2 | q2", {"row": "{q2}", "column": None}, "wrong-value.extra-row"),
        ("q0 | q0 q1\n*q0 q1 | q0 q1 | q0 q2", {"row": "{q0, q1}", "column": "b"}, "wrong-value.extra"),
        ("q0 | q0 q1\nq0 q1 | q0 q1 | q0", {"row": "{q0, q1}", "column": "accepting"}, "wrong-value.other"),
    ],
)
def test_the_first_mistake_in_an_open_table_is_found(text, place, why):
    found = marks(SUBSETS, text).mistake
    assert (found.place, found.why.key) == (place, why)


@pytest.mark.parametrize(
    ("task", "text", "key", "place"),
    [
        (SUBSETS, "q0 | q0 | q7", "unknown-name.listed", (1, 11)),
        (SUBSETS, "q0 | q0\n\n q0 | q1", "said-twice", (3, 2)),
        (SUBSETS, "state | a | c\nq0 | q0 | q0", "unknown-name.listed", (1, 13)),
        (SUBSETS, "q0 | q0 | q0 | no | no", "bad-layout.many-cells", (1, 21)),
        (TRIANGLE, "3 | q0", "unknown-name.row", (1, 1)),
        (TRIANGLE, "2 | q0 | q0", "bad-layout.no-cell", (1, 5)),
    ],
)
def test_what_cannot_be_read_has_its_place(task, text, key, place):
    with pytest.raises(NotationError) as caught:
        marks(task, text)
    assert (caught.value.message.key, (caught.value.line, caught.value.column)) == (key, place)


def test_a_row_of_a_triangle_may_list_just_its_cells():
    assert [marks(TRIANGLE, f"1 | q0 | q0 q1\n{row}").mistake for row in ("2 | q0", "2 | - | q0")] == [None, None]


@pytest.mark.parametrize("task", [SUBSETS, TRIANGLE])
def test_renamed_tables_pass_and_corrupted_ones_fail_there(task):
    for rng in map(Random, range(10)):
        assert [marks(task, text).mistake for text in variants(task, rng)] == [None, None]
        text, place = corrupted(task, rng, None)
        assert marks(task, text).mistake.place == place


def test_answers_that_differ_only_in_names_and_order_have_one_fingerprint():
    texts = ("A=q0 | B | A\n*B=q0 q1 | B | A", "*q1 q0 | q0 q1 | q0\nq0 | q0 q1 | q0", "q0 | q0 | q0")
    first, second, third = (marks(SUBSETS, text).fingerprint for text in texts)
    assert first == second != third


def test_one_value_down_a_column_earns_nothing():
    problem = load_verified(MEMBERSHIP)
    answers = ("ε {}\na {}\nb {}\nab {}".format(*said) for said in ("yyyy", "nnnn", "yyny", "yynn"))
    assert [grade(problem, answer).score for answer in answers] == [0, 0, 0.45, 1]


def test_each_feedback_level_shows_no_more_than_it_should():
    wrong = {"text": "ε no\na yes", "verdict": "incorrect", "feedback": "A star takes none."}
    result = grade(load_verified(MEMBERSHIP | {"solutions": [wrong]}), "a: sí\nλ: no")
    levels = ("verdict", "counterexample", "trace", "hints")
    assert [[message.code for message in result.limited_to(level).messages] for level in levels] == [
        ["score"],
        ["wrong-place", "score"],
        ["wrong-place", "wrong-words", "score"],
        ["wrong-place", "wrong-words", "feedback", "score"],
    ]
    assert (result.messages[0].line, result.messages[0].column) == (2, 4)


def test_fields_whose_answer_is_none_earn_nothing_and_a_field_may_go_on_below():
    task = Fields(PROMPT, (Field("nullable", STATES, NONE), Field("reachable", STATES, BOTH)))
    assert marks(task, "nullable: ∅\nreachable: ∅").credit == 0
    assert marks(task, "Reachable =\n  q0,\n  q1\nNULLABLE: none").mistake is None


def test_steps_of_several_lines_keep_their_places_and_a_given_first_may_be_left_out():
    cell = cells.Cell("text", STATES.read, STATES.show, multiline=True)
    task = Steps(PROMPT, cell, [START, BOTH], lambda *_: None, lambda *_: None, first_shown=True)
    assert marks(task, "q1\nq0").understood == "{q0}\n\n{q0, q1}"
    with pytest.raises(NotationError) as caught:
        marks(task, "q0\n---\nq0\n  q9")
    assert (caught.value.line, caught.value.column) == (4, 3)


NOISE = st.lists(st.sampled_from([*"ab01 \t\n|,;:={}()[]'\"*^-_ε∅⊢", "yes", "in", "right", "\\\\", "//"]), max_size=12)


@settings(max_examples=150)
@given(NOISE.map("".join))
def test_no_text_makes_grading_fail(text):
    problems = (
        MEMBERSHIP,
        fields_of("word-examples", language="a*"),
        fields_of("tm-run", "01", machine=INCREMENT, word="1"),
        fields_of("automaton-run", automaton="start: a\naccept: a\na a -> a", word="a"),
        fields_of("post-correspondence", pairs=[["a", "aa"], ["aa", "a"]]),
    )
    for fields in problems:
        problem = ProblemSpec.model_validate(fields)
        assert exercise_of(problem).task.grade(problem, text, None, True).verdict in ("invalid", "incorrect", "correct")
