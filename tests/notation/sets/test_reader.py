import pytest

from grader.notation.conventions import Conventions
from grader.notation.errors import NotationError
from grader.notation.parsed import Context
from grader.notation.sets.reader import read_set
from grader.notation.sets.writer import write_set

AB = Context(("a", "b"))
BITS = Context(("0", "1"))


def understood(text, context=AB):
    return write_set(read_set(text, context).value, context)


def refusal(text, context=AB):
    with pytest.raises(NotationError) as caught:
        read_set(text, context)
    assert caught.value.message.text("en") != caught.value.message.text("es")
    return caught.value


@pytest.mark.parametrize(
    ("text", "canonical"),
    [
        (r"L = \{ a^{n} b^{2n} \mid n \geq 0 \}", "{ a^n b^(2n) | n ≥ 0 }"),
        (r"$L_1 = \left\{ w \in \Sigma^{*} : |w|_{a} \equiv 1 \pmod{3} \right\}$", "{ w ∈ Σ* | #a(w) mod 3 = 1 }"),
        (r"\{ w \mid \#_a(w) \neq 2 \text{ and $w$ ends with } ab \}", "{ w | #a(w) ≠ 2 and w ends with ab }"),
        (r"\overline{\{a^n \mid n \in \mathbb{N}\}} \setminus \{\varepsilon\}", "complement({ a^n | n ≥ 0 }) − {ε}"),
        ("Exercise 3\r\n{ a²ⁿbⁿ⁺¹ /\r\n  n ∈ ℕ⁺ }. // remark", "{ a^(2n) b^(n + 1) | n ≥ 1 }"),
        ("{a^nb^m:n 6= m}", "{ a^n b^m | n ≠ m }"),
        ("{a^2n b^n, n>0}", "{ a^(2n) b^n | n > 0 }"),
        ("a^n b^n", "{ a^n b^n }"),
        ("{ a^n tal que n = 1, 2, 3, … }", "{ a^n | n ≥ 1 }"),
        ("{ a^n | n = 1, 4 }", "{ a^n | n = 1 or n = 4 }"),
        ("{ a^n b^m | 0 <= n, m }", "{ a^n b^m | 0 ≤ n and 0 ≤ m }"),
        ("{ a^n b^m | 0 < n, m > 2 }", "{ a^n b^m | 0 < n and m > 2 }"),
        ("{ a^n b^m | n y m son pares }", "{ a^n b^m | even(n) and even(m) }"),
        ("{ a^n b^m | n es par e impar(m) }", "{ a^n b^m | even(n) and odd(m) }"),
        ("{ a^n | n = 1 mod 3 }", "{ a^n | n mod 3 = 1 }"),
        ("{ a^n b^m | n ≡ m mod 3 }", "{ a^n b^m | (n - m) mod 3 = 0 }"),
        ("{ a^n b^m | 3 | n, m ∈ {1,...,4} }", "{ a^n b^m | n mod 3 = 0 and m ≥ 1 and m ≤ 4 }"),
        ("{ a^n | n no es múltiplo de 3 o n is not even }", "{ a^n | n mod 3 ≠ 0 or not (even(n)) }"),
        ("{ a^n b^m | si n = 1 entonces m > 2 }", "{ a^n b^m | if n = 1 then m > 2 }"),
        ("{ a^n b^m | n = 1 or m = 1, n > m }", "{ a^n b^m | (n = 1 or m = 1) and n > m }"),
        ("{ a^n b^m | n = 2k for some k ≥ 1 and m > 0 }", "{ a^n b^m | (∃k: k ≥ 1 and n = 2k) and m > 0 }"),
        ("{ a^n | not ∃k: n = 2k, n > 3 }", "{ a^n | not (∃k: n = 2k) and n > 3 }"),
        ("{ a^n b^(⌊n/2⌋) }", "{ a^n b^(floor(n / 2)) }"),
        ("{ w | w contiene aa o w no contiene b }", "{ w | w contains aa or not (w contains b) }"),
        ("{ w | w contiene aa y bb }", "{ w | w contains aa and w contains bb }"),
        (
            "{ w | w starts with aa or b and ends in b }",
            "{ w | (w starts with aa or w starts with b) and w ends with b }",
        ),
        ("{ w | w contains a or b, |w| < 3 }", "{ w | (w contains a or w contains b) and |w| < 3 }"),
        ("{ w | w contains aa but not bb }", "{ w | w contains aa and not (w contains bb) }"),
        ("{ w | w contains neither ab nor ba }", "{ w | not (w contains ab or w contains ba) }"),
        ("{ w | w no contiene ab ni ba }", "{ w | not (w contains ab or w contains ba) }"),
        ("{ w | w starts and ends with a }", "{ w | w starts with a and w ends with a }"),
        ("{ w | w contains at least three a's and tiene a lo sumo 1 b }", "{ w | #a(w) ≥ 3 and #b(w) ≤ 1 }"),
        ("{ a^n w | #a(w) < n, for n ≥ 2 }", "{ a^n w | #a(w) < n and n ≥ 2 }"),
        ("{ a^n b^n } U { b }", "{ a^n b^n } ∪ {b}"),
        ("{ w | w contains no aa }", "{ w | not (w contains aa) }"),
        ("{ w | w starts with a but does not end in a }", "{ w | w starts with a and not (w ends with a) }"),
        ("{ w | w empieza por a y termina en b }", "{ w | w starts with a and w ends with b }"),
        ("{ w | w has an even number of a's and tiene longitud impar }", "{ w | even(#a(w)) and odd(|w|) }"),
        ("{ w ∈ {a,b}+ : |w|ₐ < 2|w|b }", "{ w ∈ {a, b}^+ | #a(w) < 2 * #b(w) }"),
        ("{ w ||w| % 2 == 0 && w ∉ (ab)* }", "{ w | |w| mod 2 = 0 and not (w ∈ (ab)*) }"),
        ("{ w_1 a w₂ | |w_{1}| = |w2| }", "{ w₁ a w₂ | |w₁| = |w₂| }"),
        ("{ w w' w^{-1} | w ≠ w' }", "{ w w' w^R | w ≠ w' }"),
        ("{ c w c | c ∈ Σ }", "{ c w c | c ∈ Σ }"),
        ("{ w | #a(p) >= #b(p) for every prefix p of w }", "{ w | for every prefix p of w: #a(p) ≥ #b(p) }"),
        ("{ a^n b, b a^n | n > 0 }", "{ a^n b | n > 0 } ∪ { b a^n | n > 0 }"),
        ("{a,b}^c ∩ Σ^3", "complement({a, b}) ∩ Σ^3"),
        ("A = {a}; B = A A*\nL = B − A", "a a* − {a}"),
        ("{}", "∅"),
    ],
)
def test_what_textbooks_print_is_read(text, canonical):
    assert understood(text) == canonical


@pytest.mark.parametrize(
    ("text", "canonical"),
    [
        ("{ a^x b^y | x > 0 y y > x }", "{ a^x b^y | x > 0 and y > x }"),
        ("{ a^x b^y | x, y > 0 }", "{ a^x b^y | x > 0 and y > 0 }"),
        ("{ x y | x ≠ y y |x| = |y| }", "{ x y | x ≠ y and |x| = |y| }"),
        ("{ x y | x ∈ Σ* y y ∈ a+ y x ≠ y }", "{ x y | x ∈ Σ* and y ∈ a^+ and x ≠ y }"),
        ("{ x y | x contains a, y contains b }", "{ x y | x contains a and y contains b }"),
        ("{ w | w = w^R y w ≠ ε }", "{ w | w = w^R and w ≠ ε }"),
        ("{ w | w = xyz y |y| > 0 }", "{ w | w = x y z and |y| > 0 }"),
        ("{ w | w = x y z and z ∈ a* }", "{ w | w = x y z and z ∈ a* }"),
        ("{ w | |w| > 1, y w contiene a }", "{ w | |w| > 1 and w contains a }"),
    ],
)
def test_its_place_tells_the_variable_y_from_the_spanish_and(text, canonical):
    assert understood(text) == canonical


@pytest.mark.parametrize(
    ("text", "key", "column"),
    [
        ("{ x y | x ≠ y y x ≠ ε }", "ambiguous.set-connective", 15),
        ("{ w | w = x y z, z ∈ a* }", "ambiguous.set-connective", 13),
        ("{ x y z | |x| = 1, y z ∈ a* }", "ambiguous.set-connective", 20),
        ("{ a^n+1 }", "ambiguous.set", 4),
        ("{ a^2^n }", "ambiguous.set-tower", 3),
        ("{ (a^n b^n)* }", "ambiguous.set-star", 3),
        ("{ a^n b^m | 1 <= n, m <= 5 }", "ambiguous.set-range", 13),
        ("{ a^n b^m | n + m mod 2 = 0 }", "ambiguous.set", 13),
        ("{ a^n b^m | n ≠ m ≠ 2 }", "ambiguous.set-unequal", 13),
        ("{ a^(n-m) }", "unbounded.number", 6),
        ("{ a^(n*m) }", "unbounded.number", 6),
        ("{ a^(n mod 2) }", "unbounded.number", 6),
        ("{ a^n | n ≠ 2k }", "unbounded.number", 14),
        ("{ w^n | prime(n) }", "unbounded.number", 5),
        ("{ w^n }", "unbounded.word", 3),
        ("{ w | w ≠ xx }", "unbounded.word", 11),
        ("{ w c w^R }", "unknown-symbol.in-set", 5),
        ("{ a w a | a ∈ Σ }", "bad-set.symbol-as-variable", 11),
        ("{ a^n n }", "bad-set.two-kinds", 7),
        ("{ a^n | ∃k: n > 2 }", "bad-set.unused", 9),
        ("{ a^n w | w ∈ { b^n | n > 0 } }", "bad-set.name-in-use", 15),
        ("{ w | w ∈ {a^k b^k} and k < 2 }", "bad-set.name-in-use", 14),
        ("{ w | w = a* }", "bad-set.no-word", 14),
        ("{ w | w[0] = a }", "bad-set.position-zero", 8),
        ("{ w | w[-2+1] = a }", "bad-set.position-sum", 8),
        ("{ a^(1-2) }", "bad-set.negative-power", 9),
        (r"{ w \overline{w} }", "bad-set.word-complement", 13),
        ("{ sort(w) }", "bad-set.unknown-function", 3),
        ("{a, aa, aaa, ...}", "bad-set.ellipsis", 14),
        ("a^n b^n | n > 0", "bad-set.braces", 1),
        ("{ a^n | n > }", "bad-set.expected", 13),
        ("{ a^n | n > 0", "bad-set.unclosed", 14),
        ("{ w | w has more a's than b's }", "bad-set.expected", 13),
        ("Σ = {a, c}\n{ a }", "bad-set.other-alphabet", 1),
    ],
)
def test_a_refusal_names_its_cause_and_place(text, key, column):
    error = refusal(text)
    assert (error.message.key, error.line, error.column) == (key, 1, column)


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("{ aⁿ² }", "ambiguous.set"),
        ("{ w | w no contiene aa y bb }", "ambiguous.set-list"),
        ("{ w | w contains aa and bb or ab }", "ambiguous.set-list"),
        ("{ x y | x contiene aa y b }", "ambiguous.set-connective"),
        ("{ a^n | n = 2k for k > 1 }", "ambiguous.set-for"),
        ("{ anbn | n ≥ 0 }", "unknown-symbol.fallen"),
    ],
)
def test_prose_and_pastes_with_two_readings_are_not_guessed(text, key):
    assert refusal(text).message.key == key


def test_the_place_of_a_fault_counts_blank_lines_and_latex():
    error = refusal("\n\n\\{ a^n \\mid\n  n \\geq ? \\}")
    assert (error.line, error.column) == (4, 10)


@pytest.mark.parametrize("text", ["{ 0^21^2 }", "{ w1 w2 | |w1| = |w2| }", "{ 0^n1 1^n2 | n1 < n2 }"])
def test_a_digit_that_may_be_a_symbol_is_not_guessed(text):
    assert refusal(text, BITS).code == "ambiguous"


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("{ a^n | n ∈ N }", "assumed.set-naturals"),
        ("{ a^n | n = 2k }", "assumed.set-some"),
        ("{ a^n | n = 1 ∨ n > 3 ∧ n < 6 }", "assumed.set-precedence"),
        ("{ a^n | n = 1 mod 3 }", "assumed.set-congruence"),
        ("{ w | w[2] ≠ a }", "assumed.set-position"),
        ("{ w | w ∈ (a+b) }", "assumed.plus-union"),
        ("{ w | w ∈ a+b|b }", "assumed.plus-closure"),
    ],
)
def test_what_was_assumed_is_said(text, key):
    assert [note.key for note in read_set(text, AB).notes] == [key]


@pytest.mark.parametrize(("plus", "canonical"), [("union", "{ w | w ∈ {a, b} }"), ("closure", "{ w | w ∈ a^+ b }")])
def test_the_conventions_settle_a_plus(plus, canonical):
    assert understood("{ w | w ∈ a+b }", Context(("a", "b"), Conventions(plus=plus))) == canonical


def test_symbols_may_be_long_or_be_signs():
    context = Context(("id", "+", "*", "(", ")"))
    assert understood("{ (^n id+id )^n }", context) == "{ '('^n id '+' id ')'^n }"
    assert understood("{ w ∈ {id, *}* | #id(w) = #*(w) }", context) == "{ w ∈ {id, '*'}^* | #id(w) = #_{'*'}(w) }"


@pytest.mark.parametrize(
    ("text", "symbols", "alphabet"),
    [
        ("{ w c w^R | w ∈ {a,b}* }", "", "abc"),
        ("{ w ∈ {x,y}* | #x(w) = #y(w) }", "", "xy"),
        ("{0^n1^n}", "", "01"),
        ("{ w | bin(w) > 2 }", "", "01"),
        ("{ w | |w| is even }", "", "ab"),
        ("{ w | |w| is even }", "c", "abc"),
        ("{ w | #a(w) = 1 }", "wc", "acw"),
        ("Σ = {c, a}\n{ w | #a(w) = 1 }", "", "ca"),
    ],
)
def test_without_a_problem_the_alphabet_is_inferred(text, symbols, alphabet):
    assert read_set(text, Context(symbols=tuple(symbols))).value.alphabet == tuple(alphabet)


DOUBLINGS = "A0 = {ab, ba}\n" + "".join(f"A_{{{n + 1}}} = A_{{{n}}} A_{{{n}}}\n" for n in range(40))
OVERSIZED = {
    "power": "{ a^999999999 }",
    "braces": "{" * 10_000,
    "brackets": "(" * 10_000 + "a" + ")" * 10_000,
    "negations": "{ a^n | " + "not " * 2000 + "n > 0 }",
    "bars": "{ a^n | " + "|" * 3000 + "}",
    "sum": "{ a^n | n > " + "1+" * 4000 + "1 }",
    "tower": "{ a^n | n > " + "2^" * 4000 + "1 }",
    "reversals": "{ w" + "^R" * 4000 + " }",
    "either": "{ a^n | " + "n > 0 and either " * 500 + "n > 0 }",
    "lookahead": "{ w | " + "w ≠ a y " * 1000 + "w = b }",
    "builders": "{w|w∈" * 1000,
    "quantifiers": "{ w | " + "∀x: " * 2000,
    "comparisons": "{ a^n | " + "n>0, " * 300 + "n>1 }",
    "names": DOUBLINGS,
}


@pytest.mark.parametrize("name", OVERSIZED)
def test_what_is_too_large_is_refused(name):
    assert refusal(OVERSIZED[name]).code == "too-large"


@pytest.mark.parametrize("text", [r"{a,b}* \ {ε}", r"{a,b}*\{ε}", r"{a,b}* \ {\epsilon}", "A = {ε}\nL = {a,b}* \\ A"])
def test_a_typed_backslash_is_a_difference(text):
    assert understood(text) == "{a, b}* − {ε}"


def test_in_latex_a_backslash_before_a_space_is_a_space():
    assert understood(r"\{ a^n\ b^n \ | \ n > 0\}") == "{ a^n b^n | n > 0 }"
