"""State elimination and Arden's equations."""

from random import Random

import pytest
from automata.fa.gnfa import GNFA

from grader.grading.grade import grade
from grader.grading.kinds.regular._elimination_text import EdgeLabel, Removal
from grader.grading.kinds.regular.state_elimination import Elimination
from grader.theory.regular import regex as rx
from grader.theory.regular.elimination import bypasses, labels_of, with_ends, without
from grader.theory.regular.simulate import run_regex
from grader.theory.words import words_up_to
from tests.grading.kinds.harness import corrupted, kind_test, mistake, posed, refused, shuffled, variants
from tests.grading.kinds.languages import peer_has
from tests.grading.kinds.regular.machines import complete_dfas, given_value, invalid, on, passes, peer_nfa, silent_nfas
from tests.strategies import AB, nfas

LOOPS = "start: p\naccept: r\np b -> p\np a -> q\nq a -> q\nq b -> r\nr a -> q\nr b -> d\nd a,b -> d"
ODD = "start: q0\naccept: q1\nq0 0 -> q0\nq0 1 -> q1\nq1 0 -> q1\nq1 1 -> q0"
AUTOMATA = silent_nfas() | complete_dfas(4) | nfas(most=3)


@variants.register
def _(task: Elimination, rng: Random):
    """In any order, useless states too, and with other names for the new ones."""
    labels, entries = labels_of(with_ends(task.automaton, "Begin", "End")), []
    for state in shuffled(task.automaton.states, rng):
        entries += [Removal(state), *shuffled((EdgeLabel(*e, new) for e, new in bypasses(labels, state).items()), rng)]
        labels = without(labels, state)
    yield task.notation.write(entries).replace("remove", "Eliminar").replace("->", "→")


@corrupted.register
def _(task: Elimination, rng: Random, spoil):
    entries = list(task.worked)
    index = rng.choice(
        [n for n, entry in enumerate(entries) if isinstance(entry, EdgeLabel) and entry.source != entry.target]
    )
    entries[index] = entries[index]._replace(regex=rx.EmptySet())
    return task.notation.write(entries), {"step": index + 1}


def has_the_language(regex, automaton):
    has = peer_has(automaton)
    assert all((run_regex(regex, word).outcome == "accept") == has(word) for word in words_up_to(AB, 4))


test_state_elimination_holds = kind_test(
    on("state-elimination", AUTOMATA),
    also=lambda problem, task: has_the_language(task.worked[-1].regex, given_value(problem)),
    examples=30,
)


@pytest.mark.parametrize(
    "text",
    [
        "remove q\np -> r: a^+b\nr -> r: aa*b\nresult: b*(a^+b)^+",
        "i → p: ε\nr → f: λ\n1. Eliminate state q: (p, r) = aa*b\n(r, r) = ε + aa*b\np → p: b\n"
        "2. Eliminate state r\np → f: aa*b(aa*b)*\n3. Eliminate state p\ni → f: b*aa*b(aa*b)*",
        "remove d\nremove r\nq -> q: a|ba\nq -> F: b\nremove p\nS -> q: b*a\nremove q\nS -> F: b*a(a|ba)*b",
    ],
)
def test_states_are_removed_with_or_without_new_ends(text):
    passes(posed("state-elimination", automaton=LOOPS), text)


def test_the_expression_of_automata_lib_passes_as_the_result():
    problem = posed("state-elimination", automaton=LOOPS)
    expression = GNFA.from_nfa(peer_nfa(given_value(problem))).to_regex()
    passes(problem, f"remove q\np -> r: aa*b\nr -> r: aa*b\nresult: {expression}")


@pytest.mark.parametrize(
    ("text", "step", "why"),
    [
        ("remove q\np -> r: ab", 2, "lacks"),
        ("remove q\np -> r: a*b", 2, "extra"),
        ("p -> q: ∅", 1, "lacks-edge"),
        ("remove q\np -> r: aa*b\nremove r", 1, "forgotten"),
        ("remove p\nresult: b*a(a|ba)*b", 1, "forgotten"),
        ("remove q\np -> q: a", 2, "gone"),
        ("result: b*a(a|ba)*b", 1, "remaining"),
        ("remove q\np -> r: aa*b\nr -> r: aa*b", 4, "no-result"),
        ("remove q\np -> r: aa*b\nr -> r: aa*b\nresult: b*aa*b", 4, "result-lacks"),
    ],
)
def test_a_wrong_removal_is_explained(text, step, why):
    assert mistake(posed("state-elimination", automaton=LOOPS), text) == ({"step": step}, f"wrong-label.{why}")


def test_each_finished_removal_earns_credit_and_a_slip_of_the_pen_costs_nothing():
    problem = posed("state-elimination", automaton=LOOPS)
    assert grade(problem, "remove p\nS -> q: b*a\nremove r\nq -> q: a|ba\nq -> F: b").score == 0.45
    assert grade(problem, "remove q\np -> r: aa*b").score == 0.11
    assert grade(problem, "remove q\np -> p: b").score == 0
    assert invalid(problem, "remove z") == "unknown-name.listed"
    assert invalid(problem, "remove q\np r aa*b") == "bad-layout.elimination"
    assert invalid(problem, "remove q\np -> r:") == "bad-layout.no-expression"
    [message] = grade(problem, "remove q\np -> r: aa*c").messages
    assert (message.line, message.column) == (2, 12)


def test_two_states_need_a_removal_before_the_result():
    problem, result = posed("state-elimination", "01", automaton=ODD), "result: 0*1(0|10*1)*"
    assert mistake(problem, result) == ({"step": 1}, "wrong-label.no-removal")
    passes(problem, f"remove q0\nS -> q1: 0*1\nq1 -> q1: 0|10*1\n{result}")


def test_a_label_too_costly_to_check_is_undecided():
    problem = posed("state-elimination", automaton="start: p\naccept: q\np a,b -> q\nq a,b -> q")
    assert grade(problem, "remove q\np -> F: (a|b)^+ | (a|b)*a(a|b)^30").verdict == "undecided"


def with_nothing_on_the_right(task, place, value, rng):
    return value._replace(sides=(rx.EmptySet(),))


def solves_it_forwards_and_backwards(problem, task):
    automaton = given_value(problem)
    has_the_language(task.worked[-1].sides[0], automaton)
    if any(
        edge.read and {f"X{edge.source}", f"X{edge.target}"} <= {e.unknown for e in task.worked}
        for edge in automaton.transitions
    ):
        lines = [
            f"{state} = "
            + " + ".join(
                [f"{a} {''.join(read)}" for a, read, b in automaton.transitions if b == state]
                + ["ε" if state == automaton.start else "∅"]
            )
            for state in automaton.states
        ]
        result = grade(problem, "\n".join([*lines, "L =" + task.cell.show(task.worked[-1]).partition("=")[2]]))
        assert result.verdict == "correct" or result.messages[1].key == "wrong-equation.leap"


test_arden_equations_holds = kind_test(
    on("arden-equations", AUTOMATA), spoil=with_nothing_on_the_right, also=solves_it_forwards_and_backwards, examples=30
)


@pytest.mark.parametrize(
    "text",
    [
        "X_1 = 0X_1 + 1X_0 + λ\nX₀ = 0X₀ + 1X₁\nX1 = 0*(1X0 + eps)\nX0 = (0 + 10*1)X0 + 10* = (0 + 10*1)*10*",
        "q0 = q00 + q11 + ε\nq1 = q01 + q10\nq1 = q010*\nq0 = (0 + 10*1)*\nq1 = (0 + 10*1)*10*",
        "Lq0 = 0 Lq0 ∪ 1 Lq1\nLq1 = 0 Lq1 ∪ 1 Lq0 ∪ ε\nLq0 = 0*1Lq1\nL = 0*1(0|10*1)*",
        "X0 = 0X0 | 1X1\nX1 = 0X1 | 1X0 | ε\nX0 = 0X0 | 10*(1X0 | ε)\nX0 = (0|10*1)*10*",
    ],
)
def test_equations_pass_in_each_books_way(text):
    passes(posed("arden-equations", "01", automaton=ODD), text)


SYSTEM = "X0 = 0X0 | 1X1\nX1 = 0X1 | 1X0 | ε\n"


@pytest.mark.parametrize(
    ("text", "step", "why"),
    [
        ("X0 = 0*1(0|10*1)*", 1, "term"),
        ("X0 = 0X0 | 1X1 | ε", 1, "extra"),
        ("X1 = 0X1 | 1X0", 1, "accepting"),
        ("X0 = X0 0 | X1 1", 1, "start"),
        ("X0 = 0X0 | 1X1", 2, "no-equation"),
        (SYSTEM + "X1 = 0*1X0 | ε", 3, "lacks"),
        (SYSTEM + "X0 = 0*1X1\nX1 = (0|10*1)*", 5, "unsolved"),
        (SYSTEM + "X0 = 0*1(0|10*1)*", 3, "leap"),
        (SYSTEM + "L = 0*1(0|10*1)*", 3, "leap"),
        *(
            (SYSTEM + f"X0 = {padding} | 0*1(0|10*1)*\nX0 = 0*1(0|10*1)*", 3, "leap")
            for padding in ("X0", "∅X0", "εX0", "X1∅", "00X0", "0*X0 | 1X1")
        ),
        *((SYSTEM + f"X0 = {same}\nX0 = 0*1(0|10*1)*", 4, "leap") for same in ("X0", "εX0", "0*X0", "(ε|0)X0")),
        ("X0 = 0X0 | 1X1 = 0*1(0|10*1)*", 1, "leap"),
    ],
)
def test_a_wrong_equation_is_explained(text, step, why):
    assert mistake(posed("arden-equations", "01", automaton=ODD), text) == ({"step": step}, f"wrong-equation.{why}")


def test_a_leap_cannot_be_hidden_in_an_equation_that_keeps_an_unknown():
    problem = posed(
        "arden-equations", automaton="start: p\naccept: r\np a -> p\np b -> q\nq a -> q\nq b -> r\nr a -> r"
    )
    system = "p = ap | bq\nq = aq | br\nr = ar | ε\n"
    assert mistake(problem, system + "p = ap | ba*ba*\np = a*ba*ba*") == ({"step": 5}, "wrong-equation.earlier-leap")
    passes(problem, system + "p = ap | ba*ba*\nr = a*\nq = a*ba*\np = a*ba*ba*")


def test_two_equal_unknowns_make_no_loop_to_solve():
    problem = posed(
        "arden-equations", automaton="start: p\naccept: r\np a -> q\nq a -> p\np b -> r\nq b -> r\nr a -> r"
    )
    system = "p = aq | br\nq = ap | br\nr = ar | ε\np = q\nq = p\n"
    passes(problem, system + "r = a*\np = a*ba*")
    assert mistake(problem, system + "p = a*ba*") == ({"step": 6}, "wrong-equation.leap")


def test_an_unknown_that_an_nfa_can_do_without_is_no_padding():
    problem = posed("arden-equations", automaton="start: p\naccept: q\np a -> p\np a,b -> q\nq a,b -> q")
    passes(problem, "p = ap | (a|b)q\nq = (a|b)q | ε\np = ap | (a|b)(a|b)*\np = a*(a|b)(a|b)*")


def test_an_equation_that_is_seen_and_not_derived_may_be_used():
    automaton = "start: p\naccept: q\np a -> q\np b -> p\nq a -> q\nq b -> p"
    passes(posed("arden-equations", automaton=automaton), "p = aq | bp\nq = aq | bp | ε\nq = p | ε\np = (a|b)*a")


def test_any_symbol_in_an_equation_is_no_unknown():
    passes(posed("arden-equations", automaton="start: p\naccept: p\np a,b -> p"), "p = Σp | ε\np = Σ*")


@pytest.mark.parametrize("kind", ["state-elimination", "arden-equations"])
def test_an_automaton_with_nothing_to_solve_or_too_much_is_refused(kind):
    assert refused(kind, automaton="start: p\naccept: q\nq a -> p")[1] == "problem-given.accepts-nothing"
    dense = "start: q0\naccept: q0\n" + "\n".join(f"q{i} {'ab'[i * j % 2]} -> q{j}" for i in range(8) for j in range(8))
    assert refused(kind, automaton=dense) == ("given", "problem-given.too-large")
