import re
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from grader.models.read import read
from grader.models.write import write
from grader.notation.errors import NotationError
from grader.notation.parsed import MODELS
from tests.models import drawn
from tests.models.drawn import NAMED_MODELS
from tests.notation.machines.reading import context
from tests.notation.machines.test_fuzz import CONTEXTS, damaged
from tests.workbench.test_round_trip import ALPHABETS, NAMES, OTHERS

HEAD = "start: p\naccept: q\n"
SPELLINGS = {
    "two-way": [
        HEAD + "p ⊢ -> p R\np a -> q L\np b -> q L\nq ⊣ -> p S",
        HEAD + "δ(p, |-) = (p, +1)\nδ(p, σ) = {(q, -1)}\n(q, -|, p, 0)",
        "inicial: p\nfinales: q\np < -> p D\np a,b -> q, I\nq $ -> p N",
        "δ ⊢ a b ⊣\n→p (p,R) (q,L) (q,L) -\n*q - - - (p,S)",
    ],
    "fst": [
        HEAD + "p ab -> q / x\np ab -> p / ε\nq ε -> p / yy",
        HEAD + "δ(p, ab) = {(q, x), (p, λ)}\nq -ε/y^2-> p",
        HEAD + "p ab/x -> q\n(p, ab, p, ε)\nδ(q, ε/yy) = p",
    ],
    "two-stack": [
        HEAD + "stack: Z0, ε\np a, Z0, ε -> q, A Z0, B\nq ε, A, B -> p, ε, ε",
        HEAD + "pilas: Z0, λ\nδ(p, a, Z0, λ) = {(q, AZ0, B)}\n(q, ε, A, B, p, ε, ε)",
    ],
    "queue": [
        HEAD + "queue: #\np a, # -> q, A#\np b, # -> q, A#\nq ε, A -> p, ε",
        HEAD + "cola: #\np a, b, # -> q, A#\n((q, ε, A), (p, ε))",
    ],
    "enumerator": [
        "start: p\nprint: q\nstates: p, q, h\np _ -> q a R\nq _ -> h b S",
        "inicial: p\nimprime: {q}\nhalt: h\nδ(p, □) = (q, a, R)\n(q, _, h, b, N)\nh b -> p a L",
    ],
    "function-grammar": [
        "input: [w]\noutput: w#\n[a -> aa[\n[a -> <go>\n[] -> ε",
        "entrada: [ w ]\nsalida: f(w) #\n[ a → a^2 [ | <go>\n[] ⇒ λ // the end",
    ],
}


def refusal(text, models, alphabet="ab"):
    with pytest.raises(NotationError) as caught:
        read(text, models.split(), context(alphabet))
    message = caught.value.message
    assert message.text("en") != message.text("es")
    return message.key, message.line


@pytest.mark.parametrize("model", NAMED_MODELS)
def test_the_spellings_of_a_machine_mean_the_same(model):
    first, *others = (read(text, [model], context()).value for text in SPELLINGS[model])
    assert others == [first] * len(others)


def test_a_last_output_is_an_edge_that_reads_nothing():
    machine = read("start: p\np a -> p / x\np / yy", ["fst"], context()).value
    assert (machine.transitions[-1], machine.accepting) == (("p", (), "end", ("y", "y")), {"end"})


@pytest.mark.parametrize(
    ("models", "text", "key", "line"),
    [
        ("two-way", HEAD + "p a -> q", "bad-two-way.no-move", 3),
        ("two-way", HEAD + "p a -> q b R", "bad-two-way.writes", 3),
        ("two-way", HEAD + "p ε -> q R", "bad-two-way.one-symbol", 3),
        ("two-way", HEAD + "p a -> q X", "bad-move.unknown", 3),
        ("two-way", "model: 2dfa\n" + HEAD + "p c -> q R", "unknown-symbol.plain", 4),
        ("two-way", "(a|b)*", "wrong-model", 1),
        ("fst", HEAD + "p a -> q", "bad-output.edge", 3),
        ("two-stack", HEAD + "p a, X -> q, X", "bad-transition.shape", 3),
        ("two-stack", HEAD + "p a, X, Y -> q, X", "bad-transition.pushes.two-stack", 3),
        ("two-stack", HEAD + "stack: X, Y, Z", "bad-header.stores", 3),
        ("queue", HEAD + "p a, X -> q", "bad-transition.pushes.queue", 3),
        ("queue", HEAD + "p a, X -> q, X\nq X -> p, ε", "bad-transition.queue-forms", 4),
        ("queue", HEAD + "p a, X -> q, X^999999999", "too-large", 3),
        ("enumerator", HEAD + "p _ -> q a R", "bad-enumerator.no-print", 1),
        ("enumerator", "start: p\nprint: p\np _ -> p a R\np _ -> p b R", "bad-enumerator.choice", 3),
        ("function-grammar", "input: [x]\n[a -> b[", "bad-rewrite.frame", 1),
        ("function-grammar", "Sa -> bS\nSS = ε", "bad-rewrite.no-arrow", 2),
        ("function-grammar", "Sa -> bS, SS -> ε", "bad-rewrite.arrows", 1),
        ("function-grammar", "ε -> a", "bad-rewrite.empty-left", 1),
        ("function-grammar", "SS -> a |", "bad-rewrite.empty-right", 1),
        ("function-grammar", "input: [w]", "bad-rewrite.none", 1),
        ("pda", "model: queue\n" + HEAD + "p a, X -> q, X", "wrong-model", 1),
        ("queue two-stack", HEAD, "ambiguous.model", 1),
    ],
)
def test_a_mistake_is_named_with_its_line(models, text, key, line):
    assert refusal(text, models) == (key, line)


def test_an_end_marker_cannot_be_a_symbol_of_the_alphabet():
    assert refusal(HEAD + "p a -> q R", "two-way", "a⊣")[0] == "bad-two-way.marker-is-input"


def test_a_text_is_a_classic_model_first_unless_it_names_another():
    moves, stacks = HEAD + "p a, ε -> q, X", SPELLINGS["two-stack"][0]
    assert read(moves, MODELS, context()).model == read(moves, ["queue", "pda"], context()).model == "pda"
    assert read("Modelo: máquina de cola\n" + moves, MODELS, context()).model == "queue"
    assert read(stacks, ["tm", "two-stack", "queue"], context()).model == "two-stack"
    assert refusal(HEAD + "p a -> q / x\np a -> p / y", " ".join(MODELS))[0] == "not-deterministic.choice"


def odd_value(rng, model, where):
    """With names and symbols that the notation uses for something else."""
    alphabet, states = where.alphabet or ("a", "b"), tuple(rng.sample(NAMES, 3))
    others = tuple(rng.sample([symbol for symbol in OTHERS if symbol not in alphabet and symbol != " "], 2))
    if model == "two-way":
        return drawn.two_way(rng, alphabet, states)
    if model == "fst":
        return drawn.fst(rng, alphabet, states, others)
    if model == "enumerator":
        return drawn.enumerator(rng, alphabet, states, where.conventions.blank)
    if model == "function-grammar":
        grammar = drawn.function_grammar(rng, alphabet, others)
        small = {symbol for symbol in grammar.variables if len(symbol) == 1 and (symbol.islower() or symbol.isdigit())}
        return replace(grammar, variables=grammar.variables - small.difference(*grammar.input, *grammar.output))
    return drawn.stores(rng, 1 + (model == "two-stack"), alphabet, states, others, where.conventions.pda_accept)


@pytest.mark.parametrize("model", NAMED_MODELS)
def test_the_canonical_text_reads_back_among_all_models(model):
    rng = Random(model)
    for _ in range(100):
        where = context(rng.choice([*ALPHABETS, None]), rng.choice(["default", "hopcroft", "navarro"]))
        value = odd_value(rng, model, where)
        text = write(model, value, where)
        reading = read(text, MODELS, where)
        assert (reading.model, reading.value) == (model, value), text


@pytest.mark.parametrize("model", NAMED_MODELS)
def test_a_damaged_text_gives_a_value_or_a_notation_error(model):
    page = (Path(__file__).parents[2] / "docs/more-machines.md").read_text("utf-8")
    seeds = [*SPELLINGS[model], *re.findall(rf"^```text\n(model: {model}\n.*?)^```", page, re.DOTALL | re.MULTILINE)]
    rng, values = Random(model), 0
    for _ in range(250):
        text, where = damaged(rng.choice(seeds), rng), rng.choice(CONTEXTS)
        try:
            reading = read(text, [model], where)
        except NotationError as error:
            assert error.message.text("es") and (error.line or error.code in ("too-large", "empty-answer")), text
            continue
        values += 1
        assert all(note.text("es") for note in reading.notes)
        assert read(write(model, reading.value, where), [model], where).value == reading.value, text
    assert values > 5
