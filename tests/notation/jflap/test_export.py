from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.notation.errors import NotationError
from grader.notation.jflap.export.writer import write_jflap
from grader.notation.parsed import Context
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.transducer import Moore
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.words import words_up_to
from tests import strategies
from tests.notation.jflap.files import language, output, read, run
from tests.strategies import AB


def written(value, alphabet=AB, symbols=(), **options):
    """All on one spot, since only one test is about where the states go."""
    positions = None if options.pop("laid_out", False) else Anywhere(q0=(0, 0))
    return write_jflap("nfa", value, Context(alphabet, symbols=symbols), positions=positions, **options)


class Anywhere(dict):
    def __contains__(self, state):
        return True

    def __missing__(self, state):
        return (0, 0)


@given(st.sampled_from([AB, ("[", "<"), ("id", "&")]).flatmap(lambda s: st.tuples(st.just(s), strategies.nfas(s))))
def test_an_automaton_keeps_its_language(case):
    alphabet, automaton = case
    assert language(read(written(automaton, alphabet), alphabet).value, alphabet) == language(automaton, alphabet)


def test_positions_are_kept_or_laid_out_from_left_to_right():
    automaton = Automaton(("q", 'a<"&b'), "q", frozenset(), (Edge("q", ("a",), 'a<"&b'),))
    drawn = {"q": (5.5, 6), 'a<"&b': (1, 2)}
    assert list(read(write_jflap("dfa", automaton, Context(), positions=drawn)).positions.values()) == [
        (5.5, 6),
        (1, 2),
    ]
    first, second = read(written(automaton, laid_out=True)).positions.values()
    assert first[0] + 60 < second[0]


@given(strategies.regexes())
def test_an_expression_keeps_its_language(regex):
    try:
        text = written(regex)
    except NotationError as error:
        assert (error.message.key, language(regex, length=5)) == ("cannot-export.empty-language", [])
    else:
        assert language(read(text, AB).value, length=4) == language(regex, length=4)


def test_an_expression_uses_only_the_operators_of_jflap():
    regex = rx.Concat((rx.Option(rx.Letter("a")), rx.Plus(rx.Letter("id")), rx.Epsilon(), rx.Power(rx.AnySymbol(), 2)))
    assert "<expression>(a+!)id(id)*(a+id)(a+id)</expression>" in written(regex, ("a", "id"))


@given(strategies.grammars(), st.permutations(["S", "Sum", "A1", "expr", "A"]), st.randoms(use_true_random=False))
def test_a_grammar_keeps_its_language_under_any_names_and_order(grammar, names, rng):
    new = {Variable(old): Variable(name) for old, name in zip("SAB", names, strict=False)}
    rules = [Rule(*(tuple(new.get(item, item) for item in side) for side in rule)) for rule in grammar.rules]
    grammar = Grammar(new[grammar.start], tuple(rng.sample(rules, rng.randint(1, len(rules)))))
    assert language(read(written(grammar), AB).value) == language(grammar)


@given(strategies.grammars(context_free=False))
def test_an_unrestricted_grammar_keeps_its_rules(grammar):
    assert set(read(written(grammar), AB).value.rules) == set(grammar.rules)


@settings(max_examples=120)
@given(strategies.pdas((*AB, "$")), st.sampled_from([(), ("Z",), ("A",), ("Z0",), ("Z", "A")]), st.booleans())
def test_a_pda_keeps_its_language_in_the_mode_that_its_note_names(pda, stack, long_names):
    def spelled(word):
        return tuple("Z0" if long_names and symbol == "A" else symbol for symbol in word)

    moves = tuple(move._replace(pop=spelled(move.pop), push=spelled(move.push)) for move in pda.transitions)
    marker = "$" if any("$" in move.read for move in moves) else None
    pda = replace(pda, transitions=moves, start_stack=stack, end_marker=marker)
    text = written(pda)
    mode = "empty" if "Empty Stack" in text else "final"
    assert language(read(text, AB, pda_accept=mode).value, length=2) == language(pda, length=2)


def test_a_note_names_renamed_symbols_in_the_language_asked_for():
    pda = Pda(("q0",), "q0", frozenset(), (Move("q0", ("a",), ("Z0",), "q0", ("A1",)),), ("Z0",))
    assert "Nombres cambiados para JFLAP: Z = Z0, A = A1." in written(pda, lang="es")


@given(st.one_of(strategies.mealy_machines(), strategies.moore_machines().filter(lambda m: m.output != "last")))
def test_a_transducer_keeps_its_outputs(machine):
    again = read(written(machine), AB).value
    assert [output(again, w) for w in words_up_to(AB, 3)] == [output(machine, w) for w in words_up_to(AB, 3)]


@st.composite
def machines_of_any_convention(draw):
    """Their tables are nearly full and lead onwards, so that many runs halt and some do so on an answer."""
    tapes, states = draw(st.integers(1, 2)), ("q0", "q1", "q2", "q3", "yes", "no")
    symbols = (*AB, "_", "S", "X1")
    rng = draw(st.randoms(use_true_random=True))
    reads = [(first, *rest) for first in symbols for rest in words_up_to(("_", "~"), 1) if len(rest) == tapes - 1]
    rules = []
    for number, source in enumerate(states[:4]):
        for cells in reads * rng.choice([1, 1, 2]):
            write = (rng.choice((*symbols, "_", "_", "S", "S")), *rng.choices(("_", "~"), k=tapes - 1))
            target = rng.choice((*states[number + 1 : 5], states[number + 1], rng.choice(states)))
            rules.append(Transition(source, cells, target, write, tuple(rng.choices("LRRS", k=tapes))))
    conventions = {
        "tape": ["two-way", "one-way", "one-way-hang"],
        "head": ["first", "after"],
        "accept": ["state", "answer"],
        "output": ["tape", "from-head", "exact"],
    }
    chosen = {name: rng.choice(values) for name, values in conventions.items()}
    return TuringMachine(
        states, "q0", frozenset({"yes"}), tuple(dict.fromkeys(rules)), frozenset({"no"}), tapes, **chosen
    )


@settings(max_examples=80)
@given(machines_of_any_convention(), st.booleans())
def test_a_turing_machine_keeps_its_language_and_its_function(machine, function):
    again = read(written(machine, function=function), AB).value
    for word in ("", "a", "b", "ab", "ba"):
        before = run(machine, word, 12)
        if before.outcome in ("step-limit", "unfinished"):
            continue
        after = run(again, word, 100)
        assert (after.outcome == "accept") == (before.outcome == "accept")
        if function and machine.is_deterministic and before.output is not None and {*before.output} <= {*"abS"}:
            assert after.output == before.output


@pytest.mark.parametrize("tape", ["one-way-hang", "two-way"])
def test_an_answer_is_checked_where_the_machine_leaves_it(tape):
    """It writes S after the input, which is all that the tape holds only if the input was empty."""
    rules = (Transition("q0", ("_",), "h", ("S",), ("R",)),)
    conventions = {"tape": tape, "head": "after", "accept": "answer", "output": "exact"}
    machine = TuringMachine(("q0", "h"), "q0", frozenset({"h"}), rules, **conventions)
    assert language(read(written(machine), AB).value) == [""]


def test_a_plain_turing_machine_gains_no_states():
    machine = TuringMachine(("q0", "h"), "q0", frozenset({"h"}), (Transition("q0", ("_",), "h", ("a",), ("L",)),))
    assert read(written(machine), AB).value == replace(machine, output="from-head")


S = Variable("S")
HALTED = TuringMachine(("h",), "h", frozenset({"h"}), ())


@pytest.mark.parametrize(
    ("value", "alphabet", "key"),
    [
        (rx.Letter("+"), None, "symbol"),
        (rx.AnySymbol(), None, "needs-alphabet"),
        (rx.Letter("ab"), ("a", "ab"), "prefix"),
        (Grammar(S, (Rule((S,), ("I",)),)), None, "symbol"),
        (Grammar(S, (Rule((S,), tuple(Variable(f"V{n}") for n in range(400))),)), None, "too-many"),
        (Moore(("q",), "q", (), ((),), "last"), AB, "moore-last"),
        (replace(HALTED, tapes=6), AB, "tapes"),
        (HALTED, ("id",), "symbol"),
        (replace(HALTED, head="after"), ("a", "_"), "arguments"),
    ],
)
def test_what_jflap_cannot_say_is_refused_with_the_reason(value, alphabet, key):
    with pytest.raises(NotationError) as raised:
        written(value, alphabet)
    assert raised.value.message.key == f"cannot-export.{key}"
    assert raised.value.message.text("es")
