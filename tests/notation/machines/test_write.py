from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.notation.conventions import CHOICES, DIALECTS
from grader.notation.machines.shapes import machine_models
from grader.notation.machines.write import show_transition, write_machine
from grader.theory.contextfree.pda import Pda
from grader.theory.regular.automaton import Automaton
from grader.theory.regular.transducer import Moore
from grader.theory.turing.machine import TuringMachine
from tests import strategies
from tests.notation.machines.reading import canonical, context, read_machine, value

MACHINES = {
    "dfa": strategies.dfas(),
    "nfa": strategies.nfas(),
    "pda": strategies.pdas(),
    "tm": st.integers(1, 3).flatmap(lambda tapes: strategies.turing_machines(tapes=tapes, deterministic=False)),
    "mealy": strategies.mealy_machines(),
    "moore": strategies.moore_machines(),
}
AWKWARD = [
    *"εσΣλδ∅_□!#$,;:=|/\\'\"(){}[]<>-*^.→▷ LRShsFqeZ01’\xa0\n\t₀²ꞯ",
    *("q_0", "q₀", "Z0", "eps", "none", "start", "a b", "->", "//", "a // b", "'\"", "\\to", "<b>x</b>", "ab", "aR"),
    *("{q0,q1}", "{q1,q0}", "{q0}", "q0", "q1", "(p,q)", "{}", "...", "q0'", "even_a", "sep=", "delta", "\\u{41}"),
]
names = st.one_of(st.sampled_from(AWKWARD), st.text("".join(AWKWARD), min_size=1, max_size=4))


def renamed(item, renaming):
    if isinstance(item, str):
        return renaming.get(item, item)
    parts = [renamed(part, renaming) for part in item]
    return type(item)(*parts) if hasattr(item, "_fields") else type(item)(parts)


@st.composite
def awkward(draw, model):
    """A machine with any names, in any order, and a context that may be of another dialect."""
    machine = draw(MACHINES[model])
    symbols = ["a", "b", "A", "Z", "X", "_", "0", "1"]
    renaming = {}
    for old in (machine.states, symbols):
        renaming |= zip(old, draw(st.lists(names, min_size=len(old), max_size=len(old), unique=True)), strict=True)
    fields = ("states", "start", "accepting", "transitions", "start_stack", "blank", "outputs")
    machine = replace(machine, **{f: renamed(getattr(machine, f), renaming) for f in fields if hasattr(machine, f)})
    machine = replace(machine, states=tuple(draw(st.permutations(machine.states))))
    if isinstance(machine, TuringMachine):
        settings = {name: draw(st.sampled_from(CHOICES[f"tm_{name}"])) for name in ("head", "accept", "output")}
        machine = replace(machine, rejecting=frozenset(machine.states[:1]) - machine.accepting, **settings)
    alphabet = draw(st.sampled_from([(renaming["a"], renaming["b"]), None]))
    return machine, alphabet


def reads_back(model, machine, alphabet, dialect):
    own = {"pda_accept": machine.accept} if isinstance(machine, Pda) else {}
    own |= {"moore_output": machine.output} if isinstance(machine, Moore) else {}
    where = context(alphabet, dialect, **own)
    text = write_machine(machine, where)
    assert read_machine(text, model, where).value == machine, text
    return text, where


@pytest.mark.parametrize("model", MACHINES)
@settings(max_examples=30)
@given(data=st.data())
def test_the_canonical_text_reads_back_in_every_dialect(model, data):
    machine = data.draw(MACHINES[model])
    for dialect in DIALECTS:
        reads_back(model, machine, None, dialect)
        text, where = reads_back(model, machine, "ab", dialect)
        assert model in machine_models(text, where) or "->" not in text


@pytest.mark.parametrize("model", MACHINES)
@settings(max_examples=70)
@given(data=st.data(), dialect=st.sampled_from(list(DIALECTS)))
def test_awkward_names_and_symbols_read_back(model, data, dialect):
    reads_back(model, *data.draw(awkward(model)), dialect)


@pytest.mark.parametrize(
    ("model", "text", "options"),
    [
        ("nfa", "start: {p,q}\naccept: 'even a'\n{p,q} a,ab,ε -> 'even a'", {}),
        ("dfa", "states: q, p, r\nstart: p\naccept: ∅\np a -> q", {}),
        ("pda", "start: p\naccept: p\nstack: Z0\np a, Z0 -> p, A Z0", {"dialect": "hopcroft"}),
        ("pda", "start: p\naccept: p\nstack: ε\np a, ε -> p, AB", {"dialect": "jflap"}),
        ("pda", "start: p\naccept: p\np $, ε -> p, ε", {"pda_end_marker": "$"}),
        ("tm", "start: p\naccept: f\nblank: □\ntapes: 2\ntape: two-way\np a,□ -> f '_',a R,S", {"dialect": "sipser"}),
    ],
)
def test_the_canonical_text_is_the_plain_form(model, text, options):
    assert canonical(text, model, **options) == text


def test_a_long_list_of_states_goes_on_over_several_lines():
    states = tuple(f"q{number}" for number in range(12_000))
    reads_back("dfa", Automaton(states, "q7", frozenset(states), ()), "ab", None)


def test_one_rule_is_shown_in_the_plain_form():
    pda = value("start: p\nδ(p, ε, Z0) = (q, AZ0)", "pda")
    machine = value("start: p\nδ(p, □) = (q, a, ▷)", "tm")
    assert show_transition(pda.transitions[0], pda) == "p ε, Z0 -> q, A Z0"
    assert show_transition(machine.transitions[0], machine) == "p _ -> q a R"
