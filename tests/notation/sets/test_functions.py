import pytest

from grader.notation.errors import NotationError
from grader.notation.parsed import Context
from grader.notation.sets.functions import read_function
from grader.notation.sets.writer import write_function

AB = Context(("a", "b"))


@pytest.mark.parametrize(
    ("text", "canonical"),
    [
        ("w ↦ wwᴿ", "w -> w w^R"),
        (r"a^{n} \mapsto a^{2n}", "a^n -> a^(2n)"),
        ("f: Σ* → Σ*\nf(w) = ww", "w -> w w"),
        ("f(x, y) = y x", "x '_' y -> y x"),
        ("a^n □ a^m → a^(n∸m)", "a^n '_' a^m -> a^(n ∸ m)"),
        ("w -> a si par(|w|); w -> b en otro caso", "w -> a if even(|w|)\nw -> b otherwise"),
        ("a^n -> b^n, n >= 1", "a^n -> b^n if n ≥ 1"),
        ("a^n -> b^n for all n >= 1", "a^n -> b^n if n ≥ 1"),
        ("a^n -> x^n", "a^n -> 'x'^n"),
        ("w -> x if w = xx", "w -> x if w = x x"),
        ("ε -> a\n\nw -> λ if w ≠ ε", "ε -> a\nw -> ε if w ≠ ε"),
    ],
)
def test_what_textbooks_print_is_read(text, canonical):
    assert write_function(read_function(text, AB).value, AB) == canonical


@pytest.mark.parametrize(
    ("text", "key", "line"),
    [
        ("w -> a\nw", "bad-set.end", 2),
        ("a^n -> b^m", "unbounded.number", 1),
        ("f(n) = n + 1", "bad-set.number-input", 1),
        ("w -> sort(w)", "bad-set.unknown-function", 1),
        ("w -> a*", "bad-set.no-word", 1),
        ("a -> a\nw c -> w", "unknown-symbol.in-set", 2),
        ("a -> a\n" * 101, "too-large", 101),
    ],
)
def test_a_refusal_names_its_cause_and_line(text, key, line):
    with pytest.raises(NotationError) as caught:
        read_function(text, AB)
    assert (caught.value.message.key, caught.value.line) == (key, line)


def test_two_outputs_for_a_short_input_are_refused_with_that_input():
    with pytest.raises(NotationError, match="the input ab has two outputs, a and b"):
        read_function("w -> a if w contains a\nw -> b if w contains b", AB)


@pytest.mark.parametrize(
    ("text", "key"), [("w -> X w", "assumed.function-symbols"), ("a^n b^m -> a^(n-m)", "assumed.function-partial")]
)
def test_what_was_assumed_is_said(text, key):
    assert [note.key for note in read_function(text, AB).notes] == [key]


def test_without_a_problem_the_inputs_give_the_alphabet():
    value = read_function("1^n _ 1^m -> X^(n*m)", Context()).value
    assert (value.alphabet, value.symbols) == (("1",), ("1", "_", "X"))
