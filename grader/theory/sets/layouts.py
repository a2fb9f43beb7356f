"""Slices of a builder by its layouts: the tuples of exponents and of lengths of variables that make up a length.

In one layout each variable has its positions, so each atom is a slice, and connectives are operations on slices. This
serves where a variable is repeated (`w w^R`) or an exponent is no sum (`a^(2^n)`).
"""

from collections.abc import Iterator
from random import Random
from typing import Protocol

from grader.theory.sets import syntax as s
from grader.theory.sets.arithmetic import INFINITY
from grader.theory.sets.blocks import Row, row_of
from grader.theory.sets.bounds import harmless_caps
from grader.theory.sets.equal_positions import Cell, EqualPositions, tie
from grader.theory.sets.layout import Layout, length_of
from grader.theory.sets.linear import add, solve
from grader.theory.sets.matching import Matcher
from grader.theory.sets.monitor_builder import Unsupported
from grader.theory.sets.plan import Unbounded, is_bounded, plan
from grader.theory.sets.regular import Compiler
from grader.theory.sets.shapes import (
    Ranges,
    floors,
    is_plain,
    is_whole,
    is_word,
    lengths,
    pieces,
    reverse,
    span,
    unreversed,
)
from grader.theory.slices.graph import EMPTY, Slice
from grader.theory.words import Word

_TOTAL = s.NumberVar("|·|")


class Source(Protocol):
    """What gives the words of the sets that atoms speak of."""

    ties: EqualPositions
    compiler: Compiler

    def slice(self, expression: s.Expression, length: int) -> Slice: ...

    def guess(self, expression: s.Expression, length: int, rng: Random) -> Word | None: ...


class Layouts:
    def __init__(self, builder: s.Builder, source: Source) -> None:
        """Raises Unsupported."""
        self.source = source
        self.logic = source.compiler.logic
        self._memberships: dict[s.Condition, tuple[s.WordVar, s.Expression] | None] = {}
        row = row_of(builder)
        if len(row.pieces) == 1 and row.pieces[0].free and not is_word(row.pieces[0]):
            raise Unsupported  # Its one piece would be this same builder again.
        self._row = row = self._with_words(row)
        self._words = {v.name for v in s.variables_of(row.pieces) if isinstance(v, s.WordVar)} | set(row.aliases)
        self._pieces = [self._measured(piece) for piece in row.pieces]
        least = floors(row.goals)
        placed = {name for piece in row.pieces for name in _placed(piece, least)} | set(row.aliases)
        sizes = [self._size(piece) for piece in self._pieces]
        if placed != self._words or any(size.free & self._words for size in sizes):
            raise Unsupported
        goals = s.conjuncts(self._measured(self.logic.exists(row.hidden, list(row.goals))))
        numeric = [goal for goal in goals if goal.free.isdisjoint(self._words) and is_bounded(goal)]
        self._goals = self._grouped([goal for goal in goals if goal not in numeric and self._is_supported(goal)])
        self.exact = all(goal in numeric or self._is_supported(goal) for goal in goals)
        """Whether every goal is taken into account. If not, its slices hold too much."""
        total = s.Compare("=", add(sizes), _TOTAL)
        numeric = [total, *numeric, *_with_solutions(total, numeric)]
        numeric += [
            s.Compare("=", length_of(name), add(sizes[run.start : run.stop])) for name, run in row.aliases.items()
        ]
        numeric += self._length_limits(row)
        needed = [v for v in s.variables_of([*self._pieces, *sizes]) if isinstance(v, s.NumberVar)]
        try:
            self._plan = plan(numeric, [_TOTAL.name], needed)
        except Unbounded:
            try:
                self._plan = plan(numeric + harmless_caps(builder, _TOTAL), [_TOTAL.name], needed)
            except Unbounded:
                raise Unsupported from None

    def _with_words(self, row: Row) -> Row:
        """The row with a variable in place of each piece that is a set."""
        factors = [piece if is_word(piece) else s.WordVar(self.logic.fresh()) for piece in row.pieces]
        goals = [s.Relation("in", new, old) for new, old in zip(factors, row.pieces, strict=True) if new is not old]
        return Row(tuple(factors), (*row.goals, *goals), row.aliases)

    def _length_limits(self, row: Row) -> Iterator[s.Condition]:
        for name, (least, _) in floors(row.goals).items():
            if name in self._words:
                yield s.Compare(">=", length_of(name), s.Number(int(least)))
        for goal in row.goals:
            if isinstance(goal, s.Relation) and goal.kind in ("=", "in") and is_plain(goal.word):
                most = INFINITY if goal.other.free else lengths(goal.other, {})[1]
                if most < INFINITY and goal.word.free <= self._words:
                    yield s.Compare("<=", self._size(goal.word), s.Number(int(most)))

    def _measured(self, node: s.N) -> s.N:
        """The node with number variables for the lengths of the word variables."""

        def measure(inner: s.Node) -> s.Node | None:
            if isinstance(inner, s.Length) and is_plain(inner.word) and inner.free <= self._words:
                return self._size(inner.word)
            return None

        return s.rewrite(node, measure)

    def _size(self, word: s.Expression, *, nested: bool = False) -> s.Term:
        match word:
            case s.Letter():
                return s.Number(1)
            case s.WordVar(name):
                return length_of(name)
            case s.Reverse(inner):
                return self._size(inner, nested=nested)
            case s.Concat(parts):
                return add([self._size(part, nested=nested) for part in parts])
            case s.Repeat(inner, times) if not nested or is_whole(times):
                return times if isinstance(inner, s.Letter) else s.operation("*", self._size(inner, nested=True), times)
            case s.Numeral() if not nested:
                return s.Length(word)
        raise Unsupported

    def _is_supported(self, goal: s.Condition) -> bool:
        if isinstance(goal, s.Not | s.Connective):
            return all(map(self._is_supported, [goal.inner] if isinstance(goal, s.Not) else goal.parts))
        if goal.free.isdisjoint(self._words):
            return is_bounded(goal)
        numbers = {v.name: s.Number(1) for v in goal.variables if isinstance(v, s.NumberVar)}
        return _is_tie(goal) or self._membership(s.substitute(goal, numbers)) is not None

    def _grouped(self, goals: list[s.Condition]) -> list[s.Condition]:
        """The goals, with all that counters can tell of one variable as one, and costly ties between positions last."""
        groups: dict[s.WordVar, list[s.Condition]] = {}
        rest = []
        for goal in goals:
            variable = goal.variables[0]
            if len(goal.variables) == 1 and isinstance(variable, s.WordVar) and self._counted(variable, goal):
                groups.setdefault(variable, []).append(goal)
            else:
                rest.append(goal)
        sets = [s.Relation("in", word, s.Builder((word,), word, s.all_of(own))) for word, own in groups.items()]
        return [*sets, *sorted(rest, key=lambda goal: any(map(_is_tie, goal.walk())))]

    def _counted(self, word: s.WordVar, goal: s.Condition) -> s.Builder | None:
        builder = s.Builder((word,), word, goal)
        return builder if self.source.compiler.counters(builder) else None

    def _membership(self, atom: s.Condition) -> tuple[s.WordVar, s.Expression] | None:
        if atom not in self._memberships:
            found = self.logic.as_membership(atom)
            if not found and len(atom.variables) == 1 and isinstance(word := atom.variables[0], s.WordVar):
                found = (word, builder) if (builder := self._counted(word, atom)) else None
            self._memberships[atom] = found if found and is_bounded(found[1]) else None
        return self._memberships[atom]

    def _layouts(self, length: int, rng: Random | None) -> Iterator[Layout]:
        matcher = Matcher(self.logic.alphabet, self.logic.budget, rng)
        for values in matcher.solutions(self._plan, {_TOTAL.name: length}):
            layout = Layout(matcher, values, length)
            if layout.place(self._pieces, self._row.aliases):
                yield layout

    def slice(self, length: int) -> Slice:
        ties, found = self.source.ties, EMPTY
        for layout in self._layouts(length, None):
            words = self._restrict(ties.graph.everything(length), s.Connective("and", tuple(self._goals)), layout)
            found = ties.graph.union(found, ties.restrict(words, layout.cells, self.logic.budget), self.logic.budget)
        return found

    def _restrict(self, words: Slice, goal: s.Condition, layout: Layout) -> Slice:
        """Those of the words that meet the goal. It need only be right for words that fit the layout."""
        ties, budget = self.source.ties, self.logic.budget
        graph, found = ties.graph, EMPTY
        budget.spend(4)
        match goal:
            case _ if not words:
                return EMPTY
            case s.Not(inner):
                return graph.subtract(words, self._restrict(words, inner, layout), budget)
            case s.Connective("and", parts):
                for part in parts:
                    words = self._restrict(words, part, layout)
                return words
            case s.Connective(_, parts):
                for part in parts:
                    found = graph.union(found, self._restrict(words, part, layout), budget)
                return found
            case _ if goal.free.isdisjoint(self._words):
                return words if layout.matcher.holds(goal, layout.values) else EMPTY
            case s.Relation(kind) if _is_tie(goal):
                for pairs in layout.alignments(goal):
                    if (cells := tie(layout.length, pairs)) is not None:
                        found = graph.union(found, ties.restrict(words, cells, budget), budget)
                return graph.subtract(words, found, budget) if kind == "!=" else found
        start, size, allowed = self._located(goal, layout)
        rest = graph.concat(self.source.slice(allowed, size), graph.everything(layout.length - start - size), budget)
        return graph.intersect(words, graph.concat(graph.everything(start), rest, budget), budget)

    def _located(self, atom: s.Condition, layout: Layout) -> tuple[int, int, s.Expression]:
        """Where the atom's variable starts, how long it is, and what may stand there."""
        numbers = {name: s.Number(layout.values[name]) for name in atom.free - self._words}
        self.logic.budget.spend(4 * atom.size if numbers else 1)
        membership = self._membership(s.substitute(atom, numbers))
        if membership is None:
            raise Unsupported
        word, allowed = membership
        places = layout.places[word.name]
        return min(places, default=0), len(places), allowed if places.step > 0 else reverse(allowed)

    def guess(self, length: int, rng: Random) -> Word | None:
        """A likely member: the goals are met one after another, and a later one may undo an earlier."""
        layout = next(self._layouts(length, rng), None)
        if layout is None:
            return None
        word = rng.choices(self.logic.alphabet, k=length)
        pairs: list[tuple[Cell, Cell]] = list(enumerate(layout.cells))
        pending = self._goals[::-1]
        while pending:
            match goal := pending.pop():
                case s.Connective(kind, parts):
                    pending += parts if kind == "and" or not parts else [rng.choice(parts)]
                case s.Relation(kind) if _is_tie(goal):
                    pairs += rng.choice([*layout.alignments(goal)] or [[]]) if kind != "!=" else []
                case _ if not isinstance(goal, s.Not) and not goal.free.isdisjoint(self._words):
                    start, size, allowed = self._located(goal, layout)
                    word[start : start + size] = self.source.guess(allowed, size, rng) or word[start : start + size]
        cells = tie(length, pairs)
        return None if cells is None else tuple(cell if isinstance(cell, str) else word[cell] for cell in cells)


def _with_solutions(total: s.Compare, goals: list[s.Condition]) -> Iterator[s.Condition]:
    """The total with `k = max(i, j)` put into it, which rules out most pairs before any k is worked out."""
    for goal in goals:
        for variable in goal.variables:
            if isinstance(variable, s.NumberVar) and variable.name in total.free and (form := solve(goal, variable)):
                yield s.substitute(total, {variable.name: form.to_term()})
                break


def _is_tie(atom: s.Node) -> bool:
    if not isinstance(atom, s.Relation) or not (is_plain(atom.word) and is_plain(atom.other)):
        return False
    return bool(atom.other.free) or not isinstance(atom.word, s.WordVar)


def _placed(word: s.Expression, least: Ranges) -> Iterator[str]:
    """The word variables that surely stand in the word."""
    for piece, _ in map(unreversed, pieces(word)):
        if isinstance(piece, s.WordVar):
            yield piece.name
        elif isinstance(piece, s.Repeat) and span(piece.times, least)[0] >= 1:
            yield from _placed(piece.inner, least)
