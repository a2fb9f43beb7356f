import pytest

from grader.notation.machines.shapes import machine_models
from tests.notation.machines.reading import context


@pytest.mark.parametrize(
    ("text", "model"),
    [
        ("start: p\np a,b -> q\nq a -> p", "dfa"),
        ("δ a b\n→p p q\n*q q -", "dfa"),
        ("start: p\n(p, a, q)\n(q, a, p)", "dfa"),
        ("start: p\naccept: p", "dfa"),
        ("q0 a -> q1", "dfa"),
        ("start: p\np a,b -> p, q\nq a,b -> q, p", "nfa"),
        ("start: p\nδ(p, ε) = {q, r}", "nfa"),
        ("start: p\np a, ε -> q, A", "pda"),
        ("start: p\np a, Z -> p, A R\nstack: Z", "pda"),
        ("start: p\n((p, a, a), (p, ε))", "pda"),
        ("start: p\n(p, a, Z, p, AZ)", "pda"),
        ("start: p\np a -> q b R", "tm"),
        ("start: p\n(p, a, q, b, R)", "tm"),
        ("start: p\nδ(p, a) = (p, b)\nδ(p, b) = (h, ▷)", "tm"),
        ("start: p\nδ(p, a, _) = (p, a, a, R, R)", "tm"),
        ("δ a _\n→p p,a,R f,_,L\n*f - -", "tm"),
        ("begin: L_# ; -> next\nnext: R", "tm"),
        ("start: p\np a -> p / 0", "mealy"),
        ("start: p\nδ(p, a/0) = p", "mealy"),
        ("start: p\n(p, a, p, 0)", "mealy"),
        ("start: p\np / 0\np a -> p", "moore"),
        ("δ a b out\n→p p p 0", "moore"),
        ("δ a b λ\n→p p q 0\nq q p 1", "moore"),
    ],
)
def test_the_model_is_told_from_the_shape(text, model):
    assert machine_models(text, context())[0] == model


@pytest.mark.parametrize(
    "text",
    [
        "",
        "(a|b)*abb",
        "S -> aSb | ε\nA -> a | b\nB -> a | b",
        "start: S\nS -> a B\na B -> a b",
        "{ a^n b^n | n >= 0 }",
        "{ ab, ba }",
        "1^n 0 1^m -> 1^(n+m)",
        "f(w) = w w",
        "I do not know",
    ],
)
def test_other_models_are_no_machines(text):
    assert machine_models(text, context()) == ()
