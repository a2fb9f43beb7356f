from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.notation.conventions import DIALECTS, resolve
from grader.notation.errors import NotationError
from grader.notation.parsed import Context
from grader.notation.sets.functions import read_function
from grader.notation.sets.reader import read_set
from grader.notation.sets.writer import write_function, write_set
from grader.theory.sets import syntax as s
from grader.theory.sets.language import SetLanguage
from tests.theory.sets.random_sets import random_function, random_set
from tests.theory.sets.textbook import EXAMPLES

seeds = st.integers(0, 10**6)
dialects = st.sampled_from(sorted(DIALECTS)).map(resolve)
ODD_ALPHABETS = [
    ("(", ")"), ("[", "]"), ("id", "+"), ("*", "|"), ("#", "$"), ("o", "r"), ("if", "then"), (",", ":"), ("<", "="),
    ("{", "}"), ("_", "!"), ("-", ">"), ("A", "R"), ("a1", "a2"), ("/", "^"), ("e", "s"), ("2", "10"), ("and", "not"),
]  # fmt: skip
FUNCTIONS = [
    "a^n -> a^(2n)",
    "f(x, y) = y x",
    "w -> yes if w = w^R\nw -> no otherwise",
    "a^n _ b^m ↦ bin(n ∸ m), n > 0",
]
SCRAPS = [
    *"{}()[]|,:^*+-=<>#_'\"\\$!?∈∃∀ΣεⁿᴿR²₁ \nabcnkwxy012",
    " y ",
    " o ",
    " no ",
    " and ",
    "bin(",
    " mod ",
    "->",
    " if ",
]


@given(seeds, dialects)
@settings(max_examples=150)
def test_a_set_reads_back_equal(seed, conventions):
    _, value, context = random_set(seed)
    context = replace(context, conventions=conventions)
    assert read_set(write_set(value, context), context).value == value
    assert read_set(write_set(value, Context()), Context()).value == value


@given(seeds, st.sampled_from(ODD_ALPHABETS))
@settings(max_examples=200)
def test_a_set_reads_back_equal_whatever_its_symbols(seed, alphabet):
    _, value, context = random_set(seed)
    swapped = dict(zip(context.alphabet, map(s.Letter, alphabet), strict=True))
    expression = s.rewrite(value.expression, lambda node: swapped[node.symbol] if isinstance(node, s.Letter) else None)
    value, context = SetLanguage(expression, alphabet), Context(alphabet)
    assert read_set(write_set(value, context), context).value == value


@given(seeds, dialects)
@settings(max_examples=20)
def test_a_function_reads_back_equal(seed, conventions):
    _, value, context = random_function(seed)
    context = replace(context, conventions=conventions)
    assert read_function(write_function(value, context), context).value == value


def damaged(text, rng):
    for _ in range(rng.randint(0, 3)):
        at = rng.randrange(len(text) + 1)
        text = (
            text[:at]
            + rng.choice(["", rng.choice(SCRAPS), text[rng.randrange(len(text) + 1) :][:6]])
            + text[at + rng.choice([0, 0, 1, 3]) :]
        )
    return text


@pytest.mark.parametrize(
    ("read", "write", "samples", "tries"),
    [
        (read_set, write_set, [(example.text, example.alphabet) for example in EXAMPLES], 1500),
        (read_function, write_function, [(text, "ab") for text in FUNCTIONS], 150),
    ],
    ids=["sets", "functions"],
)
def test_a_damaged_text_is_refused_or_gives_a_value_that_reads_back(read, write, samples, tries):
    rng, values = Random(0), 0
    for _ in range(tries):
        text, alphabet = rng.choice(samples)
        text, context = damaged(text, rng), Context(rng.choice([tuple(alphabet), tuple(alphabet), None]))
        try:
            value = read(text, context).value
        except NotationError as error:
            assert error.message.text("es")
            continue
        values += 1
        assert read(write(value, context), context).value == value, text
    assert tries / 10 < values < tries * 0.9
