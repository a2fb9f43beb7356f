"""Machines as a textbook defines them, and as LaTeX, a spreadsheet or a PDF leaves them."""

import pytest

from tests.notation.machines.reading import canonical, refusal

EDGES = "δ(q0,a)=q1\nδ(q1,b)=q0"
MOVES = "δ(q,a,Z₀)={(q,XZ₀)}\nδ(q,b,X)={(f,ε)}"
STEPS = "δ(q0,a)=(q0,a,R)\nδ(q0,B)=(y,B,L)\nδ(q0,b)=(n,b,L)"


@pytest.mark.parametrize(
    ("model", "definition", "headers", "rules"),
    [
        ("dfa", "M = ({q0, q1}, {a, b}, δ, q0, {q0, q1})", "start: q0\naccept: q0, q1", EDGES),
        ("dfa", "A = (Q, Σ, δ, q_1, F)\nF = {q0}", "start: q1\naccept: q0", EDGES),
        ("dfa", "M = (K, Σ, δ, s, F)\ns = q1\nF = {q0}", "start: q1\naccept: q0", EDGES),
        ("pda", "P = ({q,f},{a,b},{X,Z₀},δ,q,Z₀,{f})", "start: q\naccept: f\nstack: Z0", MOVES),
        ("pda", "M = (Q, Σ, Γ, δ, q, {f}).", "start: q\naccept: f", MOVES),
        ("tm", "M = (Q, Σ, Γ, δ, q0, B, {y})", "start: q0\naccept: y\nblank: B", STEPS),
        ("tm", "M = (Q, Σ, Γ, δ, q0, y, n)", "start: q0\naccept: y\nreject: n", STEPS),
        ("tm", "M = (Q, Σ, Γ, δ, q0, B, F)\nF = {y}", "start: q0\naccept: y", STEPS.replace("B", "_")),
    ],
)
def test_the_tuple_of_a_definition_gives_what_no_header_does(model, definition, headers, rules):
    assert canonical(f"{definition}\n{rules}", model) == canonical(f"{headers}\n{rules}", model)


def test_a_tuple_of_mere_names_gives_no_start():
    assert refusal(f"M = (K, Σ, δ, s, F)\n{EDGES}", "dfa")[0] == refusal(EDGES, "dfa")[0]


@pytest.mark.parametrize(
    "text",
    [
        "start: q0\naccept: q0\nf(q0,a)=q1;f(q0,b)=q0; f(q1,a)=q0, f(q1,b)=q1",
        "\\begin{tabular}{|c|c|c|}\n\\hline\n & a & b \\\\ \\hline\n"
        "$\\rightarrow *q_0$ & $q_1$ & $q_0$ \\\\\n$q_1$ & $q_0$ & $q_1$ \\\\\n\\hline\n\\end{tabular}",
    ],
)
def test_other_ways_to_print_the_edges(text):
    assert canonical(text, "dfa") == canonical("δ a b\n→*q0 q1 q0\nq1 q0 q1", "dfa")


def test_a_state_that_a_spreadsheet_saved_as_a_decimal_is_still_that_state():
    assert canonical("δ,a,b\n->1,2.0,\n*2,,1.00", "dfa") == "start: 1\naccept: 2\n1 a -> 2\n2 b -> 1"


def test_an_accent_may_be_pasted_apart_from_its_letter():
    assert canonical("start: p\naccept: fi\u0301n\np a -> fín", "dfa") == "start: p\naccept: fín\np a -> fín"
