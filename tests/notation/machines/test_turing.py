import pytest

from grader.theory.turing.machine import Transition, TuringMachine
from tests.notation.machines.reading import canonical, notes, read, refusal, value

HEAD = "start: q0\naccept: f\n"


def rules(text, *args, **options):
    transitions = value(text, "tm", *args, **options).transitions
    return [" ".join(map("".join, rule)) for rule in transitions]


@pytest.mark.parametrize(
    "text",
    [
        "q0 a -> q0 X R\nq0 b -> q0 X R\nq0 _ -> f _ L",
        "q0 a,b → q0, X, →\nq0 ⊔ → f, ␣, ←",
        "δ(q0, {a, b}) = (q0, X, D)\nδ(q0, □) = (f, □, I)",
        "(q0, a, q0, X, r), (q0, b, q0, X, ▷)\n(q0, _, f, _, ✁)",
        "q0 a q0 X right\nq0 b q0 X >\nq0 _ f _ izquierda",
        "q0 -> q0 : a,b / X, R\nq0 -> f : _ -> _, L",
        "((q0, a), (q0, X, R))\n((q0, b), (q0, X, R))\n((q0, _), (f, _, L))",
    ],
)
def test_every_form_of_rule_gives_the_same_machine(text):
    steps = [("a", "q0", "X", "R"), ("b", "q0", "X", "R"), ("_", "f", "_", "L")]
    transitions = tuple(Transition("q0", (read,), target, (write,), (move,)) for read, target, write, move in steps)
    reading = read(HEAD + text, "tm")
    assert (reading.value, reading.notes) == (TuringMachine(("q0", "f"), "q0", frozenset("f"), transitions), ())


@pytest.mark.parametrize(
    "rule",
    [
        "δ(q0, a, _) = (f, b, a, R, L)",
        "δ(q0, (a,_)) = (f, (b,a), (R,L))",
        "δ(q0, a, _) = (f, (b, R), (a, L))",
        "q0 a,_ -> f b,a R,L",
        "(q0, a, _, f, b, a, R, L)",
    ],
)
def test_two_tapes(rule):
    assert (rules(HEAD + rule), value(HEAD + rule, "tm").tapes) == (["q0 a_ f ba RL"], 2)


def test_several_rules_for_one_pair():
    expected = ["q0 a q0 a R", "q0 a f b S"]
    assert rules(HEAD + "δ(q0, a) = {(q0, a, R), (f, b, N)}") == rules(HEAD + "q0 a -> q0 a R | f b S") == expected


def test_in_write_or_move_rules_only_arrows_move():
    text = "inicial: s\nδ(s, #) = (p, ◁)\nδ(p, a) = (p, S)\n(p, S, h, ▷)"
    machine = value(text, "tm", dialect="navarro")
    assert rules(text, dialect="navarro") == ["s # p # L", "p a p S S", "p S h S R"]
    assert (machine.accepting, machine.tape, machine.head, machine.accept) == ({"h"}, "one-way-hang", "after", "halt")
    assert rules("inicial: s\nδ(s, #, #) = (h, ◁, a)", dialect="navarro") == ["s ## h #a LS"]
    assert canonical(text, "tm", dialect="navarro").endswith("s # -> p ◁\np a -> p 'S'\np S -> h ▷")


def test_tracks_move_together():
    text = HEAD + "δ(q0, a, _) = (f, a, X, R)"
    assert (rules(text), notes(text, "tm")) == (["q0 a_ f aX RR"], [("tracks", 3)])


def test_tracks_share_a_tape_where_heads_would_start_apart():
    text = "start: s\nδ(s, #, #) = (s, #, X, L)\nδ(s, a, #) = (h, a, #, L)"
    assert rules(text, dialect="navarro") == ["s # s [#,X] L", "s a h a L"]


def test_sigma_is_any_symbol_but_the_blank_that_has_no_rule_of_its_own():
    found = rules(HEAD + "q0 σ -> q0 σ R\nq0 b -> f X L", symbols="1")
    assert found == ["q0 a q0 a R", "q0 1 q0 1 R", "q0 X q0 X R", "q0 b f X L"]


def test_sigma_is_one_symbol_throughout_its_rule():
    found = rules(HEAD + "δ(q0, σ, σ) = (q0, σ, σ, R, R)\nδ(q0, σ1, σ2) = (f, σ2, σ1, S, S)")
    assert found == ["q0 aa q0 aa RR", "q0 bb q0 bb RR", "q0 ab f ba SS", "q0 ba f ab SS"]


def test_signs_are_tape_symbols():
    assert rules(HEAD + "q0 | -> q0 | R\nδ(q0, () = (f, ), L)\nq0 = -> f / -", "|(=") == [
        *("q0 | q0 | R", "q0 ( f ) L", "q0 = f / S")
    ]


def test_a_stated_blank_goes_before_the_preset():
    assert rules(HEAD + "blank: B\nq0 B -> f _ R") == ["q0 B f _ R"]
    assert value(HEAD + "blanco = #", "tm", dialect="hopcroft").blank == "#"


def test_a_stated_convention_holds_with_a_note():
    text = HEAD + "tape: one-way\ncabezal: después\nacceptance: state\nq0 a -> f a R"
    machine = value(text, "tm")
    assert (machine.tape, machine.head) == ("one-way", "after")
    assert notes(text, "tm") == [("convention-stated", 3), ("convention-stated", 4)]


def test_the_halting_state_is_h_unless_the_text_names_another():
    assert value("start: s\nhalt: z\ns # -> h ▷\nh # -> z ▷", "tm", dialect="navarro").accepting == {"z"}
    assert ("no-accepting.halt", None) in notes("start: s\ns # -> z ▷", "tm", dialect="navarro")


def test_a_state_named_for_accepting_is_taken_at_its_name():
    text = "start: q1\nq1 a -> q_accept a R\nq1 b -> q_reject b R"
    machine = value(text, "tm")
    assert (machine.accepting, machine.rejecting) == ({"qaccept"}, {"qreject"})
    assert notes(text, "tm") == [("accepting-assumed", 2)]


@pytest.mark.parametrize(
    ("text", "dialect", "expected"),
    [
        ("q0 B -> f B R", None, "other-blank.suspected"),
        ("q0 # -> f # R\nq0 a -> q0 # R", None, "other-blank.suspected"),
        ("q0 □ -> f □ R", "hopcroft", "other-blank.assumed"),
        ("q0 x -> f x R\nq0 a -> q0 X R", None, "never-on-tape.doubt"),
        ("f a -> f a R\nq0 a -> f a R", None, "leaves-halting-state"),
        ("q0 a -> q0 R\nq0 b -> f ▷", None, "letter-written"),
    ],
)
def test_a_probable_slip_is_noted(text, dialect, expected):
    assert notes(HEAD + text, "tm", dialect=dialect) == [(expected, 3)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("q0 a -> f a Q", ("bad-move.unknown", 3, 13)),
        ("q0 a -> f R a", ("bad-move.order", 3, 9)),
        ("(q0, a, X, R, f)", ("bad-move.order", 3, 9)),
        ("q0 a -> X q0 R", ("bad-move.order", 3, 9)),
        ("q0 a -> f aR", ("bad-move.glued", 3, 11)),
        ("q0 a -> f R", ("ambiguous.write-or-move", 3, 11)),
        ("q0 a -> f a R\nq0 b -> f S", ("ambiguous.write-or-move", 4, 11)),
        ("q0 a -> f a R\nq0 b -> f b", ("ambiguous.forgotten-move", 4, 11)),
        ("q0 ε -> f a R", ("bad-transition.empty-cell", 3, 4)),
        ("q0 a -> f σ R", ("bad-transition.wildcard", 3, 11)),
        ("q0 a -> f a R R", ("bad-transition.actions", 3, 11)),
        ("q0 a -> f a R\nδ(q0, a, b) = (f, a, b, R, R)", ("bad-transition.tapes", 4, 7)),
        ("δ(q0, a) = (f,", ("bad-transition.open-bracket", 3, 14)),
        ("blank: a", ("bad-header.blank-is-input", 3, 8)),
        ("blank: x y", ("bad-header.blank", 3, 8)),
        ("tapes: many", ("bad-header.tapes", 3, 8)),
        ("tape: round", ("bad-header.choice", 3, 7)),
        ("tapes: 99", ("too-large", None, None)),
    ],
)
def test_a_fault_is_named_at_its_place(text, expected):
    assert refusal(HEAD + text, "tm") == expected


def test_a_composite_is_a_turing_machine():
    assert value("begin: L_# ; -> next\nnext: R", "tm", dialect="navarro").transitions
