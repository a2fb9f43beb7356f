import pytest

from grader.models.read import read
from grader.theory.grammar import Grammar, Rule, Variable
from tests.notation.reading import context, refusal, understood

ARITHMETIC = ["id", "+", "*", "(", ")"]
BOTH = "cfg grammar"


def test_rules_keep_their_order_and_stand_once():
    s, t = Variable("S"), Variable("T")
    reading = read("S -> aSb | T | T\nT -> ε", ["cfg"], context())
    assert reading.value == Grammar(s, (Rule((s,), ("a", s, "b")), Rule((s,), (t,)), Rule((t,), ())))


@pytest.mark.parametrize(
    "text",
    [
        "S→aSb|T\nT⇒bT|ϵ",
        "S −→ aSb; S −→ T; T => bT; T --> eps;",
        "S → aSb | T, T → bT | λ.",
        "S ::= a S b\n  | T\nT ::= b T\n  | _",
        "S -> aSb |\n T\nT ->\n  bT | !",
        "S -> aSb\n  -> T\nT -> bT\n  -> Λ",
        '<S> ::= \'a\' <S> "b" | ⟨T⟩\n<T> ::= ‘b’T | ""',
        "1. S -> aSb\n2. S -> T\n3) T -> bT\n(4) T -> ε",
        "R1: S -> aSb | T\nR2: T -> bT | ε",
        "1\tS -> aSb | T\n2\tT -> bT | ε",
        "- S -> aSb | T\n- T -> bT | ε",
        "```\nS -> aSb | T  // as many\n\nT -> bT | ε\n```",
        "$S \\to aSb \\mid T$\n$T \\rightarrow bT \\mid \\varepsilon$",
        "$S \\to aSb \\mid T$, $T \\to bT \\mid \\epsilon$",
        "S -> aSb | T\nT -> bT | $\\lambda$",
        "\\begin{align*}\nS &\\to aSb \\\\\n &\\mid T \\\\\nT &\\to bT \\mid \\epsilon\n\\end{align*}",
        "𝑆 → 𝑎𝑆𝑏 ∣ 𝑇\r\n𝑇\xa0→ 𝑏𝑇 ∣ 𝜀\r\n",
        "S \uf0ae aSb | T\nT \uf0ae bT | \uf065",
        "S -> a^1 S b¹ | εT\nT -> bT | a^{0}",
        "G = (V, Σ, R, S), where\nV = {S, T}, Σ = {a, b}\nR = {\n  S -> aSb | T,\n  T -> bT | ε\n}",
        "G = ({S, T}, {a, b}, {S → aSb | T, T → bT | ε}, S)",
        "G = ({S, T}, {a, b}, S, P)\nP: S → aSb | T\nT → bT | ε",
        "G = ⟨{a, b}, {S, T}, S, {S → aSb | T; T → bT | ε}⟩.",
        "V = {S, T, a, b}\nT = {a, b}\nS = S\nP = {S -> aSb | T, T -> bT | ε}",
        "Variables: S, T\nTerminales: a, b\nSímbolo inicial: S\nProducciones:\nS -> aSb | T\nT -> bT | ε",
        "Grammar: S -> aSb | T\nT -> bT | ε",
    ],
)
def test_every_layout_is_the_same_grammar(text):
    assert understood(text, "cfg") == ("S -> aSb | T\nT -> bT | ε", [])


@pytest.mark.parametrize(
    "title",
    ["Exercise 3", "## Gramática", "Grammar for { a^n b^n | n >= 0 }", "Ana Pérez", "2b)", "ID: 20240117", "======"],
)
def test_a_title_is_skipped_and_the_student_is_told(title):
    assert understood(f"{title}\nS -> aSb | ε", "cfg") == ("S -> aSb | ε", ["assumed.title"])


@pytest.mark.parametrize("declaration", ["start: T", "INICIAL = {T}", "G = (V, T, P, T)", "G = (N, Σ, T, P)"])
def test_a_declared_start_goes_before_the_first_rule(declaration):
    assert understood(f"{declaration}\nS -> a\nT -> SS", "cfg") == ("start: T\nS -> a\nT -> SS", [])


@pytest.mark.parametrize(
    ("text", "alphabet", "meaning", "notes"),
    [
        ("S -> C_aD₁\nC_{a} -> a\nD_1 -> D1b | Ca", "ab", "S -> C_a D1\nC_a -> a\nD1 -> D1 b | C_a", []),
        ("E → idE′\nE’ → ∗E' | ε", ARITHMETIC, "E -> id E'\nE' -> * E' | ε", []),
        ("E -> E'+'E | '('E')' | id", ARITHMETIC, "E -> E + E | ( E ) | id", []),
        (
            "Expr -> Expr+Term | Term\nTerm -> id",
            ARITHMETIC,
            "<Expr> -> <Expr> + <Term> | <Term>\n<Term> -> id",
            ["assumed.one-variable"],
        ),
        ("list -> a list | ε", "ab", "<list> -> a <list> | ε", ["assumed.one-variable"]),
        ("S -> CaCb\nCa -> a\nCb -> b", "ab", "S -> <Ca> <Cb>\n<Ca> -> a\n<Cb> -> b", ["assumed.one-variable"]),
        ("S -> ⟨p, A, q₁⟩, ⟨p,A,q_1⟩ -> a", "ab", "S -> <p,A,q1>\n<p,A,q1> -> a", []),
        ("S -> [qXp] | [qXq]\n[qXp] -> a", "ab", "S -> <qXp> | <qXq>\n<qXp> -> a", ["no-rule.declared"]),
        ("S -> A_{pq}\nA_{pq} -> a", "ab", "S -> <A_pq>\n<A_pq> -> a", []),
        ("<a list> -> <<a list>> | ε", "<>", "⟨a list⟩ -> '<' ⟨a list⟩ '>' | ε", []),
        ("S -> 0S1 | 01", "01", "S -> 0S1 | 01", []),
        ("S0 -> S\nS -> 0S1 | ε", "01", "S_0 -> S\nS -> 0 S 1 | ε", []),
        (
            "S -> S1 | S2\nS1 -> 0S11 | ε\nS2 -> 1",
            "01",
            "S -> S_1 | S_2\nS_1 -> 0 S_1 1 | ε\nS_2 -> 1",
            ["assumed.one-variable"],
        ),
        ("S -> 0S1 | S₁\nS₁ -> 1", "01", "S -> 0 S 1 | S_1\nS_1 -> 1", ["assumed.not-subscript"]),
        ("S -> 0S1\nS₁ -> 1", "01", "S -> 0 S_1\nS_1 -> 1", ["assumed.subscript", "ambiguous.left-side"]),
        ("L -> L,a | a; M -> b", "ab,", "L -> L ',' a | a\nM -> b", []),
        ("S -> a; | S S", "a;", "S -> a ';' | S S", []),
        ("S -> a#S | _ | ε", "a#_", "S -> a # S | '_' | ε", []),
        ("S -> S->S | a", "a->", "S -> S '-' '>' S | a", []),
        ("S -> S '|' S | a", "a|", "S -> S '|' S\nS -> a", []),
        ("S -> S|S\n | a", "a|", "S -> S '|' S\nS -> a", ["assumed.bar-symbol"]),
        ("S -> IS | ε", "I", "S -> IS | ε", []),
        ("S -> {S} | [S] | {}", "{}[]", "S -> '{' S '}' | '[' S ']' | '{' '}'", []),
        ("S -> aSB | ε", "ab", "S -> aSB | ε", ["no-rule.case"]),
        ("S -> aS | E", "ab", "S -> aS | E", ["no-rule.epsilon"]),
        ('S -> "ab"S | <empty>', "ab", "S -> a b S | <empty>", ["no-rule.epsilon"]),
        ("S -> aS | ∅", "ab", "S -> aS", ["assumed.empty-set"]),
        ("A -> a\nS -> AA", "ab", "A -> a\nS -> AA", ["ambiguous.start"]),
        ("variables: S, Rest\nS -> aRest", "ab", "S -> a <Rest>", ["no-rule.declared"]),
        ("E -> E+T | (E), T -> x", None, "E -> E+T | (E)\nT -> x", []),
        ("L -> L,a | a", None, "L -> L ',' a | a", []),
        ("S -> aS;\nS -> b;", None, "S -> aS | b", ["assumed.end-of-rule"]),
        ("Σ = {id, +}\nE -> E+id | id", None, "E -> E + 'id' | 'id'", []),
        ("Expr -> Expr+x | x", None, "<Expr> -> <Expr> + x | x", ["assumed.one-variable"]),
    ],
)
def test_glued_text_is_split_by_what_is_known(text, alphabet, meaning, notes):
    assert understood(text, "cfg", alphabet) == (meaning, notes)


@pytest.mark.parametrize(
    ("text", "alphabet", "meaning", "notes"),
    [
        ("S -> LaR\nL -> LD\nDa -> aaD", "a", "S -> L a R\nL -> L D\nD a -> a a D", ["no-rule.plain"]),
        ("S -> AB\nAB -> BA", None, "S -> A B\nA B -> B A", []),
        ("S -> aAb\nAb -> bA\naA -> c", None, "S -> a A b\nA b -> b A\na A -> c", []),
        ("S -> A0\nA0 -> 0A", "01", "S -> A 0\nA 0 -> 0 A", ["assumed.several-symbols"]),
        ("S -> X₁X₂\nX₁X₂ -> X₂X₁", "ab", "S -> X_1 X_2\nX_1 X_2 -> X_2 X_1", []),
        ("S -> A1 A2\nA1 A2 -> a", "ab", "S -> A_1 A_2\nA_1 A_2 -> a", []),
        ("S -> <x><y>\n<x><y> -> ab", "ab", "S -> <x> <y>\n<x> <y> -> a b", []),
        ("S -> $A#\n$A -> A$\n$# -> a", "a", "S -> ⟨$⟩ A ⟨#⟩\n⟨$⟩ A -> A ⟨$⟩\n⟨$⟩ ⟨#⟩ -> a", ["assumed.markers"]),
        (
            "S -> [A]\n[ -> [D | ε\nD] -> ]",
            "a",
            "S -> ⟨[⟩ A ⟨]⟩\n⟨[⟩ -> ⟨[⟩ D | ε\nD ⟨]⟩ -> ⟨]⟩",
            ["assumed.markers", "no-rule.case"],
        ),
    ],
)
def test_several_symbols_on_the_left(text, alphabet, meaning, notes):
    assert understood(text, BOTH, alphabet) == (meaning, notes)


def test_a_context_free_grammar_is_the_narrowest_model_allowed():
    assert read("S -> a", ["grammar", "cfg"], context()).model == "cfg"
    assert read("S -> a", ["grammar"], context()).model == "grammar"
    assert read("S -> aA\naA -> b", ["grammar", "cfg"], context()).model == "grammar"


def test_a_left_side_with_two_readings_is_settled_by_the_model_or_refused():
    text = "S -> 0S1 | 0\nS1 -> 1"
    assert understood(text, "cfg", "01") == (
        "S -> 0 S_1 | 0\nS_1 -> 1",
        ["assumed.one-variable", "ambiguous.left-side"],
    )
    assert understood(text, "grammar", "01") == ("S -> 0 S 1 | 0\nS 1 -> 1", ["assumed.several-symbols"])
    assert refusal(text, BOTH, "01").key == "ambiguous.left-side"


@pytest.mark.parametrize(
    ("text", "alphabet", "key", "line", "column"),
    [
        ("S -> aSb |", "ab", "bad-grammar.empty-alternative", 1, 10),
        ("S -> aSb |\nT -> a", "ab", "bad-grammar.empty-alternative", 1, 10),
        ("S -> a || b", "ab", "bad-grammar.empty-alternative", 1, 8),
        ("S -> | a", "ab", "bad-grammar.empty-alternative", 1, 3),
        ("S -> a\n\nT ->", "ab", "bad-grammar.empty-right", 3, 3),
        ("S -> aSb | e", "ab", "unknown-symbol.epsilon", 1, 12),
        ("S -> aSb | ?", "ab", "unknown-symbol.encoding", 1, 12),
        ("S ? aSb | ?", "ab", "bad-grammar.lost-arrow", 1, 3),
        ("1. S \\to aSc", "ab", "unknown-symbol.plain", 1, 12),
        ("S -> 0S2", "01", "unknown-symbol.plain", 1, 8),
        ("S -> asb", "ab", "bad-grammar.case", 1, 7),
        ("S -> a*S", "ab", "bad-grammar.operator", 1, 7),
        ("S -> aSb / ab", "ab", "bad-grammar.bar-sign", 1, 10),
        ("S -> aSb, ab", "ab", "bad-grammar.bar-sign", 1, 9),
        ("S -> a # one a", "ab", "bad-grammar.hash", 1, 8),
        ("S -> a^nS", "ab", "bad-grammar.exponent", 1, 7),
        ("S -> (ab)^2", None, "bad-grammar.exponent", 1, 10),
        ("S -> 0^10", "01", "ambiguous.power", 1, 7),
        ("S -> a <x b", "ab", "bad-grammar.angle", 1, 8),
        ("S -> a Trem\nTerm -> b", "ab", "bad-grammar.misspelled", 1, 8),
        ("S -> a T -> b", "ab", "bad-grammar.two-arrows", 1, 10),
        ("S -> aT\nT bT | b", "ab", "bad-grammar.no-arrow", 2, 1),
        ("Start a Term\nTerm -> b Start", "ab", "bad-grammar.no-arrow", 1, 1),
        ("S -> aT\nT = bT | b", "ab", "bad-grammar.other-arrow", 2, 3),
        ("S = aSb | ε", "ab", "bad-grammar.other-arrow", 1, 3),
        ("S - > a", "ab", "bad-grammar.other-arrow", 1, 3),
        ("S = ab\nT -> a", "ab", "bad-grammar.start-has-no-rule", 1, 5),
        ("start: X\nS -> a", "ab", "bad-grammar.start-has-no-rule", 1, 8),
        ("start: S T\nS -> a", "ab", "bad-grammar.start", 1, 8),
        ("start: S\nstart: T\nS -> a\nT -> b", "ab", "bad-grammar.two-starts", 2, 8),
        ("P = { S -> a", "ab", "bad-grammar.unclosed", 1, 5),
        ("-> a", "ab", "bad-grammar.no-left", 1, 1),
        ("S -> a\nε -> b", "ab", "bad-grammar.no-variable", 2, 1),
        ("S -> a\nab -> b", "ab", "bad-grammar.no-variable", 2, 1),
        ("S -> A\nA -> B", "AB", "bad-grammar.terminal-head", 2, 1),
        ("S -> a\nA | B -> b", "ab", "bad-grammar.bar-on-left", 2, 3),
        ("S -> aB\naB -> ab", "ab", "not-context-free.typed", 2, 1),
        ("S -> aSb | b\n  Sb -> b", "ab", "not-context-free.typed", 2, 3),
        ("S -> AB\nAB -> BA\nA -> a\nB -> b", "ab", "not-context-free.typed", 2, 1),
        ("start: S", "ab", "bad-grammar.no-rules", None, None),
    ],
)
def test_a_mistake_is_named_where_it_was_typed(text, alphabet, key, line, column):
    message = refusal(text, "cfg", alphabet)
    assert (message.key, message.line, message.column) == (key, line, column)


def test_the_start_is_not_guessed_from_a_rule_with_several_symbols_on_the_left():
    assert refusal("AB -> BA\nS -> AB", "grammar").key == "bad-grammar.first-rule"


@pytest.mark.parametrize(
    ("text", "what"),
    [
        ("S -> a^999999999", "letters"),
        ("S -> " + "a^15000 | " * 2 + "b", "letters"),
        ("S -> " + "a|" * 5_000 + "b", "rules"),
        ("S -> a\n" * 5_001, "rules"),
        ("\n" * 60_000 + "S -> a", "lines"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_too_large_is_refused(text, what):
    message = refusal(text, "cfg")
    assert (message.key, message.params["what"]) == ("too-large", what)
