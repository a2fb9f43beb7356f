import pytest

from grader.theory.contextfree.pda import Move, Pda
from tests.notation.machines.reading import notes, read, refusal, value

HEAD = "start: p\naccept: q\nstack: Z\n"
MOVES = (
    Move("p", ("a",), ("Z",), "p", ("A", "Z")),
    Move("p", ("a",), ("Z",), "q", ()),
    Move("p", (), ("A", "Z"), "q", ()),
)


@pytest.mark.parametrize(
    "rules",
    [
        "p a, Z -> p, AZ\np a, Z -> q, ε\np ε, AZ -> q, ε",
        "p, a, Z → p, A Z | q, λ\np eps AZ → q eps",
        "δ(p, a, Z) = {(p, AZ), (q, ε)}\nδ(p, ε, AZ) = (q, ε)",
        "δ(p, a, Z) = (p, AZ)\nΔ(p, a, Z) = Δ(p, ε, AZ) = {(q, ε)}",
        "((p, a, Z), (p, AZ)), ((p, a, Z), (q, _))\n((p,!,AZ),(q,Λ))",
        "(p, a, Z; p, AZ)\n(p, a, Z; q, λ)\n(p, λ, AZ; q, λ)",
        "(p, a, Z, p, AZ)\n(p, a, Z, q, ε)\np ε AZ q ε",
        "p -> p : a, Z / AZ\np -> q : a, Z -> ε\np -> q : ε, AZ; ε",
    ],
)
def test_every_form_of_move_gives_the_same_automaton(rules):
    reading = read(HEAD + rules, "pda")
    assert (reading.value, reading.notes) == (Pda(("p", "q"), "p", frozenset("q"), MOVES, ("Z",)), ())


@pytest.mark.parametrize(
    "rules",
    [
        "p (, Z -> p, (Z\np ), ( -> q, ε\np (, ( -> p, ((",
        "δ(p, (, Z) = (p, (Z)\nδ(p, ), () = {(q, ε)}\nδ(p, (, () = {(p, (()}",
        "((p, (, Z), (p, (Z))\n((p, ), (), (q, ε))\n((p, (, (), (p, (())",
        "(p, (, Z; p, (Z)\n(p, ), (; q, ε)\n(p, (, (; p, (()",
    ],
)
def test_brackets_are_symbols_without_quotes(rules):
    moves = [tuple(map("".join, move)) for move in value(HEAD + rules, "pda", "()").transitions]
    assert moves == [("p", "(", "Z", "p", "(Z"), ("p", ")", "(", "q", ""), ("p", "(", "(", "p", "((")]


@pytest.mark.parametrize(
    ("text", "options", "pop", "push"),
    [
        ("p a, Z0 -> p, AZ0", {"dialect": "hopcroft"}, "Z0", "A Z0"),
        ("stack: Z₀\np 0, Z_0 -> p, 0Z0", {"alphabet": "01"}, "Z0", "0 Z0"),
        ("p a, X1 -> p, X1X1", {}, "X1", "X1 X1"),
        ("p a, Expr -> p, aExprb", {}, "Expr", "a Expr b"),
        ("p a, XY -> p, X^3", {}, "X Y", "X X X"),
        ("Γ = {XY, Z}\np a, XY -> p, XYZ", {}, "XY", "XY Z"),
        ("p id, F' -> p, idF'", {"alphabet": ("id",)}, "F'", "id F'"),
        ("p a, 'ε' -> p, 'a b' A", {}, "ε", "a b|A"),
    ],
)
def test_stack_words_are_split_by_the_known_symbols(text, options, pop, push):
    move = value("start: p\n" + text, "pda", **options).transitions[0]
    assert (move.pop, move.push) == (tuple(pop.split()), tuple(push.split("|" if "|" in push else " ")))


def test_a_stated_stack_goes_before_the_preset():
    stacks = [value(f"start: p\n{line}", "pda", dialect="jflap").start_stack for line in ("", "pila: $", "stack: ε")]
    assert stacks == [("Z",), ("$",), ()]


def test_the_end_marker_is_added_only_for_answers_that_read_it():
    assert value(HEAD + "p $, Z -> q, Z", "pda", pda_end_marker="$").end_marker == "$"
    assert value(HEAD + "p a, Z -> q, $", "pda", pda_end_marker="$").end_marker is None
    assert value(HEAD + "p $, Z -> q, Z", "pda", "a$", pda_end_marker="$").end_marker is None
    assert notes(HEAD + "end marker: $\np $, Z -> q, Z", "pda") == [("convention-stated", 4)]


def test_only_the_problem_says_how_a_pda_accepts():
    text = HEAD + "acceptance: empty stack\np a, Z -> q, ε"
    assert (value(text, "pda").accept, notes(text, "pda")) == ("final", [("convention-ignored", 4)])


def test_sigma_is_the_same_symbol_throughout_its_move():
    moves = value(HEAD + "p σ, ε -> p, σ\np σ, σ -> q, ε", "pda").transitions
    assert [tuple(map("".join, move[1:])) for move in moves] == [
        *[(symbol, "", "p", symbol) for symbol in "ab"],
        *[(symbol, symbol, "q", "") for symbol in "ab"],
    ]


def test_a_symbol_that_is_never_on_the_stack_is_noted():
    assert notes("start: p\naccept: q\np a, Z -> p, AZ\np b, A -> q, ε", "pda") == [("never-on-stack", 3)]


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("p a -> q, A", ("bad-transition.no-pop", 4, 3)),
        ("p a, Z -> q", ("bad-transition.no-push", 4, 12)),
        ("p a, Z -> q, A, Z", ("bad-transition.push-commas", 4, 14)),
        ("p $, Z -> q, Z", ("unknown-symbol.plain", 4, 3)),
        ("δ(p, a, Z, Z) = (q, A)", ("bad-transition.shape", 4, 6)),
        ("δ(p, a, Z) = (q, A", ("bad-transition.open-bracket", 4, 19)),
        ("δ(p, a, Z) = {(q, A), (p, A)", ("bad-transition.open-bracket", 4, 29)),
        ("stack: Y", ("bad-header.repeated", 4, 1)),
    ],
)
def test_a_fault_is_named_at_its_place(rule, expected):
    assert refusal(HEAD + rule, "pda") == expected


def test_a_list_is_no_start_stack():
    assert refusal("start: p\nstack: A, Z", "pda") == ("ambiguous.stack", 2, 8)
