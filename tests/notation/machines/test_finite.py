import pytest

from grader.theory.regular.automaton import Automaton, Edge
from tests.notation.machines.reading import canonical, notes, read, refusal, value

HEAD = "start: q0\naccept: q1\n"
EDGES = (Edge("q0", ("a",), "q1"), Edge("q1", ("a",), "q0"), Edge("q1", ("b",), "q0"))
MACHINE = Automaton(("q0", "q1"), "q0", frozenset({"q1"}), EDGES)
RULES = "q0 a -> q1\nq1 a,b -> q0"


@pytest.mark.parametrize(
    "rules",
    [
        RULES,
        "q_0 a → q₁\nq_{1} a, b ⇒ q0 // back",
        "q0, a -> q1; q1, {a, b} -> q0;",
        "q0\ta\t->\tq1\nq1\ta|b\t->\tq0",
        "q0 a->q1\nq1 Σ-->q0",
        "(q0, a) -> q1\n(q1, a) = q0\n(q1, b) = q0",
        "δ(q0, a) = q1\nδ(q0, b) = ∅\nδ(q1,a)=δ(q1,b)={q0}",
        "δ(q0, a) = q1,  δ(q1, a) = q0; δ(q1, b) = q0.",
        "1. \\delta(q_0, a) = q_1\n2. \\delta(q_1, a) = q_0\n3. ∆(q1, b) = q0",
        "(q0, a, q1)\n(q1, a, q0), (q1, b, q0)",
        "Δ = {(q0, a, q1),\n  (q1, a, q0), (q1, b, q0)}",
        "δ = {\n((q0, a), q1),\n((q1, a), q0),\n((q1, b), q0)\n}",
        "Transitions:\nq0 a q1\nq1 a q0\nq1 b q0",
        "q0,a,q1\nq1,a,q0\nq1,b,q0",
        "q0 -a-> q1\nq1 --a,b--> q0",
        "q0 -> q1 : a\nq1 -> q0: a, b",
        '"q0 a -> q1",,\n"q1 a,b -> q0","",""',
        "q0 'a' -> 'q1'\nq1 ‘a’,“b” -> q0",
        RULES + "\nq0 a -> q1",
    ],
)
@pytest.mark.parametrize("alphabet", ["ab", None])
def test_every_form_of_rule_gives_the_same_automaton(rules, alphabet):
    reading = read(HEAD + rules, "dfa", alphabet, symbols="ab")
    assert (reading.value, reading.notes) == (MACHINE, ())


@pytest.mark.parametrize(
    "head",
    [
        "INICIAL = q0\nFinales: {q1}",
        "s = q0, F = {q1}",
        "Q = {q0, q1}\nΣ = {a, b}\nq₀ = q0\nF = { q1 }",
        "Estado inicial: q0; Estados de aceptación: q1",
        "start q0\naccept q1",
        "start:,q0,,\naccept;q1;;",
        "**Start:** q0\n**Accept**: q1.",
    ],
)
def test_every_form_of_header_gives_the_same_automaton(head):
    assert value(f"{head}\n{RULES}", "dfa") == value(f"{RULES}\n{head}", "dfa") == MACHINE


def test_an_nfa_has_choices_words_and_empty_edges():
    text = HEAD + "q0 a,λ -> q0, q1\nδ(q1, ab^2) = {q1}\nq1 _ -> q0 q1"
    assert [(source, "".join(word), target) for source, word, target in value(text, "nfa").transitions] == [
        *[("q0", word, target) for word in ("a", "") for target in ("q0", "q1")],
        *[("q1", "abb", "q1"), ("q1", "", "q0"), ("q1", "", "q1")],
    ]


@pytest.mark.parametrize("symbol", "_!λ-=>(),;|/:*{}[]#$.'σΣ")
@pytest.mark.parametrize("form", ["q0 {} -> q1", "δ(q0, {}) = q1", "(q0, {}, q1)"])
def test_a_symbol_of_the_alphabet_is_a_symbol_first(symbol, form):
    assert value(HEAD + form.format(symbol), "dfa", ("a", symbol)).transitions == (Edge("q0", (symbol,), "q1"),)


def test_long_symbols_split_glued_text():
    edges = value(HEAD + "q0 id+id -> q1\nq1 id id -> q1", "nfa", ("id", "+")).transitions
    assert [edge.read for edge in edges] == [("id", "+", "id"), ("id", "id")]


def test_sigma_stands_for_the_symbols_without_an_edge_of_their_own():
    assert canonical(HEAD + "q0 σ -> q0\nq0 b -> q1", "dfa", "abc") == HEAD + "q0 a,c -> q0\nq0 b -> q1"


def test_states_may_be_named_as_sets_or_pairs():
    text = "start: {p}\naccept: {q, p}\n{p} a -> {p,q}\n{p, q} a -> ∅\n∅ a -> (p,q)\nδ((p, q), a) = [p,q]"
    machine = value(text, "dfa")
    assert (machine.states, machine.accepting) == (("{p}", "{p,q}", "∅", "(p,q)", "[p,q]"), {"{p,q}"})


def test_only_subscripts_are_one_name():
    assert value("start: q1_1\nq1_1 a -> q11\nq_11 a -> no_b", "dfa").states == ("q1_1", "q11", "no_b")


def test_dots_stand_for_numbered_states():
    assert value("start: q0\nF = {q1, ..., q3}\nq0 a -> q1", "dfa").accepting == {"q1", "q2", "q3"}


def test_a_declared_alphabet_holds_where_no_problem_gives_one():
    assert value("Σ = {id, x}\n" + HEAD + "q0 id -> q1", "dfa", None).transitions[0].read == ("id",)
    assert refusal("Σ = {x}\n" + HEAD + "q0 y -> q1", "dfa", None) == ("unknown-symbol.plain", 4, 4)


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("q0 a -> q1\nq0 b,a -> q0", ("not-a-dfa.choice", 4, 4)),
        ("q0 a -> q0, q1", ("not-a-dfa.choice", 3, 4)),
        ("q0 ε -> q1", ("not-a-dfa.epsilon", 3, 4)),
        ("q0 ab -> q1", ("not-a-dfa.word", 3, 4)),
        ("\n  q0 a,  c -> q1", ("unknown-symbol.plain", 4, 10)),
        ("q0 A -> q1", ("unknown-symbol.case", 3, 4)),
        ("q0 a b -> q1", ("ambiguous.word-or-list", 3, 4)),
        ("q0 a ? q1", ("bad-transition.lost-sign", 3, 6)),
        ("?(q0, a) = q1", ("bad-transition.lost-sign", 3, 1)),
        ("q0 -> q1", ("bad-transition.no-symbol", 3, 1)),
        ("q0 a ->", ("bad-transition.no-target", 3, 8)),
        ("δ(q0, a)", ("bad-transition.no-target", 3, 9)),
        ("(q0, a, q1", ("bad-transition.open-bracket", 3, 11)),
        ("(q0, , q1)", ("bad-transition.gap", 3, 5)),
        ("q0 a -> q1 b R", ("bad-state", 3, 9)),
        ("q0 a -> *q1", ("bad-state", 3, 9)),
        ("q0 a -> q1 / x", ("bad-transition.shape", 3, 9)),
        ("q0 a -> q1\nthat is all", ("bad-transition.line", 4, 1)),
        ("q0 a -> q1\n# back", ("bad-transition.hash", 4, 1)),
        ("acept: q0\nq0 a -> q1", ("bad-header.unknown", 3, 1)),
        ("stack: Z\nq0 a -> q1", ("bad-header.other-model", 3, 1)),
        ("start: q1\nq0 a -> q1", ("bad-start.several", 3, 8)),
        ("reject: q1\nq0 a -> q1", ("bad-header.accept-and-reject", 3, 9)),
        ("F = {q1, ...}\nq0 a -> q1", ("bad-header.dots", 3, 10)),
        ("q0 a^999999999 -> q1", ("too-large", 3, 5)),
        ("F = {q0,q1}\nq0 a -> q1\nq1 a -> q0\n{q0,q1} a -> q0", ("ambiguous.state-or-set", 3, 5)),
    ],
)
def test_a_fault_is_named_at_its_place(rules, expected):
    assert refusal(HEAD + rules, "dfa") == expected


def test_a_chain_of_bare_triples_is_no_table():
    assert len(value("start: q0\nq0 a q0\nq1 a q1\nq2 b q3\nq3 a q0", "dfa").transitions) == 4


def test_the_start_is_never_guessed():
    assert refusal("accept: q1\n" + RULES, "dfa") == ("bad-start.none", 2, 1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("start: q0\n" + RULES, [("no-accepting.header", 1)]),
        ("start: q0\naccept: q1, q7\n" + RULES, [("odd-state.unused", 2)]),
        (HEAD + RULES + "\nq0 b -> Q0", [("odd-state.misspelt", 5)]),
        (HEAD + RULES + "\nq0 b -> qO", [("odd-state.misspelt", 5)]),
        (HEAD + RULES + "\nq0 b -> q2", [("odd-state.no-rules", 5)]),
        ("Q = {q0}\n" + HEAD + RULES, [("odd-state.undeclared", 5)]),
        ("Σ = {a}\n" + HEAD + RULES, [("other-alphabet", 1)]),
        ("Exercise 3: an odd number of a\n" + HEAD + RULES, [("assumed.title", 1)]),
        (HEAD + RULES + "\nq0 b -> {q0,q1}\n{q0,q1} a -> q0", [("set-as-state", 5)]),
    ],
)
def test_an_assumption_or_a_probable_slip_is_noted(text, expected):
    assert notes(text, "nfa") == expected


def test_each_edge_keeps_its_place():
    assert read(HEAD + RULES, "nfa").places[EDGES[2]] == (4, 4)


@pytest.mark.parametrize(
    "table",
    [
        "q σ δ(q,σ)\nq0 a q1\nq1 a q0\nq1 b q0",
        "| q | σ | δ(q, σ) |\n|---|---|---|\n| q0 | a | q1 |\n| q1 | a | q0 |\n| q1 | b | q0 |",
    ],
)
def test_lewis_and_papadimitrious_sets_and_table_are_read(table):
    assert value("K = {q0, q1}\ns = q0\nF = {q1}\n" + table, "dfa") == MACHINE
