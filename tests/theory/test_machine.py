"""What all machines have in common."""

import pytest

from grader.theory.contextfree.pda import Move, Pda
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.fst import Arc, Fst
from grader.theory.regular.transducer import Mealy, MealyEdge, Moore, MooreEdge
from grader.theory.regular.two_way import Shift, TwoWay
from grader.theory.turing.enumerator import Enumerator
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.turing.stores import StoreMachine, StoreMove

P = ("p",)


def turing(start, to, marked):
    return TuringMachine(P, start, marked, (Transition("p", ("a",), to, ("a",), ("R",)),))


WITH_MARKED_STATES = [
    lambda start, to, marked: Automaton(P, start, marked, (Edge("p", (), to),)),
    lambda start, to, marked: Pda(P, start, marked, (Move("p", (), (), to, ()),)),
    lambda start, to, marked: TwoWay(P, start, marked, (Shift("p", "a", to, "R"),)),
    lambda start, to, marked: Fst(P, start, marked, (Arc("p", (), to, ()),)),
    lambda start, to, marked: StoreMachine(P, start, marked, (StoreMove("p", (), ((),), to, ((),)),), ((),)),
    lambda start, to, marked: Enumerator(turing(start, to, frozenset()), marked),
    turing,
]
WITHOUT = [
    lambda start, to, _: Mealy(P, start, (MealyEdge("p", "a", to, ()),)),
    lambda start, to, _: Moore(P, start, (MooreEdge("p", "a", to),), ((),)),
]


@pytest.mark.parametrize("make", WITH_MARKED_STATES + WITHOUT)
def test_a_machine_refuses_a_state_that_it_does_not_have(make):
    assert make("p", "p", frozenset("p")).states == P
    for start, to, marked in ["xpp", "pxp", "ppx"][: 2 if make in WITHOUT else 3]:
        with pytest.raises(ValueError, match="'x'"):
            make(start, to, frozenset(marked))
