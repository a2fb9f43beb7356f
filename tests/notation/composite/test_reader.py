import contextlib
import random

import pytest

from grader.notation.composite.parse import is_composite
from grader.notation.composite.reader import read_composite
from grader.notation.conventions import resolve
from grader.notation.errors import NotationError
from grader.notation.parsed import Context
from grader.theory.budget import Budget
from grader.theory.turing.traces import trace_machine
from tests.notation.jflap.files import language, output, run

SHIFT_LEFT = """
begin: L_# ; -> next
next: R ; σ := any -> put
put: L σ ; not # -> skip
skip: R ; -> next
"""

PALINDROMES = """
begin: L_# ; -> first
first: R ; σ ≠ # -> last
last: # R_# L ; σ -> back ; not σ y not # -> spin
back: # L_# ; -> first
spin: ; -> spin
"""

REVERSE = """
take: L ; σ := not # -> keep ; # -> turn
keep: R@2 σ@2 ; -> take
turn: R@2 L_#@2 ; -> give
give: R R@2 ; σ := not #@2 -> put
put: σ ; -> give
"""


def read(text, alphabet="ab", dialect="navarro", symbols=(), **conventions):
    return read_composite(text, Context(alphabet and tuple(alphabet), resolve(dialect, conventions), tuple(symbols)))


def halts_on(text, word):
    """Tape 1 at the halt, without the blanks beyond the head, which is in brackets."""
    tape = trace_machine(read(text).value, tuple(word), 1000, Budget(10**6)).steps[-1].tapes[0]
    cells = [f"[{cell}]" if at == tape.head else cell for at, cell in enumerate(tape.cells)]
    return "#" * tape.offset + "".join(cells).rstrip("#")


@pytest.mark.parametrize(
    ("text", "word", "tape"),
    [
        (SHIFT_LEFT, "abb", "abb[#]"),
        ("Solution:\n" + SHIFT_LEFT, "ab", "ab[#]"),
        ("m: S_L", "ab", "ab[#]"),
        ("m: S◁", "", "[#]"),
        ("m: S_R", "abb", "##abb[#]"),
        ("m: shift_right", "", "##[#]"),
        ("m: C", "abb", "#abb#abb[#]"),
        ("m: C S_L", "ab", "#abab[#]"),
        ("m: B R 'S' R", "ab", "#S[#]"),
        ("m: ◁ ◁ 'R' ▷", "ab", "#R[b]"),
        ("m: L^2", "abb", "#a[b]b"),
        ("m: L_a L_a", "aaba", "#a[a]ba"),
        ("m: L_{a, #}", "bb", "[#]bb"),
        ("m: R R L_{not #}", "ab", "#a[b]"),
        ("m: R L_¬#", "ab", "#a[b]"),
        ("m: L ; σ := any -> n\nn: L_σ", "abba", "#[a]bba"),
        ("m: L ; b -> n.2\nn: 'x' L", "ab", "#[a]b"),
        ("m: L\n  ; a -> h\n  ; b -> m", "ab", "#[a]b"),
    ],
)
def test_actions_do_what_the_textbook_says(text, word, tape):
    assert halts_on(text, word) == tape


def test_a_node_with_no_matching_arrow_halts_and_a_variable_can_be_tested():
    reading = read(PALINDROMES)
    assert language(reading.value) == ["", "a", "b", "aa", "bb", "aaa", "aba", "bab", "bbb"]
    assert (run(reading.value, "ab").outcome, reading.notes) == ("loops", ())


def test_moving_off_the_left_end_hangs():
    assert run(read("m: L_# L").value, "a").outcome == "hangs"


def test_a_variable_carries_symbols_between_tapes():
    value = read(REVERSE).value
    assert (value.tapes, output(value, "aab"), output(value, "")) == (2, "baa", "")


@pytest.mark.parametrize("mark", ["@2", "^(2)", "⁽²⁾"])
def test_a_condition_may_look_at_several_tapes(mark):
    text = f"m: L x{mark} ; a@1 and x{mark} -> h ; not a -> m2\nm2: L_# L L"
    assert language(read(text).value, length=1) == ["a"]


def test_a_submachine_can_be_run_on_another_tape():
    assert output(read("m: R@2 b@2 R@2 C@2 L@2 ; σ := any @2 -> n\nn: σ R").value, "a") == "ab"


def test_several_matching_arrows_are_a_choice_and_halting_is_not_among_them():
    reading = read("m: L ; -> m ; a -> n\nn: L ; not a -> off\noff: L_# L L")
    assert language(reading.value) == ["aa", "aaa", "aab", "baa"]
    assert [note.key for note in reading.notes] == ["composite-nondeterministic"]


@pytest.mark.parametrize(
    "text",
    [
        "go: Twice Twice\nmachine Twice\nm: C S_L",
        "machine Twice\nm: C S_L\nend\ngo: Twice Twice",
        "machine Twice\n  m: C S_L\ngo: Twice^2",
        "máquina Twice:\nm: C S_L\nmáquina Four\ngo: Twice Twice",
    ],
)
def test_submachines_may_stand_before_or_after_the_main_one(text):
    assert is_composite(text)
    assert output(read(text).value, "ab") == "abababab"


def test_a_submachine_has_variables_of_its_own():
    assert output(read("m: L ; σ := any -> n\nn: R C S_L σ R").value, "ab") == "ababb"


def test_a_decider_answers_on_the_tape():
    text = "m: L ; a -> yes ; not a -> no\nyes: R B R 'S' R\nno: R B R N R"
    value = read(text, tm_accept="answer").value
    assert [run(value, word).outcome for word in ("ba", "ab", "")] == ["accept", "reject", "reject"]


def test_a_text_with_the_blank_of_the_textbook_has_its_conventions():
    reading = read("m: C L_# R_#", dialect=None)
    assert (output(reading.value, "a"), [note.key for note in reading.notes]) == ("a#a", ["composite-conventions"])


def test_a_text_with_the_blank_of_the_problem_has_its_conventions():
    reading = read("m: R__ a", dialect=None)
    assert (output(reading.value, "bb"), reading.notes) == ("bba", ())
    assert output(read("blank: $\nm: R_$ a", dialect=None).value, "bb") == "bba"


def test_arguments_are_parted_by_the_blank_of_the_problem():
    assert output(read("m: S_L L_# R_#", dialect=None, symbols="_").value, "a_b") == "ab"


def test_without_an_alphabet_any_symbol_means_those_that_are_known():
    assert output(read("m: C S_L", None, symbols="xy").value, "xy") == "xyxy"


def test_a_node_does_not_go_on_to_the_next_line():
    reading = read("m: C\nn: S_L")
    assert (output(reading.value, "a"), [note.key for note in reading.notes]) == ("a#a", ["composite-unreached"])


def test_a_machine_named_like_a_symbol_is_pointed_out():
    assert [note.key for note in read("m: 'B' R B").notes] == ["composite-machine-or-symbol"]


@pytest.mark.parametrize(
    ("text", "key", "place"),
    [
        ("m: L ; a -> n ; σ := b -> n\nn: R σ", "unbound.sometimes", (2, 6)),
        ("m: L ; σ -> m", "unbound.never", (1, 8)),
        ("m: L ; a -> nn\nn: R", "unknown.node", (1, 13)),
        ("m: L RR", "unknown.action", (1, 6)),
        ("m: L ; ab -> m", "unknown.symbol", (1, 8)),
        ("m: L -> m", "arrow.semicolon", (1, 6)),
        ("m: L ;a", "arrow.missing", (1, 7)),
        ("m: L ; a -> m b -> m", "arrow.target", (1, 10)),
        ("m: L ; a b -> m", "condition", (1, 8)),
        ("m: L r", "move-or-symbol", (1, 6)),
        ("m: R_", "scan", (1, 4)),
        ("m: R @2 L", "tape.loose", (1, 6)),
        ("m: R@0", "tape.zero", (1, 4)),
        ("m: R ; a@1, b@2 -> m", "tape.several", (1, 14)),
        ("m: M@2\nmachine M\nn: R@1", "tape.submachine", (3, 4)),
        ("m: R\nm: L", "repeated.node", (2, 1)),
        ("m: R\nmachine R\nn: L", "repeated.machine", (2, 9)),
        ("m: R\nthen go left", "line", (2, 1)),
        ("machine M\nn: R\nm: L M", "recursive", (3, 6)),
        ("machine M\nn: R\nmachine N\nn: L", "main", (None, None)),
        ("m: R\nmachine M", "empty", (None, None)),
        ("blank: a\nm: R", "blank", (1, 8)),
    ],
)
def test_a_fault_is_named_and_placed(text, key, place):
    with pytest.raises(NotationError) as raised:
        read(text)
    assert (raised.value.message.key, raised.value.line, raised.value.column) == (f"composite-{key}", *place)
    assert raised.value.message.text("en") != raised.value.message.text("es")


@pytest.mark.parametrize(
    "text",
    [
        "m: R^999999999",
        "m: M0\n" + "".join(f"machine M{n}\nm: M{n + 1} M{n + 1}\n" for n in range(60)) + "machine M60\nm: R",
        "m: M0\n" + "".join(f"machine M{n}\nm: M{n + 1}\n" for n in range(1000)) + "machine M1000\nm: R",
        "m: " + " ".join(f"a@{n} b@{n}" for n in range(1, 17)),
    ],
    ids=["power", "doubling", "deep", "tapes"],
)
def test_a_text_that_would_blow_up_is_refused(text):
    with pytest.raises(NotationError) as raised:
        read(text)
    assert raised.value.code == "too-large"


@pytest.mark.parametrize("text", [SHIFT_LEFT, REVERSE, "start: R_#", "m: B R 'S' R", "start: L ; a -> start", "m: C"])
def test_nodes_are_told_from_other_texts(text):
    assert is_composite(text)


@pytest.mark.parametrize(
    "text",
    ["start: R\naccept: L\nR a -> L", "start: q0\nq0 a -> q1 b R", "S -> aSb; S -> ε", "start: S; S -> a", "a*", ""],
)
def test_other_texts_are_not_nodes(text):
    assert not is_composite(text)


def test_damaged_texts_give_a_machine_or_a_notation_error():
    pieces = [
        *";:@_^{}',#σ≠¬\n ",
        "->",
        ":=",
        "not",
        "any",
        "y",
        "L",
        "R_",
        "C",
        "@2",
        "^2",
        "machine M\n",
        "end\n",
        "M",
    ]
    rng, machines = random.Random(1), 0
    for _ in range(1500):
        text = rng.choice([SHIFT_LEFT, PALINDROMES, REVERSE])
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(pieces) + text[at + rng.randint(0, 2) :]
        is_composite(text)
        with contextlib.suppress(NotationError):
            machine = read(text, rng.choice(["ab", None])).value
            assert {state for rule in machine.transitions for state in (rule.source, rule.target)} <= {*machine.states}
            machines += 1
    assert 50 < machines < 1400
