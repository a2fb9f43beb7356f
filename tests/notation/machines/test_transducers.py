import pytest

from grader.theory.regular.transducer import Mealy, MealyEdge, Moore, MooreEdge
from tests.notation.machines.reading import notes, refusal, value


@pytest.mark.parametrize(
    "rules",
    [
        "p a -> q / 01\nq b -> p / ε",
        "p a/01 -> q\nq b / λ -> p",
        "δ(p, a/01) = q\nδ(q, b) = (p, ε)",
        "(p, a, q, 0 1)\n(q, b, p, ε)",
        "δ(p, a) = q\nδ(q, b) = p\nλ(p, a) = 01\nλ(q, b) = ε",
        "p -> q : a/01\nq -b/ε-> p",
    ],
)
def test_every_form_gives_the_same_mealy_machine(rules):
    edges = (MealyEdge("p", "a", "q", ("0", "1")), MealyEdge("q", "b", "p", ()))
    assert value("start: p\n" + rules, "mealy") == Mealy(("p", "q"), "p", edges)


@pytest.mark.parametrize(
    "rules",
    [
        "p / ε\nq / 0 1\np a -> q\nq b -> p",
        "δ(p, a) = q\nδ(q, b) = p\nλ(p) = ε\nλ(q) = 01",
        "p a -> q / 01\nq b -> p / ε",
        "p a q\nq b p\np/ε\nq/01",
    ],
)
def test_every_form_gives_the_same_moore_machine(rules):
    edges = (MooreEdge("p", "a", "q"), MooreEdge("q", "b", "p"))
    assert value("start: p\n" + rules, "moore", dialect="carrion") == Moore(
        ("p", "q"), "p", edges, ((), ("0", "1")), "last"
    )


def test_outputs_are_split_by_the_problems_symbols():
    assert value("start: p\np a -> p / evenodd", "mealy", symbols=("even", "odd")).transitions[0].output == (
        "even",
        "odd",
    )


def test_after_a_slash_an_output_may_be_spelled_like_a_state():
    assert value("start: 0\n0 a -> 1 / 0", "mealy").transitions == (MealyEdge("0", "a", "1", ("0",)),)


def test_sigma_may_be_copied_to_the_output():
    assert [edge.output for edge in value("start: p\np σ -> p / σσ", "mealy").transitions] == [("a", "a"), ("b", "b")]


def test_only_the_problem_says_what_a_moore_machine_shows():
    text = "start: p\noutput: last\np / 0\np a -> p"
    assert (value(text, "moore").output, notes(text, "moore")) == ("sequence", [("convention-ignored", 2)])


def test_accepting_states_are_left_out_with_a_note():
    assert notes("start: p\naccept: p\np a -> p / 0", "mealy") == [("accepting-ignored.output", 2)]


@pytest.mark.parametrize(
    ("model", "rules", "expected"),
    [
        ("mealy", "p a -> p / 0\np a,b -> p / 1", ("not-deterministic.choice", 3, 3)),
        ("mealy", "p ε -> p / 0", ("not-deterministic.label", 2, 3)),
        ("mealy", "p c -> p / 0", ("unknown-symbol.plain", 2, 3)),
        ("mealy", "p a -> p", ("bad-output.edge", 2, 3)),
        ("mealy", "p a -> p /", ("bad-output.empty", 2, 11)),
        ("mealy", "p a -> p / 0, 1", ("bad-output.several", 2, 12)),
        ("mealy", "(p, a, 0, p)", ("bad-transition.shape", 2, 8)),
        ("moore", "p / 0\np a -> q", ("bad-output.state", 3, 8)),
        ("moore", "p / 0\np / 1", ("bad-output.two", 3, 1)),
        ("moore", "p / 0\nq / 1\np a -> p\np a -> q", ("not-deterministic.choice", 5, 3)),
        ("moore", "p / 0\nq1 / 1\np a -> p, q1", ("ambiguous.output-or-state", 4, 11)),
    ],
)
def test_a_fault_is_named_at_its_place(model, rules, expected):
    assert refusal("start: p\n" + rules, model) == expected
