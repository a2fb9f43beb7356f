"""The slices of any expression, and guesses at its long members, each builder by the best method its shape allows."""

from collections.abc import Callable
from random import Random

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.regular.dfa import Dfa
from grader.theory.sets import syntax as s
from grader.theory.sets.counters import Counters
from grader.theory.sets.equal_positions import EqualPositions
from grader.theory.sets.layouts import Layouts
from grader.theory.sets.logic import Logic
from grader.theory.sets.monitor_builder import Unsupported
from grader.theory.sets.plan import TooIntricate
from grader.theory.sets.regular import Compiler
from grader.theory.sets.shapes import is_word, lengths, pieces, reverse, unreversed
from grader.theory.slices.graph import EMPTY, EPSILON, Slice, SliceGraph
from grader.theory.words import Word

Method = Counters | Layouts | s.Expression | None
"""An expression is the builder in other terms. None is enumeration."""

_TRIES = 8


class Slicer:
    """Builds the slices of expressions without free variables, whose binders have names of their own."""

    def __init__(self, graph: SliceGraph, logic: Logic) -> None:
        self.graph = graph
        self.logic = logic
        self.ties = EqualPositions(graph)
        self.compiler: Compiler = _BudgetedCompiler(logic)
        self._methods: dict[s.Builder, Method] = {}
        self._slices: dict[tuple[s.Expression, int], Slice] = {}

    def method(self, builder: s.Builder) -> Method:
        if builder not in self._methods:
            try:
                self._methods[builder] = self._choose(builder)
            except TooIntricate:
                self._methods[builder] = None
        return self._methods[builder]

    def _choose(self, builder: s.Builder) -> Method:
        if not builder.bound:
            return builder.head if self.logic.matcher.holds(builder.condition, {}) else s.EMPTY_SET
        if alternatives := self.compiler.alternatives(builder):
            return alternatives
        counters = self.compiler.counters(builder)
        numerals = any(isinstance(unreversed(piece)[0], s.Numeral) for piece in pieces(builder.head))
        only_exponents = is_word(builder.head) and all(isinstance(v, s.NumberVar) for v in builder.bound)
        few_tuples = counters and only_exponents and (numerals or len(builder.bound) == 1 or not counters.lean)
        if counters and (counters.finite or not few_tuples):
            return counters
        try:
            layouts = Layouts(builder, self)
        except Unsupported:
            layouts = None
        if layouts and layouts.exact:
            return layouts
        return counters or self.compiler.cases(builder) or layouts

    def slice(self, expression: s.Expression, length: int) -> Slice:
        self.logic.budget.spend()
        if (expression, length) not in self._slices:
            self._slices[expression, length] = self._slice(expression, length)
        return self._slices[expression, length]

    def _slice(self, expression: s.Expression, length: int) -> Slice:
        graph, budget = self.graph, self.logic.budget
        budget.spend(4)
        if is_word(expression):
            word = self._spelled(expression, length)
            budget.spend(len(word or ()))
            return EMPTY if word is None else graph.word(word)
        match expression:
            case s.AnySymbol():
                return graph.everything(1) if length == 1 else EMPTY
            case s.Star(s.AnySymbol()):
                return graph.everything(length)
            case s.Union(parts):
                found = EMPTY
                for part in parts:
                    found = graph.union(found, self.slice(part, length), budget)
                return found
            case s.Intersection(left, right):
                return graph.intersect(self.slice(left, length), self.slice(right, length), budget)
            case s.Minus(left, right):
                return graph.subtract(self.slice(left, length), self.slice(right, length), budget)
            case s.Complement(inner):
                return graph.subtract(graph.everything(length), self.slice(inner, length), budget)
            case s.Star(inner):
                for shorter in range(length):
                    self.slice(expression, shorter)
                return self._joined(inner, expression, length, least=1) if length else EPSILON
            case s.Builder():
                return self._builder(expression, length)
        halves = self._halves(expression, length)
        return self._joined(halves[0], halves[1], length) if isinstance(halves, tuple) else self.slice(halves, length)

    def _spelled(self, word: s.Expression, length: int) -> Word | None:
        self.logic.budget.spend(word.size)
        shortest, longest = lengths(word, {})
        spelled = self.logic.matcher.spell(word, {}) if shortest <= length <= longest else None
        return spelled if spelled is not None and len(spelled) == length else None

    def _halves(self, expression: s.Expression, length: int) -> tuple[s.Expression, s.Expression] | s.Expression:
        """Two factors of a concatenation or a power, or else an expression with the same words of this length."""
        match expression:
            case s.Concat(parts):
                return s.concat(parts[: len(parts) // 2]), s.concat(parts[len(parts) // 2 :])
            case s.Plus(inner):
                return inner, s.Star(inner)
            case s.Repeat(inner, term):
                times = self.logic.matcher.rounds(term, {}, length + 1)
                if times is None or times < 2:
                    return s.EMPTY_SET if times is None else inner if times else s.EMPTY_WORD
                return s.Repeat(inner, s.Number(times // 2)), s.Repeat(inner, s.Number(times - times // 2))
        assert isinstance(expression, s.Reverse)
        return reverse(expression.inner)

    def _joined(self, left: s.Expression, right: s.Expression, length: int, least: int = 0) -> Slice:
        graph, budget, found = self.graph, self.logic.budget, EMPTY
        for size in range(least, length + 1):
            if front := self.slice(left, size):
                found = graph.union(found, graph.concat(front, self.slice(right, length - size), budget), budget)
        return found

    def _builder(self, builder: s.Builder, length: int) -> Slice:
        method = self.method(builder)
        if isinstance(method, Counters):
            return method.slice(self.graph, length, self.logic.budget)
        if isinstance(method, s.Node):
            return self.slice(method, length)
        candidates = self.graph.everything(length)
        if method:
            try:
                candidates = method.slice(length)
                if method.exact:
                    return candidates
            except Unsupported:
                self._methods[builder] = None
        matcher = self.logic.matcher
        return filtered(self.graph, candidates, lambda word: matcher.matches(builder, word, {}), self.logic.budget)

    def guess(self, expression: s.Expression, length: int, rng: Random) -> Word | None:
        """A word of this length that is likely, but not sure, to be a member."""
        self.logic.budget.spend(4 + length // 8)
        if is_word(expression):
            return self._spelled(expression, length)
        match expression:
            case s.AnySymbol() if length != 1:
                return None
            case s.AnySymbol() | s.Star(s.AnySymbol()) | s.Complement():
                return tuple(rng.choices(self.graph.alphabet, k=length))
            case s.Union(parts):
                guesses = (self.guess(part, length, rng) for part in rng.sample(parts, len(parts)))
                return next((word for word in guesses if word is not None), None)
            case s.Intersection(left, right):
                return self.guess(rng.choice((left, right)), length, rng)
            case s.Minus(left):
                return self.guess(left, length, rng)
            case s.Star(inner):
                return self._guess_run(inner, length, rng)
            case s.Builder():
                return self._guess_builder(expression, length, rng)
        halves = self._halves(expression, length)
        if not isinstance(halves, tuple):
            return self.guess(halves, length, rng)
        (least, most), (fewest, longest) = lengths(halves[0], {}), lengths(halves[1], {})
        low, high = max(least, length - min(longest, length)), min(most, length - fewest)
        for _ in range(_TRIES if low < high else int(low == high)):
            front = self.guess(halves[0], rng.randint(int(low), int(high)), rng)
            if front is not None and (back := self.guess(halves[1], length - len(front), rng)) is not None:
                return front + back
        return None

    def _guess_run(self, inner: s.Expression, length: int, rng: Random) -> Word | None:
        word: Word = ()
        longest = int(min(lengths(inner, {})[1], length))
        misses = 0
        while len(word) < length and longest and misses < 4 * _TRIES:
            part = self.guess(inner, min(rng.randint(1, longest), length - len(word)), rng)
            word, misses = (word + part, 0) if part else (word, misses + 1)
        return word if len(word) == length else None

    def _guess_builder(self, builder: s.Builder, length: int, rng: Random) -> Word | None:
        method = self.method(builder)
        if isinstance(method, Counters):
            return method.guess(length, rng, self.logic.budget)
        if isinstance(method, Layouts):
            try:
                return method.guess(length, rng)
            except Unsupported:
                self._methods[builder] = None
        return self.guess(method if isinstance(method, s.Node) else s.ALL_WORDS, length, rng)


class _BudgetedCompiler(Compiler):
    """A compiler that gives up on a DFA that would take much of the budget, since slices can do without it."""

    _ALLOWANCE = 100_000
    _busy = False

    def dfa(self, expression: s.Expression) -> Dfa | None:
        if self._busy:
            return super().dfa(expression)
        whole, self._busy = self.logic.budget, True
        self.logic.budget = part = Budget(min(self._ALLOWANCE, whole.left // 2))
        try:
            return super().dfa(expression)
        except OutOfBudget:
            self.dfas[expression] = None
            return None
        finally:
            self.logic.budget, self._busy = whole, False
            whole.spend(min(part.spent, part.limit + 1))


def filtered(graph: SliceGraph, words: Slice, keeps: Callable[[Word], bool], budget: Budget) -> Slice:
    """The words that pass, found by testing each word."""
    layer: dict[Word, Slice] = {}
    for word in graph.words(words):
        budget.spend(4 + len(word) // 2)
        if keeps(word):
            layer[word] = EPSILON
    while layer and () not in layer:
        budget.spend(2 * len(layer))
        parents: dict[Word, list[Slice]] = {}
        for word, rest in layer.items():
            parents.setdefault(word[:-1], [EMPTY] * len(graph.alphabet))[graph.rank[word[-1]]] = rest
        layer = {word: graph.node(children) for word, children in parents.items()}
    return layer.get((), EMPTY)
