import pytest

from grader.models.read import read
from grader.theory.regular import regex as rx
from tests.notation.reading import context, refusal, understood

A, B = rx.Letter("a"), rx.Letter("b")


def tree(text, alphabet="ab", **conventions):
    return read(text, ["regex"], context(alphabet, **conventions)).value


def test_postfix_binds_tighter_than_concatenation_and_that_than_union():
    assert tree("ab*|(ab)^3a?") == rx.Union(
        (rx.Concat((A, rx.Star(B))), rx.Concat((rx.Power(rx.Concat((A, B)), 3), rx.Option(A))))
    )


@pytest.mark.parametrize(
    "text",
    [
        "( a ∪ b )∗ · a ∘ b⁺ | ϵ",
        "[a|b]⋆ab^{+} | eps",
        "{a, b}^* a b^+ | lambda",
        "(a|b)^{*}ab^ + | Epsilon",
        "(a|b)*ab⁺|_",
        "(a|b)*ab⁺|!",
        "(a|b)\\*ab⁺\\|Λ",
        r"$(a \cup b)^\ast \cdot ab^{+} \mid \varepsilon$",
        r"\[ \left(\mathtt{a} \cup \texttt{b}\right)^{\star}\,ab^+ \cup \lambda \]",
        r"R = $(a|b)^*ab^+ | \epsilon$",
        "```regex\n(a|b)*ab^+|ε\n```",
        "`(a|b)*ab^+|ε`",
        "\ufeff\r\n\r\n(a\xa0|\u200bb)*ab^+|ε   // ends in ab…b\r\n",
        "(𝑎∣𝑏)∗𝑎𝑏⁺∣𝜀",
        "Σ = {a, b}\nL(M) = (a|b)*ab^+|ε",
        "Respuesta: (a|b)*ab^+|ε",
        "3. (a|b)*ab^+|ε",
        "(a|\nb)*ab^+\n  | ε",
        "('a'|\"b\")*ab^+|ε",
    ],
)
def test_every_spelling_is_the_same_expression(text):
    assert understood(text, "regex") == ("(a|b)*ab^+|ε", [])


@pytest.mark.parametrize("text", ["∅", "Φ", "φ", "Ø", "{}", "{ }", r"\emptyset"])
def test_spellings_of_the_empty_set(text):
    assert tree(text) == rx.EmptySet()


@pytest.mark.parametrize(
    ("text", "plus", "meaning", "notes"),
    [
        ("(a+b)*", "auto", "(a|b)*", ["assumed.plus-union"]),
        ("a^+ + b", "auto", "a^+|b", ["assumed.plus-union"]),
        ("a+b|b", "auto", "a^+b|b", ["assumed.plus-closure"]),
        ("a+b+", "auto", "a^+b^+", ["assumed.plus-closure"]),
        ("(a|b)+a", "auto", "(a|b)^+a", ["assumed.plus-closure"]),
        ("(a+)b+a", "closure", "a^+b^+a", []),
        ("a+b|b", "union", "a|b|b", []),
        ("a + b", "closure", "a^+b", []),
    ],
)
def test_plus_follows_the_convention_and_a_guess_is_told(text, plus, meaning, notes):
    assert understood(text, "regex", plus=plus) == (meaning, notes)


@pytest.mark.parametrize(
    ("text", "alphabet", "meaning", "notes"),
    [
        ("(a)^10", "a", "a^{10}", []),
        ("a¹⁰ a^(2)", "a", "a^{10}a^2", []),
        ("0^12", "01", "0^{12}", []),
        ("0^1 0", "01", "0^{1}0", []),
        ("a^10", None, "a^{10}", []),
        ("1{0,1}*", "01", "1(0|1)*", []),
        ("a(+a)*", "a+", "a('+'a)*", ["assumed.symbol"]),
        ("a(\\+a)*", "a+", "a('+'a)*", []),
        ("'+'a + a", "a+", "'+'a|a", ["assumed.operator", "assumed.plus-union"]),
        ("[()]*", "()", "['('')']*", ["assumed.symbol"]),
        ("('(' ')')*", "()", "['('')']*", ["assumed.operator"]),
        ("/*a^**/", "/*a", "'/''*'a^*'*''/'", ["assumed.symbol", "ambiguous.symbol-or-operator"]),
        ("//a*", "/a", "'/''/'a*", []),
        ("a#a* // no more", "a#", "a#a*", []),
        ("_!|ε", "_!", "'_''!'|ε", []),
        ("eps", "eps", "eps", []),
        ("eps|e", "ea", "ε|e", []),
        ("steps|eps", None, "s t e p s | ε", []),
        ("id(,id)*", ["id", ","], "id (',' id)*", ["assumed.symbol"]),
        ("aab", ["a", "ab"], "a ab", []),
        ("a₁a_2*", ["a1", "a2"], "a1 a2*", []),
        ("-?0.0", "-0.", "'-'?0'.'0", []),
        ("[a·b]*[aba]?", "ab", "(ab)*(aba)?", []),
        ("(a) a*b", "ab", "aa*b", ["assumed.part"]),
        ("!a", "ab", "εa", ["assumed.empty-word"]),
        ("Ejercicio 2\nΣ*a", "ab", "Σ*a", ["assumed.title"]),
        ("# Words that end in a\n(a|b)*a", None, "(a|b)*a", ["assumed.title"]),
    ],
)
def test_a_symbol_of_the_alphabet_is_a_symbol_first(text, alphabet, meaning, notes):
    assert understood(text, "regex", alphabet) == (meaning, notes)


@pytest.mark.parametrize(
    ("text", "alphabet", "key", "line", "column"),
    [
        ("a(b|a", "ab", "bad-regex.unclosed", 1, 2),
        ("a(", "ab", "bad-regex.unclosed", 1, 2),
        ("ab)*", "ab", "bad-regex.unopened", 1, 3),
        ("(ab]*", "ab", "bad-regex.mismatch", 1, 4),
        ("a()", "ab", "bad-regex.empty-brackets", 1, 2),
        ("(a|)b", "ab", "bad-regex.nothing-after", 1, 3),
        ("a||b", "ab", "bad-regex.nothing-after", 1, 2),
        ("(|a)", "ab", "bad-regex.nothing-before", 1, 2),
        ("a|*b", "ab", "bad-regex.nothing-to-repeat", 1, 3),
        ("\n\n  a|c", "ab", "unknown-symbol.plain", 3, 5),
        (r"$a \cup \mathtt{c}$", "ab", "unknown-symbol.plain", 1, 17),
        ("a|'c'", "ab", "unknown-symbol.plain", 1, 3),
        ("(a|e)b", "ab", "unknown-symbol.epsilon", 1, 4),
        ("a|0", "ab", "unknown-symbol.empty-set", 1, 3),
        ("aB", "ab", "unknown-symbol.case", 1, 2),
        ("1O*", "01", "unknown-symbol.look-alike", 1, 2),
        ("a U b", "ab", "bad-regex.union-sign", 1, 3),
        ("(a,b)*", "ab", "bad-regex.union-sign", 1, 3),
        ("Σ* - a", "ab", "bad-regex.set-operator", 1, 4),
        ("a^n b", "ab", "bad-regex.exponent", 1, 2),
        ("^ab$", "ab", "bad-regex.anchor", 1, 1),
        ("[a-b]*", "ab", "bad-regex.range", 1, 3),
        ("a{3}", "ab", "bad-regex.quantifier", 1, 2),
        ("a{2,}", None, "bad-regex.quantifier", 1, 2),
        ("aa* = a^+", "ab", "bad-regex.equals", 1, 5),
        ("a'b", "ab", "bad-regex.quote", 1, 2),
        (r"a\d", "ab", "bad-regex.sign", 1, 2),
        ("a.b", "ab", "ambiguous.dot", 1, 2),
        ("a.*", None, "ambiguous.dot", 1, 2),
        ("0^10", "01", "ambiguous.power", 1, 2),
        ("0^21", "01", "ambiguous.power", 1, 2),
        ("0^10", None, "ambiguous.power", 1, 2),
        ("a^2^3", "ab", "ambiguous.tower", 1, 4),
        ("a*\nb*", "ab", "ambiguous.lines", 2, 1),
        ("a*\n\nAny number of a", "ab", "ambiguous.lines", 3, 1),
        ("abc\n|a", "ab", "unknown-symbol.plain", 1, 3),
        ("R =", "ab", "empty-answer", None, None),
        ("// to do", "ab", "empty-answer", None, None),
    ],
)
def test_a_mistake_is_named_where_it_was_typed(text, alphabet, key, line, column):
    message = refusal(text, "regex", alphabet)
    assert (message.key, message.line, message.column) == (key, line, column)


def test_an_ambiguous_power_names_both_readings():
    assert refusal("0^10", "regex", "01").text().endswith("Write ^{10} or ^{1}0.")


def test_a_closure_where_plus_is_union_is_refused_and_not_guessed():
    assert refusal("(ab)+", "regex", plus="union").key == "bad-regex.plus-is-union"


@pytest.mark.parametrize(
    ("text", "what"),
    [
        ("(" * 10_000 + "a" + ")" * 10_000, "levels"),
        ("(" * 101 + "a" + ")" * 101, "levels"),
        ("a" + "*" * 101, "levels"),
        ("a^999999999", "letters"),
        ("a^" + "9" * 10_000, "letters"),
        ("a^20001", "letters"),
        ("((a^99)^99)^99", "letters"),
        ("((a^0)^9999)^9999", "letters"),
        ("(a" + "?" * 50 + ")^9999", "operators"),
        ("a" * 20_001, "letters"),
        ("ε" * 400_000, "tokens"),
        ("a" * 1_000_001, "bytes"),
        ("ε" * 500_001, "bytes"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_too_large_is_refused_before_it_is_built(text, what):
    message = refusal(text, "regex")
    assert (message.key, message.params["what"]) == ("too-large", what)


def test_the_limits_themselves_are_allowed():
    assert tree("(" * 100 + "a" + ")" * 100) == A
    assert tree("(ab)^10000") == rx.Power(rx.Concat((A, B)), 10_000)


def test_any_symbol_weighs_more_over_a_large_alphabet():
    assert refusal("Σ^{5000}", "regex", "abcdefghijklmnopqrstuvwxyz0123456789").key == "too-large"
