"""Damaged texts are read or refused, and what is read can be written and read again."""

import random
import re

import pytest

from grader.notation.errors import NotationError
from grader.notation.machines.shapes import machine_models
from grader.notation.machines.write import write_machine
from tests.notation.machines.reading import context, read_machine, refusal
from tests.notation.machines.test_tables import TABLES

SEEDS = {
    "dfa": [*TABLES.values(), "s = p, F = {q1, ..., q3}\nδ(p, a) = {p,q}\n{p,q} -b-> q1\n(q1, σ, p)"],
    "nfa": [*TABLES.values(), "Title\nQ = {p, q}\nstart p\nΔ = {(p, ab^2, q),\n(q, ε, p)}\np a q\nq -> p : a,b"],
    "pda": [
        "start: p\nstack: Z0\nΓ = {A, Z0}\np a, Z0 -> p, AZ0 | q, ε\nΔ(p, σ, A) = Δ(q, b, A) = {(q, σ), (p, 'x')}",
        "start: p\nend marker: $\n((p, a, ε), (q, A))\n(p, $, A; q, λ)\n(p, a, A, q, AA)",
    ],
    "tm": [
        "start: p\nblank: B\ntape: one-way\np a,b -> q X R | p a L\n(p, B, h, B, S)\nδ(q, σ) = (q, σ, ▷)",
        "start: p\nδ(p, (a,_)) = (q, (a,a), (R,R))\nδ(q, σ, _) = (q, σ, X, R)\nδ(q, _, _) = (h, ◁, a)",
        "δ a _\n→p (p, X, R) f,_,L\n*f - -",
    ],
    "mealy": ["start: p\np a -> q / 01\nδ(q, σ/σ) = p\nδ(p, b) = p\nλ(p, b) = x", "δ,a,out\n→p,p,0"],
    "moore": ["start: p\np / 0\nλ(q) = 1\np a -> q\nq b -> p / 0", "δ a b λ\n→p/0 p q 0\nq - p 1"],
}
NOISE = [
    *"\n\n\t  ,,;;|(){}[]'\"/\\:=*^-→εσδ∅_#.0ab",
    "->",
    "start:",
    "accept:",
    "state",
    "output",
    "...",
    "''",
    "tapes: 2",
]
CONTEXTS = [context(), context(None), context("a,;(|/", "navarro"), context(("a", "b", "ab"), "hopcroft")]


def damaged(text, rng):
    tokens = re.findall(r"\w+|.|\n", text)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(tokens) + 1)
        tokens[at : at + rng.choice((0, 1, 1, 3, 12))] = rng.choices(NOISE + tokens, k=rng.choice((0, 1, 1, 2)))
    return "".join(tokens)


@pytest.mark.parametrize("model", SEEDS)
def test_a_damaged_text_gives_a_value_or_a_notation_error(model):
    rng, values = random.Random(model), 0
    for _ in range(600):
        text, where = damaged(rng.choice(SEEDS[model]), rng), rng.choice(CONTEXTS)
        machine_models(text, where)
        try:
            reading = read_machine(text, model, where)
        except NotationError as error:
            assert error.message.text("es") and (error.line or error.code == "too-large"), text
            continue
        values += 1
        assert all(note.text("es") for note in reading.notes)
        assert read_machine(write_machine(reading.value, where), model, where).value == reading.value, text
    assert values > 5


@pytest.mark.parametrize(
    ("model", "rule"),
    [
        ("nfa", "F = {q1, ..., q999999999}"),
        ("nfa", "(" * 60_000),
        ("pda", "p a, ε -> p, A^999999999"),
        ("tm", f"δ(p, {', '.join(f'σ{i}' for i in range(10))}) = (p, {'a, ' * 10}R)"),
    ],
    ids=["dots", "long line", "power", "wildcards"],
)
def test_what_is_too_large_is_refused_before_it_is_built(model, rule):
    assert refusal(f"start: p\n{rule}", model, "abcdef")[0] == "too-large"
