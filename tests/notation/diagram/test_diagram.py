import re
from itertools import combinations
from math import dist
from xml.etree import ElementTree

import pygraphviz
import pytest
from hypothesis import given, settings

from grader.notation.diagram.dot import to_dot
from grader.notation.diagram.placement import layout
from grader.notation.diagram.tex import tex
from grader.notation.diagram.tikz import to_tikz
from grader.notation.errors import NotationError
from grader.theory.contextfree.pda import Move, Pda
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.regex import Epsilon
from grader.theory.regular.transducer import Mealy, MealyEdge, Moore, MooreEdge
from grader.theory.turing.machine import Transition, TuringMachine
from tests import strategies

PQ = ("p", "q"), "p", frozenset({"q"})
ODD_NAMES = ('"]; x -> y [label="', "\\N\\", "<b>&lt;</b>", "start", "}\\input{x}%")


def shown(dot):
    """The texts that Graphviz draws."""
    picture = ElementTree.fromstring(pygraphviz.AGraph(string=dot).draw(format="svg", prog="dot"))
    return sorted(text.text for text in picture.iter("{http://www.w3.org/2000/svg}text"))


@pytest.mark.parametrize(
    ("machine", "texts"),
    [
        (Automaton(*PQ, (Edge("p", ("a",), "q"), Edge("p", (), "q"), Edge("p", (",",), "q"))), ["a, ε, ','", "p", "q"]),
        (Pda(*PQ, (Move("p", ("a",), (), "q", ("A", "Z0")), Move("p", (), ("A",), "q", ()))),
         ["a, ε → A Z0", "p", "q", "ε, A → ε"]),
        (TuringMachine(*PQ, (Transition("p", ("a", "_"), "q", ("_", "b"), ("R", "S")),), tapes=2),
         ["a → □, R | □ → b, S", "p", "q"]),
        (Mealy(("p",), "p", (MealyEdge("p", "a", "p", ("0", "1")),)), ["a / 01", "p"]),
        (Moore(("p",), "p", (MooreEdge("p", "a", "p"),), ((),)), ["a", "p / ε"]),
    ],
)  # fmt: skip
def test_parallel_edges_share_one_arrow(machine, texts):
    dot = to_dot("nfa", machine)
    assert shown(dot) == texts
    assert pygraphviz.AGraph(string=dot).number_of_edges() == 2
    assert to_tikz("nfa", machine).count("\\path") == 1


def test_names_stay_text():
    automaton = Automaton(ODD_NAMES, "start", frozenset(), ())
    assert shown(to_dot("dfa", automaton)) == sorted(ODD_NAMES)
    assert r"{\}$\backslash$input\{x\}\%}" in to_tikz("dfa", automaton)


def test_latex_gets_only_ascii_and_known_commands():
    assert tex("ε□ñ#₁字") == r"$\varepsilon$$\square$\~{n}\#${}_1${\tiny U+5B57}"
    assert all(tex(chr(code)).isascii() for code in range(32, 0x2C00))


def test_tikz_marks_the_states_and_bends_round_those_in_the_way():
    edges = Edge("q0", ("a",), "q1"), Edge("q0", ("b",), "q2"), Edge("q2", ("b",), "q2")
    automaton = Automaton(("q0", "q1", "q2"), "q0", frozenset({"q2"}), edges)
    picture = to_tikz("dfa", automaton, positions={"q0": (0, 0), "q1": (100, 0), "q2": (200, 0)})
    assert re.findall(r"\\node\[(.*?)\]", picture) == ["state, initial", "state", "state, accepting"]
    assert re.findall(r"edge(\S*.*?) node", picture) == ["", "[bend left=35]", "[loop above]"]


def test_only_machines_have_diagrams():
    with pytest.raises(NotationError, match="a regular expression"):
        to_dot("regex", Epsilon())


@settings(max_examples=25)
@given(strategies.nfas(most=7))
def test_no_two_states_touch(automaton):
    places = layout(automaton)
    assert list(places) == list(automaton.states)
    assert all(dist(*pair) > 60 for pair in combinations(places.values(), 2))


def test_a_large_machine_is_laid_out_by_distance_from_the_start():
    states = tuple(map(str, range(1, 1024)))
    edges = tuple(Edge(str(n // 2), ("ab"[n % 2],), str(n)) for n in range(2, 1024))
    places = layout(Automaton(states, "1", frozenset(), edges))
    assert (len(set(places.values())), len({x for x, _ in places.values()})) == (1023, 10)
