"""The marking table, partitions and Myhill–Nerode classes."""

from dataclasses import replace
from itertools import combinations
from random import Random

import pytest
from hypothesis import strategies as st

from grader.grading.exercise import exercise_of
from grader.grading.grade import grade
from tests.grading.kinds.harness import check, kind_test, mistake, posed, refused
from tests.grading.kinds.regular.machines import complete_dfas, given_value, invalid, on, passes, peer_dfa, silent_nfas

# Ends in aa. A and C are equivalent, and so is U, which nothing reaches.
DFA = "δ a b\n→A B C\nB D A\nC B A\n*D D C"
WITH_U = DFA + "\nU B C"


def classes_by_automata_lib(automaton):
    languages = {state: peer_dfa(replace(automaton, start=state)) for state in automaton.states}
    return {frozenset(q for q in languages if languages[q] == language) for language in languages.values()}


def flipped(task, place, value, rng):
    return () if value is False and task.columns[0].cell.type == "word" else value is False


def marks_agree(problem, task):
    alike = {frozenset(pair) for one in classes_by_automata_lib(given_value(problem)) for pair in combinations(one, 2)}
    cells = (
        (state, other, cell) for state, row in task.rows.items() for other, cell in zip(task.states, row, strict=False)
    )
    assert {frozenset((p, q)) for p, q, cell in cells if cell and cell.example is False} == alike


test_marking_table_holds = kind_test(
    on("marking-table", complete_dfas(), "dfa", marks=st.sampled_from(["crosses", "words"])),
    spoil=flipped,
    also=marks_agree,
    examples=30,
)


@pytest.mark.parametrize(
    "text",
    [
        "B x\nC = x\nD x x x",
        "B: 1\nC: - 1\nD: 0 0 0",
        "B | X\nC |   | X\nD | X | X | X\n  | A | B | C",
        "\tB\tC\tD\nA\tx\t\tx\nB\t\tx\tx\nC\t\t\tx",
        "A B C D\nA = x = x\nB x = x x\nC = x = x\nD x x x =",
        "| | D | C | B |\n|---|---|---|---|\n| C | x₀ | | |\n| B | x₀ | x₁ | |\n| A | x₀ | | x₁ |",
    ],
)
def test_marks_pass_in_either_triangle_and_any_order(text):
    passes(posed("marking-table", automaton=DFA), text)


@pytest.mark.parametrize("text", ["2 2\n3 1 1", "1 2\n2 2\n3 1 1", "2 1\n3 1 2"])
def test_a_row_of_rounds_is_not_taken_for_headings(text):
    passes(posed("marking-table", automaton="start: 1\naccept: 3\n1 a,b -> 2\n2 a,b -> 3\n3 a,b -> 3"), text)


def test_a_state_may_be_called_x():
    passes(posed("marking-table", automaton="start: x\naccept: z\nx a,b -> y\ny a,b -> z\nz a,b -> z"), "y x\nz x x")


def test_the_first_wrong_mark_is_the_earliest_that_the_rounds_make():
    problem = posed("marking-table", automaton=DFA)
    assert mistake(problem, "B =\nC x x\nD x x =") == ({"row": "D", "column": "C"}, "wrong-mark.at-once")
    assert mistake(problem, "B =\nC x x\nD x x x") == ({"row": "B", "column": "A"}, "wrong-mark.later")
    assert mistake(problem, "B x\nC x x\nD x x x") == ({"row": "C", "column": "A"}, "wrong-mark.equivalent")


def test_marks_that_could_mean_two_things_cost_no_attempt():
    problem = posed("marking-table", automaton=DFA)
    assert invalid(problem, "B x\nC   x\nD x x x") == "bad-layout.unclear-marks"
    assert invalid(problem, "A | | =\nB | x") == "bad-layout.pair-twice"
    assert invalid(problem, "B maybe") == "bad-cell.mark"


def test_any_word_that_tells_a_pair_apart_passes():
    problem = posed("marking-table", automaton=DFA, marks="words")
    passes(problem, "B a\nC = a\nD a ε ε")
    assert mistake(problem, "B aa\nC = a\nD ε ε ε") == ({"row": "B", "column": "A"}, "wrong-mark.both-accept")


def without_the_start(task, place, value, rng):
    return frozenset(block - {0} for block in value if block != {0})


def ends_in_the_classes(problem, task):
    last = task.cell.show(task.worked[-1])
    blocks = {frozenset(block.split(", ")) for block in last[1:-1].split("} {")}
    assert blocks == classes_by_automata_lib(given_value(problem))


test_partition_refinement_holds = kind_test(
    on("partition-refinement", complete_dfas(), "dfa"), spoil=without_the_start, also=ends_in_the_classes
)


@pytest.mark.parametrize(
    "text",
    [
        "P0 = {{A,B,C,U},{D}}\nP1 = {{A,C,U},{B},{D}}\nP2 = {{A,C,U},{B},{D}}",
        "ABC | D\nAC | B | D",
        "(A B C D)\nπ0: (D)(A B C)\nπ1: [B], [A, C], [D]",
    ],
)
def test_partitions_pass_with_or_without_unreachable_states(text):
    passes(posed("partition-refinement", automaton=WITH_U), text)


@pytest.mark.parametrize(
    ("text", "step", "why"),
    [
        ("AC | B | D", 2, "first-split"),
        ("AB | CD", 2, "first-split"),
        ("ABC | D", 3, "unstable"),
        ("ABC | D\nA | B | C | D", 3, "unjustified"),
        ("ABC | D\nAC | BD", 3, "merged"),
        ("ABC | D\nACU | B | D", 3, "back"),
    ],
)
def test_a_wrong_partition_is_explained(text, step, why):
    assert mistake(posed("partition-refinement", automaton=WITH_U), text) == ({"step": step}, f"wrong-partition.{why}")


def test_blocks_may_be_split_one_at_a_time():
    problem = posed("partition-refinement", automaton="δ a b\n→A B A\nB C A\n*C D C\n*D A C")
    passes(problem, "AB | CD\nA | B | CD\nA | B | C | D")
    passes(problem, "AB | CD\nAB | C | D\nA | B | C | D")
    assert grade(problem, "AB | CD\nAB | C | D").score == 0.6
    assert invalid(problem, "{A, B} {B, C, D}") == "said-twice"


@pytest.mark.parametrize("kind", ["marking-table", "partition-refinement"])
def test_minimisation_needs_something_to_tell_apart(kind):
    assert refused(kind, automaton="δ a b\n→*p q q\n*q p p")[1] == "problem-given.all-states-alike"


PARTIAL = "start: p\naccept: q\np a -> q\np b -> t\nt a -> t"


@pytest.mark.parametrize(
    ("kind", "given", "text"),
    [
        ("marking-table", {"automaton": PARTIAL}, "q x\nt x x\nT1 x x ="),
        ("partition-refinement", {"automaton": PARTIAL}, "{p, t, T1} {q}\n{p} {t, T1} {q}"),
        (
            "product-construction",
            {"operation": "union", "first": "start: p\naccept: p\np a -> p", "second": "δ a b\n→t t t"},
            "*(p,t) (p,t) (T1,t)\n(T1,t) (T1,t) (T1,t)",
        ),
    ],
)
def test_a_missing_edge_leads_to_a_dead_state_that_the_prompt_names(kind, given, text):
    problem = posed(kind, **given)
    passes(problem, text)
    assert all("T1" in exercise_of(problem).form(lang)["prompt"] for lang in ("en", "es"))


@pytest.mark.parametrize("kind", ["marking-table", "epsilon-closure", "epsilon-removal", "subset-construction"])
@pytest.mark.parametrize("name", ["state", "states", "accepting"])
def test_a_state_may_be_called_like_a_heading(kind, name):
    silent = "" if kind == "marking-table" else f"\nz ε -> {name}"
    problem = posed(kind, automaton=f"start: {name}\naccept: z\n{name} a,b -> y\ny a,b -> z\nz a,b -> z{silent}")
    check(problem, Random(0), flipped if kind == "marking-table" else lambda *_: None)


def test_a_near_miss_earns_most_of_the_credit_and_a_constant_fill_none():
    problem = posed("marking-table", automaton=DFA)
    texts = ("B x\nC = x\nD x x =", "B x\nC x x\nD x x x", "B =\nC = =\nD = = =")
    assert [grade(problem, text).score for text in texts] == [0.72, 0, 0]


def there_is_a_class_for_each_minimal_state(problem, task):
    peer = peer_dfa(given_value(problem, "language")).minify().to_complete()
    reached = {list(peer.read_input_stepwise("".join(word), ignore_rejection=True))[-1] for word in task.rows}
    assert len(reached) == len(task.rows) == len(peer.states)


test_nerode_classes_holds = kind_test(
    on("nerode-classes", silent_nfas(), name="language"), also=there_is_a_class_for_each_minimal_state
)


def test_any_word_stands_for_its_class_but_a_cell_must_name_a_row():
    problem = posed("nerode-classes", language="(a|b)*a")
    passes(problem, "abb bba abb no\nbba bba abb yes")
    assert mistake(problem, "ε a b no\na aa ab yes") == ({"row": "ε", "column": "b"}, "wrong-class.no-head")
    assert mistake(problem, "ε a ε no\na a ε yes\nb a ε no") == ({"row": "b", "column": None}, "wrong-class.same")
    assert mistake(problem, "ε ε ε no") == ({"row": "ε", "column": "a"}, "wrong-class.apart")
    assert mistake(problem, "ε a ε no\na a ε no") == ({"row": "a", "column": "member"}, "wrong-words.inside")
