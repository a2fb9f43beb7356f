"""A teacher's text is read as it was meant, or refused with its readings named. It never gets a second meaning."""

import re

import pytest

from grader.notation.conventions import Conventions
from grader.notation.errors import NotationError
from grader.notation.parsed import Context
from grader.notation.sets.functions import read_function
from grader.notation.sets.reader import read_set
from grader.notation.sets.writer import write_function, write_set

LETTERS = "abcdefghijklmnopqrstuvwxyz"

DOUBTFUL_SETS = [
    ("ab", "{ w | w does not start with a or end with b }", "set-not"),
    ("ab", "{ w | w does not start with a and end with b }", "set-not"),
    ("ab", "{ w | w no empieza con a o termina con b }", "set-not"),
    ("ab", "{ w | not w starts with a or ends with b }", "set-not"),
    ("ab", "{ a^n b^m | n, m >= 1 and n = m or n = 2m }", "set-grouping"),
    ("ab", "{ a^n b^m | n = 1 o m = 1 ∧ n < 5 }", "set-grouping"),
    ("ab", "{ a^n b^m | n >= 1 and n is even iff m is odd }", "set-grouping"),
    ("ab", "{ a^n b^m | if n = 1 then m = 2 and if n = 2 then m = 1 }", "set-grouping"),
    ("ab", "{ w | not ∃x: w = xx and |w| is even }", "set-grouping"),
    ("ab", "{ w | ∀i: if w[i] = a then w[i+1] = b and |w| is even }", "set-grouping"),
    ("ab", "{ w | w contains aa, w contains bb or w ends with a }", "set-comma"),
    ("ab", "{ a^i b^j a^k | i > 1, j > 1 or k > 1 }", "set-comma"),
    ("ab", "{ w | w contiene a bb }", "set-spaced"),
    ("ab", "{ w | w ends with a b }", "set-spaced"),
    ("ab", "{ w | w starts and ends with a b }", "set-spaced"),
    ("ab", "{ w | w contains aa u bb }", "set-spaced"),
    ("01", "{ w | w contains 1 0 }", "set-spaced"),
    (LETTERS, "{ α | α contains two vowels }", "set-spaced"),
    ("ab", "{ w | w ≠ xx, |x| <= |w| }", "set-hidden"),
    ("ab", "{ a^n | n > k }", "set-hidden"),
    ("ab", "{ w | w_1 = a }", "set-hidden"),
    ("ab", "{ w | w contains xx }", "set-hidden"),
    ("ab", "{ w | #a(u) >= #b(u) where u is a prefix of w }", "set-hidden"),
    ("ab", "{ w w^t }", "set-raised"),
    ("ab", "{ w^r a^r }", "set-raised"),
    ("ab", "{ w w' | w ∈ Σ* }", "set-prime"),
    ("ab", "{ w | a ∈ w }", "set-element"),
    ("ab", "{ w | a(w) = b(w) }", "set-call"),
    ("abc", "{ a^nb+c^n }", "set-plus"),
    ("ab", "{ w | w ∈ (a+b)+ }", "set-plus"),
    ("ab", "{a}* ∪ {b}* ∩ {ab}", "set-operations"),
    ("ab", r"\overline{a}^*", "set-operations"),
    ("ab", "complement of {a} ∪ {b}", "set-operations"),
    ("ab", "{ a^n b^m | n > 1 ^ m > 1 }", "set-run-on"),
    ("ab", "{ a^n b^m | n >= 1\n m >= 1 }", "set-run-on"),
    ("ab", "{ a^n b^m | n ≠ m >= 1 }", "set-bound"),
    ("ab", "{ w | |w| = -1 mod 3 }", "set-negative-mod"),
]

DOUBTFUL_FUNCTIONS = [
    ("1", "f(x) = 2x", "function-number"),
    ("1", "f(x) = x²", "function-number"),
    ("1", "f(x) = 0", "function-number"),
    ("1", "f(x, y) = xy", "function-number"),
    ("1", "f(x, y) = x · y", "function-number"),
    ("01", "bin(n) -> bin(n)^2", "function-number"),
    ("ab", "w -> w unchanged", "function-prose"),
    ("ab", "w -> w invertida", "function-prose"),
    ("ab", "a -> b; w -> undefined otherwise", "function-prose"),
    ("ab", "w -> w bar", "function-prose"),
    ("1", "1^n -> 2^n", "function-number"),
    ("ab", "x -> w", "function-letter"),
    ("ab", "w -> wR", "function-letter"),
    ("ab", "w -> w^t", "set-raised"),
    ("ab", "w -> h(w)", "set-call"),
    ("ab", "w -> a if |w| > k; w -> b otherwise", "set-hidden"),
]


def refusal(read, text, context):
    with pytest.raises(NotationError) as caught:
        read(text, context)
    assert caught.value.message.text("en") != caught.value.message.text("es")
    return caught.value.message


@pytest.mark.parametrize(("alphabet", "text", "key"), DOUBTFUL_SETS)
def test_a_set_with_two_meanings_is_refused(alphabet, text, key):
    assert refusal(read_set, text, Context(tuple(alphabet))).key == f"ambiguous.{key}"


@pytest.mark.parametrize(("alphabet", "text", "key"), DOUBTFUL_FUNCTIONS)
def test_a_function_with_two_meanings_is_refused(alphabet, text, key):
    assert refusal(read_function, text, Context(tuple(alphabet))).key == f"ambiguous.{key}"


@pytest.mark.parametrize(
    ("alphabet", "text"),
    [
        ("ab", "{ w | #a(w) = #b(w) mod 3 }"),
        ("ab", "{ a^n b^m | m = 2^2n }"),
        ("ab", "{ a^n b^m | m = 1/2n }"),
        ("ab", "{ a^n b^m | m = [n/2] }"),
        ("01", "{ w | w ∈ [01]* }"),
        ("012", "{ w | w ∈ 0{2} }"),
        ("ab", "{ w ϵ {a}* | |w| > 1 }"),
        ("ab", "{ a^n b^n }\n{ b }"),
    ],
)
def test_both_readings_that_a_refusal_names_can_be_pasted_in_and_differ(alphabet, text):
    context = Context(tuple(alphabet))
    doubtful, *readings = re.findall("“(.*?)”", refusal(read_set, text, context).text("en"), re.DOTALL)
    place = r"\s+".join(map(re.escape, doubtful.split()))
    assert len({read_set(re.sub(place, reading, text), context).value for reading in readings}) == 2


@pytest.mark.parametrize(("plus", "text"), [("union", "{ a^n b+ a^n }"), ("closure", "{ w | w ∈ (a+b)* }")])
def test_a_plus_that_looks_unlike_the_convention_is_refused(plus, text):
    assert refusal(read_set, text, Context(("a", "b"), Conventions(plus=plus))).key == "ambiguous.set-plus"


@pytest.mark.parametrize("line", ["f: {a,b}+ -> Σ*", "f: a* -> a*", "f: w -> w w"])
def test_a_first_line_that_says_more_than_the_cases_is_not_skipped(line):
    assert refusal(read_function, f"{line}\nf(ε) = a", Context(("a", "b"))).key == "bad-set.signature"


@pytest.mark.parametrize(
    ("alphabet", "text", "canonical"),
    [
        ("abc", "{ a^n b+ c^n }", "{ a^n b^+ c^n }"),
        ("01", "{ w | w begins with a 1 and ends with a 0 }", "{ w | w starts with 1 and w ends with 0 }"),
        ("01", "{ w | w contiene a 11 }", "{ w | w contains 11 }"),
        ("ab", "{ w | w contains an a }", "{ w | w contains a }"),
        ("ab", "{ w | w contains (a b*) }", "{ w | w contains (a b*) }"),
        ("ab", "{ w | w no empieza con a y termina con b }", "{ w | not (w starts with a) and w ends with b }"),
        ("ab", "{ a^n b^m | n >= 1, n = m or m = 0 }", "{ a^n b^m | n ≥ 1 and (n = m or m = 0) }"),
        ("ab", "{ a^n b^m | m = n % 3 }", "{ a^n b^m | m = (n mod 3) }"),
        ("ab", "{ w^i | i >= 2 }", "{ w^i | i ≥ 2 }"),
        ("ab", "{ w | w contains cc, c ∈ Σ }", "{ w | w contains c c and c ∈ Σ }"),
        ("ab", "complement({a})*", "(complement({a}))*"),
        ("ab", "The complement of\n{ a^n b^n }", "complement({ a^n b^n })"),
    ],
)
def test_a_set_with_one_plain_meaning_gets_it(alphabet, text, canonical):
    context = Context(tuple(alphabet))
    assert write_set(read_set(text, context).value, context) == canonical


@pytest.mark.parametrize(
    ("alphabet", "text", "canonical"),
    [
        ("1", "f: 1* -> 1*\nf(x) = xx", "x -> x x"),
        ("ab", "w -> wcw", "w -> w 'c' w"),
        ("ab", "w -> yes", "w -> 'y' 'e' 's'"),
        ("01", "w -> w2w", "w -> w '2' w"),
        ("01", "f(x, y) = xy", "x '_' y -> x y"),
    ],
)
def test_a_function_with_one_plain_meaning_gets_it(alphabet, text, canonical):
    context = Context(tuple(alphabet))
    assert write_function(read_function(text, context).value, context) == canonical
