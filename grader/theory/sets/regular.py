"""The minimal DFA of an expression whose conditions are regular, and the cases into which a builder falls."""

from collections.abc import Callable
from functools import reduce

from grader.theory.regular import operations
from grader.theory.regular.dfa import Dfa
from grader.theory.regular.minimal import minimize
from grader.theory.regular.subsets import determinize
from grader.theory.sets import syntax as s
from grader.theory.sets.blocks import row_of
from grader.theory.sets.counters import Counters
from grader.theory.sets.logic import Logic
from grader.theory.sets.monitor_builder import Unsupported
from grader.theory.sets.plan import is_bounded
from grader.theory.sets.shapes import is_word, pieces, reverse
from grader.theory.words import Word

_SPARE_STATES = 300
"""Counters that could grow for ever are followed this far, and further by the constants of their conditions, in case
they stay small: as those of `#ab(w) = #ba(w)` do, or of `a^n b^n` with `n <= 5`."""


class Compiler:
    """Builds DFAs from set expressions. Keeps what it has built, so one serves one piece of work."""

    def __init__(self, logic: Logic) -> None:
        self.logic = logic
        self.dfas: dict[s.Expression, Dfa | None] = {}

    def dfa(self, expression: s.Expression) -> Dfa | None:
        """The DFA of an expression without free variables."""
        if expression not in self.dfas:
            dfa = self._build(expression)
            self.logic.budget.spend(20 + (4 * len(dfa.table) * (2 + len(dfa.alphabet)) if dfa else 0))
            self.dfas[expression] = dfa and minimize(dfa)
        return self.dfas[expression]

    def counters(self, builder: s.Builder) -> Counters | None:
        try:
            return Counters(row_of(builder), self.logic, self.dfa)
        except Unsupported:
            return None

    def cases(self, builder: s.Builder) -> s.Expression | None:
        """The builder as a union of simpler ones: by a union in its head, or by the values of a variable with few."""
        if alternatives := self.alternatives(builder):
            return alternatives
        goals = s.conjuncts(builder.condition)
        for variable in s.variables_of([builder.head, *goals]):
            if (values := self.logic.values(variable, goals)) is not None:
                rest = s.Builder(tuple(v for v in builder.bound if v != variable), builder.head, builder.condition)
                self.logic.budget.spend(4 * len(values) * builder.size)
                return s.Union(tuple(s.substitute(rest, {variable.name: value}) for value in values))
        return None

    def alternatives(self, builder: s.Builder) -> s.Expression | None:
        """`{ a^n b ∪ b^n | … }` as `{ a^n b | … } ∪ { b^n | … }`, if each of these is bounded."""
        factors = pieces(builder.head)
        for at, factor in enumerate(factors):
            if isinstance(factor, s.Union) and factor.free:
                self.logic.budget.spend(4 * len(factor.parts) * builder.size)
                heads = (s.concat((*factors[:at], part, *factors[at + 1 :])) for part in factor.parts)
                found = s.Union(
                    tuple(s.Builder(s.variables_of((h, builder.condition)), h, builder.condition) for h in heads)
                )
                return found if is_bounded(found) else None
        return None

    def _build(self, expression: s.Expression) -> Dfa | None:
        budget = self.logic.budget
        if is_word(expression):
            return self._chain(self.logic.matcher.spell(expression, {}))
        match expression:
            case s.AnySymbol():
                return Dfa(
                    self.logic.alphabet, tuple((to,) * len(self.logic.alphabet) for to in (1, 2, 2)), frozenset({1})
                )
            case s.Star(s.AnySymbol()):
                return operations.complement(self._chain(None))
            case s.Concat(parts):
                return self._fold(parts, lambda left, right: operations.concat(left, right, budget))
            case s.Union(parts):
                return self._fold(parts, lambda a, b: operations.union(a, b, budget)) if parts else self._chain(None)
            case s.Intersection(left, right):
                return self._fold((left, right), lambda a, b: operations.intersect(a, b, budget))
            case s.Minus(left, right):
                return self._fold((left, right), lambda a, b: operations.subtract(a, b, budget))
            case s.Complement(inner):
                return (dfa := self.dfa(inner)) and operations.complement(dfa)
            case s.Star(inner):
                return (dfa := self.dfa(inner)) and operations.star(dfa, budget)
            case s.Plus(inner):
                return self.dfa(s.Concat((inner, s.Star(inner))))
            case s.Reverse(inner):
                return self.dfa(reverse(inner))
            case s.Repeat(inner, times):
                return self._power(inner, self.logic.matcher.number(times, {}))
        assert isinstance(expression, s.Builder)
        return self._builder(expression)

    def _builder(self, builder: s.Builder) -> Dfa | None:
        if not builder.bound and not builder.head.free:
            holds = self.logic.matcher.holds(builder.condition, {})
            return self.dfa(builder.head if holds else s.EMPTY_SET)
        if counters := self.counters(builder):
            constants = (abs(node.value) for node in builder.walk() if isinstance(node, s.Number))
            spare = _SPARE_STATES + 20 * min(sum(constants), 200)
            if automaton := counters.to_automaton(spare, self.logic.budget):
                return determinize(automaton, self.logic.alphabet, self.logic.budget)
        cases = self.cases(builder)
        return None if cases is None else self.dfa(cases)

    def _chain(self, word: Word | None) -> Dfa:
        alphabet = self.logic.alphabet
        if word is None:
            return Dfa(alphabet, ((0,) * len(alphabet),), frozenset())
        self.logic.budget.spend(len(word) * len(alphabet))
        dead = len(word) + 1
        rows = [tuple(at + 1 if other == symbol else dead for other in alphabet) for at, symbol in enumerate(word)]
        return Dfa(alphabet, (*rows, *[(dead,) * len(alphabet)] * 2), frozenset({len(word)}))

    def _fold(self, parts: tuple[s.Expression, ...], join: Callable[[Dfa, Dfa], Dfa]) -> Dfa | None:
        dfas = []
        for part in parts:
            if (dfa := self.dfa(part)) is None:
                return None
            dfas.append(dfa)
        while len(dfas) > 2:
            dfas = [minimize(reduce(join, dfas[at : at + 2])) for at in range(0, len(dfas), 2)]
        return reduce(join, dfas)

    def _power(self, inner: s.Expression, times: object) -> Dfa | None:
        if not isinstance(times, int) or times <= 0:
            return self._chain(() if times == 0 else None)
        if (base := self.dfa(inner)) is None:
            return None
        power = base
        for digit in f"{times:b}"[1:]:
            power = minimize(operations.concat(power, power, self.logic.budget))
            if digit == "1":
                power = minimize(operations.concat(power, base, self.logic.budget))
        return power
