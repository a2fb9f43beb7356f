"""Small random values of each model, for property-based tests."""

from hypothesis import strategies as st

from grader.theory.contextfree.pda import Move, Pda
from grader.theory.grammar import Grammar, Rule, Variable
from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.transducer import Mealy, MealyEdge, Moore, MooreEdge
from grader.theory.turing.machine import Transition, TuringMachine

AB = ("a", "b")


def words(symbols=AB, most=6, least=0):
    return st.lists(st.sampled_from(symbols), min_size=least, max_size=most).map(tuple)


def state_names(most=4):
    return st.integers(1, most).map(lambda count: tuple(f"q{i}" for i in range(count)))


def distinct(items, most, least=0):
    return st.lists(items, min_size=least, max_size=most, unique=True).map(tuple)


def partial_table(draw, states, symbols):
    """Rows (source, symbol, target) of a deterministic machine; about one in six is missing."""
    pairs = [(state, symbol) for state in states for symbol in symbols]
    return [(*pair, draw(st.sampled_from(states))) for pair in pairs if draw(st.integers(0, 5)) < 5]


@st.composite
def dfas(draw, alphabet=AB, most=4):
    states = draw(state_names(most))
    edges = tuple(Edge(source, (symbol,), target) for source, symbol, target in partial_table(draw, states, alphabet))
    return Automaton(states, states[0], draw(st.frozensets(st.sampled_from(states))), edges)


@st.composite
def nfas(draw, alphabet=AB, most=4):
    states = draw(state_names(most))
    state = st.sampled_from(states)
    edges = draw(distinct(st.builds(Edge, state, words(alphabet, 2), state), 10))
    return Automaton(states, states[0], draw(st.frozensets(state)), edges)


def regexes(alphabet=AB, leaves=8):
    atoms = [rx.Letter(symbol) for symbol in alphabet] * 3 + [rx.Epsilon(), rx.EmptySet(), rx.AnySymbol()]

    def operators(inner):
        parts = st.lists(inner, min_size=2, max_size=3).map(tuple)
        postfix = [inner.map(operator) for operator in (rx.Star, rx.Plus, rx.Option)]
        power = st.builds(rx.Power, inner, st.integers(0, 3))
        return st.one_of(parts.map(rx.Concat), parts.map(rx.Union), *postfix, power)

    return st.recursive(st.sampled_from(atoms), operators, max_leaves=leaves)


@st.composite
def grammars(draw, alphabet=AB, context_free=True):
    variables = tuple(map(Variable, "SAB"[: draw(st.integers(1, 3))]))
    items = alphabet + variables
    head = st.sampled_from(variables).map(lambda variable: (variable,))
    left = head if context_free else st.tuples(words(items, 1), head, words(items, 1)).map(lambda parts: sum(parts, ()))
    first = Rule(variables[:1], draw(words(items, 3)))
    others = draw(distinct(st.builds(Rule, left, words(items, 3)), 6))
    return Grammar(variables[0], tuple(dict.fromkeys((first, *others))))


@st.composite
def pdas(draw, alphabet=AB):
    states = draw(state_names(3))
    state, stack = st.sampled_from(states), words(("A", "Z"), 2)
    moves = draw(distinct(st.builds(Move, state, words(alphabet, 1), stack, state, stack), 7, least=1))
    accept = draw(st.sampled_from(["final", "empty", "final-and-empty"]))
    return Pda(states, states[0], draw(st.frozensets(state)), moves, draw(words(("Z",), 1)), accept)


@st.composite
def turing_machines(draw, alphabet=AB, tapes=1, deterministic=True):
    working = draw(state_names(3))
    states, cells = (*working, "yes"), words((*alphabet, "X", "_"), tapes, tapes)
    moves = words(("L", "R", "S"), tapes, tapes)
    rule = st.builds(Transition, st.sampled_from(working), cells, st.sampled_from(states), cells, moves)
    key = (lambda found: found[:2]) if deterministic else (lambda found: found)
    rules = tuple(draw(st.lists(rule, min_size=1, max_size=12, unique_by=key)))
    tape = draw(st.sampled_from(["two-way", "one-way", "one-way-hang"]))
    return TuringMachine(states, states[0], frozenset({"yes"}), rules, tapes=tapes, tape=tape)


@st.composite
def mealy_machines(draw, alphabet=AB):
    states = draw(state_names(3))
    edges = tuple(MealyEdge(*row, draw(words(("0", "1"), 2))) for row in partial_table(draw, states, alphabet))
    return Mealy(states, states[0], edges)


@st.composite
def moore_machines(draw, alphabet=AB):
    states = draw(state_names(3))
    edges = tuple(MooreEdge(*row) for row in partial_table(draw, states, alphabet))
    outputs = tuple(draw(words(("0", "1"), 2)) for _ in states)
    return Moore(states, states[0], edges, outputs, draw(st.sampled_from(["sequence", "skip-first", "last"])))
