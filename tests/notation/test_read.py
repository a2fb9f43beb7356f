"""Telling the model from the text, and the checks that hold however an answer was written."""

import random

import pytest

from grader.messages import LANGUAGES
from grader.models.read import read
from grader.models.write import write
from grader.notation.conventions import DIALECTS, resolve
from grader.notation.errors import NotationError
from grader.notation.jflap.export.writer import write_jflap
from grader.notation.parsed import MODELS, Context
from tests.notation.reading import context, refusal

DFA = "start: p\naccept: q\np a -> q\nq b -> p"
NFA = DFA + "\n  p a -> p"
UNRESTRICTED = "S -> aAB\nAB -> BA\nA -> a\nB -> b"

TEXTS = [
    ("regex", "(a|b)*abb"),
    ("regex", "a"),
    ("regex", "R: ab*"),
    ("regex", "r = a b"),
    ("regex", "Answer: a b"),
    ("regex", "Exercise 1\nR = {a,b}*a"),
    ("dfa", DFA),
    ("dfa", "δ a b\n→p q p\n*q q p"),
    ("dfa", "start: S\naccept: A\nS a -> A\nA b -> S"),
    ("nfa", NFA),
    ("cfg", "S -> aSb | ε"),
    ("cfg", "S -> ab"),
    ("cfg", "<s> ::= a <s> | b"),
    ("cfg", "start: S\nA -> a\nS -> AA"),
    ("cfg", "My grammar\n1. list -> a list | b"),
    ("cfg", "G = ({S}, {a, b}, {S -> aS, S -> b}, S)"),
    ("cfg", "S -> a^2 S | ε"),
    ("grammar", UNRESTRICTED),
    ("grammar", "start: S\nA B -> B A\nS -> A B"),
    ("pda", "start: p\naccept: q\np a, ε -> p, A\np b, A -> q, ε"),
    ("tm", "start: p\naccept: q\np a -> p b R\np _ -> q _ S"),
    ("mealy", "start: p\np a -> p / b\np b -> p / a"),
    ("moore", "start: p\np / a\np a -> p\np b -> p"),
    ("set", "{ a^n b^n | n >= 0 }"),
    ("set", "L = { w in {a,b}* : #a(w) = #b(w) }"),
    ("set", "{ ab, ba }"),
    ("function", "a^n -> a^(2n)"),
    ("function", "w -> w w^R"),
    ("function", "w ↦ ww"),
    ("function", "f(w) = w w"),
    ("function", "a^n b a^m -> a^(n+m)"),
]


@pytest.mark.parametrize(("model", "text"), TEXTS)
@pytest.mark.parametrize("alphabet", ["ab", None])
def test_the_model_is_told_from_the_text(model, text, alphabet):
    if alphabet is None and model in ("set", "function"):
        where = Context(None, symbols=("a", "b"))
    else:
        where = context(alphabet)
    assert read(text, MODELS, where).model == model


@pytest.mark.parametrize(("model", "text"), TEXTS)
def test_a_text_of_another_model_is_called_by_its_name(model, text):
    kin = {"dfa": "nfa", "nfa": "dfa", "cfg": "grammar", "grammar": "cfg"}.get(model)
    for asked in ("regex", "nfa", "cfg", "grammar", "pda", "tm", "mealy", "moore"):
        if asked not in (model, kin) and (asked, text) != ("regex", "{ ab, ba }"):
            message = refusal(text, asked)
            assert (asked, message.key, message.params.get("found"), message.line) == (asked, "wrong-model", model, 1)


@pytest.mark.parametrize("models", [["tm"], MODELS])
def test_a_composite_machine_of_one_node_is_no_regex(models):
    assert read("m: C S_L", models, Context()).model == "tm"


def test_a_jflap_file_is_found_inside_a_code_fence():
    file = write_jflap("dfa", read(DFA, ["dfa"], context()).value, context())
    assert read(f"```xml\n{file}\n```", MODELS, context()).model == "dfa"


def test_the_message_names_all_that_the_problem_allows():
    assert refusal("a*", "dfa pda").text() == (
        "This looks like a regular expression, and the problem asks for a DFA or a pushdown automaton."
    )


def test_a_slip_is_reported_by_the_reader_of_the_model_that_the_text_is_shaped_like():
    assert refusal("(a|b", "dfa regex cfg").key == "bad-regex.unclosed"
    assert refusal("S -> a |", "dfa regex cfg").key == "bad-grammar.empty-alternative"
    assert refusal("S -> a |", "regex").key == "wrong-model"


def test_an_automaton_is_the_narrowest_model_allowed():
    assert read(DFA, ["nfa", "dfa"], context()).model == "dfa"
    assert read(DFA, ["nfa"], context()).model == "nfa"
    assert read(NFA, ["dfa", "nfa"], context()).model == "nfa"
    assert read(DFA, ["dfa", "nfa"], context(dfa_missing="invalid")).model == "nfa"


@pytest.mark.parametrize(
    ("edge", "key"),
    [("p a -> p", "not-a-dfa.choice"), ("p ε -> q", "not-a-dfa.epsilon"), ("p bb -> q", "not-a-dfa.word")],
)
def test_an_nfa_is_no_dfa(edge, key):
    message = refusal(f"{DFA}\n{edge}", "dfa")
    assert (message.key, message.line) == (key, 5)


def test_a_course_may_ask_for_every_edge():
    message = refusal(DFA, "dfa", dfa_missing="invalid")
    assert (message.key, dict(message.params), message.line) == ("not-a-dfa.missing", {"state": "p", "symbol": "b"}, 3)


@pytest.mark.parametrize(
    ("text", "model", "asked", "alphabet", "code"),
    [
        (NFA, "nfa", "dfa", "ab", "not-a-dfa"),
        (DFA, "dfa", "regex", "ab", "wrong-model"),
        (DFA, "dfa", "dfa", "a", "unknown-symbol"),
        ("ab*", "regex", "regex", "a", "unknown-symbol"),
        ("S -> ab", "cfg", "cfg", "a", "unknown-symbol"),
        (UNRESTRICTED, "grammar", "cfg", "ab", "not-context-free"),
    ],
)
def test_the_same_checks_hold_for_a_jflap_file(text, model, asked, alphabet, code):
    file = write_jflap(model, read(text, [model], context()).value, context()).encode()
    assert refusal(file, asked, alphabet).code == code


@pytest.mark.parametrize("text", ["", b"", " \n\t", "\ufeff", "// later\n"])
@pytest.mark.parametrize("models", ["regex", "cfg", "dfa", "dfa regex"])
def test_an_empty_answer_is_called_empty(text, models):
    assert refusal(text, models).key == "empty-answer"


PIECES = [
    *"abSAB01()[]{}<>⟨⟩|*+?^_!,;.:='\"$#/\\&-ε∅Σ₁²′ \n",
    *(
        "->",
        "::=",
        "start:",
        "G = (",
        "P = {",
        "V = {",
        "//",
        "^{",
        "_{",
        "eps",
        "\\to",
        "Expr",
        "id",
        "1.",
        "```",
        "\n",
    ),
]


def mutated(text, rng):
    for _ in range(rng.randint(1, 4)):
        at = rng.randint(0, len(text))
        text = text[:at] + rng.choice([*PIECES, *[""] * 20]) + text[at + rng.randint(0, 2) :]
    return text


def fuzz(rng):
    """Reads one damaged text, and says whether that gave a value."""
    model, text = rng.choice(TEXTS)
    text = mutated(text, rng) if rng.random() < 0.8 else "".join(rng.choices(PIECES, k=rng.randint(1, 12)))
    alphabet = rng.choice([("a", "b"), ("a", "b"), None, ("a", "b", *rng.sample("01()|*+,;_'$<S", 3))])
    where = Context(alphabet, resolve(rng.choice(list(DIALECTS))))
    try:
        reading = read(text, rng.choice([[model], [model], MODELS, rng.sample(MODELS, 2)]), where)
    except NotationError as error:
        messages, reading = [error.message], None
    else:
        messages = reading.notes
        if reading.model in ("regex", "cfg", "grammar"):
            assert read(write(reading.model, reading.value, where), [reading.model], where).value == reading.value, text
    for message in messages:
        assert all(message.text(lang) for lang in LANGUAGES)
        assert (message.line or 1) <= text.count("\n") + 1, text
        assert (message.column or 1) <= len(text.split("\n")[(message.line or 1) - 1]) + 1, text
    return reading is not None


def test_damaged_texts_give_only_values_that_read_back_or_errors_inside_the_text():
    rng = random.Random(3)
    assert 200 < sum(fuzz(rng) for _ in range(3000)) < 2800


@pytest.mark.parametrize("model", ["dfa", "pda", "tm"])
def test_headers_alone_are_a_machine_of_the_model_asked_for(model):
    assert read("start: q\naccept: q", [model], Context(("a",))).model == model


def test_a_machine_may_start_in_its_halting_state():
    assert read("start: h", ["tm"], Context(("a",), resolve("navarro", {}))).value.accepting == {"h"}


def test_a_difference_in_a_regex_is_not_read_as_a_concatenation():
    with pytest.raises(NotationError, match="difference"):
        read(r"a* \ aa", ["regex"], Context(("a",)))


@pytest.mark.parametrize("model", ["mealy", "tm"])
def test_an_output_spelt_like_a_move_is_read_as_the_model_asked_for(model):
    assert read("start: q0\nq0 a -> q0 / N", [model], Context(("a",))).model == model
