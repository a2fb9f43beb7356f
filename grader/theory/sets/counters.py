"""A builder as an automaton with counters, whose states are made as they are reached.

It reads the head block by block, guessing where each ends, while monitors watch. A repeated block counts its own
repetitions, and the exponents are solved for: `a^n b^n` becomes "as many ticks of the one block as of the other".
Where finitely many states are reached, this is an NFA. Otherwise it still gives slices, at a cost of one node for each
state and remaining length.
"""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from grader.theory.budget import Budget
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.regular.dfa import Dfa
from grader.theory.sets import monitors as m
from grader.theory.sets import syntax as s
from grader.theory.sets.blocks import Row
from grader.theory.sets.linear import linear
from grader.theory.sets.logic import Logic
from grader.theory.sets.monitor_builder import MonitorBuilder, Unsupported
from grader.theory.sets.registers import TICK
from grader.theory.sets.shapes import unreversed
from grader.theory.slices.graph import EMPTY, EPSILON, Slice, SliceGraph
from grader.theory.words import Word

_BETWEEN = -1
"""In a repeated block, the place between two repetitions."""

_NUMERALS = s.Union((s.Letter("0"), s.Concat((s.Letter("1"), s.Star(s.Union((s.Letter("0"), s.Letter("1"))))))))

_State = tuple[int, int, m.Formula]
"""A block, a state of its DFA, and what is left of the condition."""


@dataclass(frozen=True)
class _Block:
    dfa: Dfa
    dead: frozenset[int]
    repeated: bool


class Counters:
    def __init__(self, row: Row, logic: Logic, dfa_of: Callable[[s.Expression], Dfa | None]) -> None:
        """Raises Unsupported."""
        self.alphabet = logic.alphabet
        self._blocks: list[_Block] = []
        spans: dict[str, range] = {}
        goals = list(row.goals)
        edges = [0]
        for piece in row.pieces:
            for part in _summands(piece, row):
                here = range(len(self._blocks), len(self._blocks) + 1)
                words, name, goal = _block(part, logic.fresh())
                if name in spans or (dfa := dfa_of(words)) is None:
                    raise Unsupported
                repeated = isinstance(part, s.Repeat) and bool(part.free)
                if repeated and 0 in dfa.accepting:
                    raise Unsupported
                dead = frozenset(state for state, accepts in m.sinks(dfa).items() if not accepts)
                self._blocks.append(_Block(dfa, dead, repeated))
                spans[name] = here
                goals += goal
            edges.append(len(self._blocks))
        spans.update({name: range(edges[run.start], edges[run.stop]) for name, run in row.aliases.items()})
        unknown = tuple(variable for variable in s.variables_of(goals) if variable.name not in spans)
        reads = [{i for row in b.dfa.table for i, to in enumerate(row) if to not in b.dead} for b in self._blocks]
        formula = MonitorBuilder(logic, dfa_of, reads, spans).formula(logic.exists(unknown, goals))
        monitors = m.monitors_in(formula)
        self.finite = all(monitor.finite for monitor in monitors)
        """Whether it surely has finitely many states."""
        self.lean = not any(
            isinstance(each, m.RegisterMonitor) and sum(not r.finite for r in each.registers) > 1 for each in monitors
        )
        """Whether each atom needs at most one counter that can grow for ever."""
        self._cost = 3 + sum(2 if isinstance(monitor, m.Threshold | m.DfaMonitor) else 6 for monitor in monitors)
        self._numbers: dict[_State, int] = {}
        self._states: list[_State] = []
        self._needs: list[int] = []
        self._moves: dict[int, list[tuple[int, int]]] = {}
        self._slices: dict[tuple[int, int], Slice] = {}
        self._start = self._enter(0, formula)

    def _number(self, state: _State) -> int:
        number = self._numbers.setdefault(state, len(self._states))
        if number == len(self._states):
            self._states.append(state)
            self._needs.append(m.need(state[2], state[0]))
        return number

    def _enter(self, block: int, formula: m.Formula) -> int | None:
        formula = m.changed(formula, lambda monitor, state: monitor.enter(state, block))
        repeated = block < len(self._blocks) and self._blocks[block].repeated
        return None if formula is False else self._number((block, _BETWEEN if repeated else 0, formula))

    def _is_final(self, state: int) -> bool:
        return self._states[state][0] == len(self._blocks)

    def _moves_from(self, state: int, budget: Budget) -> list[tuple[int, int]]:
        """Pairs of a symbol's index and a state. The index -1 goes on to the next block without reading."""
        if state in self._moves:
            return self._moves[state]
        index, place, formula = self._states[state]
        moves = []
        if index < len(self._blocks):
            block = self._blocks[index]
            may_end = place == _BETWEEN if block.repeated else place in block.dfa.accepting
            if may_end and (entered := self._enter(index + 1, formula)) is not None:
                moves.append((-1, entered))
            for symbol, target in enumerate(block.dfa.table[max(place, 0)]):
                if target not in block.dead:
                    budget.spend(self._cost)
                    moves += [(symbol, self._number(after)) for after in self._read(index, target, formula, symbol)]
        budget.spend(self._cost)
        self._moves[state] = moves
        return moves

    def _read(self, index: int, target: int, formula: m.Formula, symbol: int) -> list[_State]:
        block = self._blocks[index]
        formula = m.changed(formula, lambda monitor, state: monitor.read(state, index, symbol))
        states = [(index, target, formula)]
        if block.repeated and target in block.dfa.accepting:
            if block.dead.issuperset(block.dfa.table[target]):
                states = []
            states.append((index, _BETWEEN, m.changed(formula, lambda monitor, at: monitor.read(at, index, TICK))))
        return [state for state in states if state[2] is not False]

    def to_automaton(self, most_states: int, budget: Budget) -> Automaton | None:
        """The states as a finite automaton.

        None if, not being surely finite, it passes this many states or the work that they usually take.
        """
        edges = []
        floor = budget.left - 4 * most_states * self._cost
        for state, _ in enumerate(self._states):
            if not self.finite and (len(self._states) > most_states or budget.left < floor):
                return None
            for symbol, target in self._moves_from(state, budget):
                edges.append(Edge(str(state), (self.alphabet[symbol],) if symbol >= 0 else (), str(target)))
        final = frozenset(str(state) for state in range(len(self._states)) if self._is_final(state))
        return Automaton(tuple(map(str, range(len(self._states) or 1))), "0", final, tuple(edges))

    def slice(self, graph: SliceGraph, length: int, budget: Budget) -> Slice:
        """The words of this length, always in the same graph."""
        if self._start is None:
            return EMPTY
        slices, needs, width = self._slices, self._needs, len(self.alphabet)
        pending = [(self._start, length)]
        while pending:
            state, left = key = pending[-1]
            if key in slices:
                pending.pop()
                continue
            children, onward, waiting = [EMPTY] * width, EMPTY, len(pending)
            for symbol, target in self._moves_from(state, budget):
                rest = left - (symbol >= 0)
                if needs[target] > rest:
                    continue
                found = slices.get((target, rest))
                if found is None:
                    pending.append((target, rest))
                elif symbol < 0:
                    onward = found
                elif found:
                    children[symbol] = graph.union(children[symbol], found, budget) if children[symbol] else found
            if len(pending) == waiting:
                budget.spend(2 + graph.cost)
                here = EPSILON if not left and self._is_final(state) else graph.node(children)
                slices[key] = graph.union(here, onward, budget) if onward else here
        return slices[self._start, length]

    def guess(self, length: int, rng: Random, budget: Budget) -> Word | None:
        """A likely member, found by a depth-first walk in random order, which leaves each block at a random point."""
        pending: list[tuple[int, Word]] = [] if self._start is None else [(self._start, ())]
        seen = set()
        haste = min(0.5, len(self._blocks) / (length + 1))
        while pending:
            state, word = pending.pop()
            if (state, len(word)) in seen or self._needs[state] > length - len(word):
                continue
            if self._is_final(state) and len(word) == length:
                return word
            seen.add((state, len(word)))
            budget.spend(6 + len(word) // 32)
            moves = self._moves_from(state, budget)
            leaving = [(target, word) for symbol, target in moves if symbol < 0]
            staying = [(target, (*word, self.alphabet[symbol])) for symbol, target in moves if symbol >= 0]
            rng.shuffle(staying)
            pending += staying + leaving if rng.random() < haste else leaving + staying
        return None


def _summands(piece: s.Expression, row: Row) -> list[s.Expression]:
    """`a^(2i+3j)` as `a^(2i) a^(3j)`, where no other piece would give i or j."""
    if isinstance(piece, s.Repeat):
        form = linear(piece.times)
        alone = (sum(name in other.free for other in row.pieces) == 1 for name in piece.times.free)
        counts = all(isinstance(term, s.NumberVar) and multiple > 0 for term, multiple in form.multiples.items())
        if len(form.multiples) > 1 and counts and form.denominator == 1 and form.constant >= 0 and all(alone):
            terms: list[s.Term] = [
                s.operation("*", s.Number(int(multiple)), term) for term, multiple in form.multiples.items()
            ]
            terms.append(s.Number(int(form.constant)))
            return [s.Repeat(piece.inner, term) for term in terms]
    return [piece]


def _block(piece: s.Expression, name: str) -> tuple[s.Expression, str, list[s.Condition]]:
    """The words that a block reads, the variable that it fills, and what that variable must meet."""
    inner, backwards = unreversed(piece)
    if not piece.free:
        return piece, name, []
    if isinstance(piece, s.WordVar):
        return s.ALL_WORDS, piece.name, []
    if isinstance(piece, s.Repeat) and not piece.inner.free:
        return piece.inner, name, [s.Compare("=", piece.times, s.NumberVar(name))]
    if isinstance(inner, s.Numeral):
        word = s.Reverse(s.WordVar(name)) if backwards else s.WordVar(name)
        return s.Reverse(_NUMERALS) if backwards else _NUMERALS, name, [s.Compare("=", inner.number, s.Binary(word))]
    raise Unsupported
