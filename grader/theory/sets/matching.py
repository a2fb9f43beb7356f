"""The meaning of the notation, by plain evaluation and backtracking. It confirms what the fast paths find.

A unit of budget is about a microsecond. Searches recurse only as deep as the expression is nested.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from random import Random
from typing import Any, TypeVar

from grader.theory.budget import Budget
from grader.theory.sets import arithmetic
from grader.theory.sets import syntax as s
from grader.theory.sets.arithmetic import COMPARISONS, INFINITY, NEGATED, Bound, Interval, Rational, TooLarge, may_hold
from grader.theory.sets.plan import (
    SUBJECT,
    Assign,
    Branch,
    Capture,
    Check,
    Fixed,
    Plan,
    Search,
    Split,
    Step,
    Tally,
    plan_of,
)
from grader.theory.sets.shapes import Ranges, is_whole, lengths, span
from grader.theory.words import Alphabet, Word, words_of_length

Values = Mapping[str, Any]
"""An int for a number variable, a Word for a word variable."""

_Move = TypeVar("_Move")
_State = TypeVar("_State")


def _backtrack(
    moves: Sequence[_Move], start: _State, follow: Callable[[int, _Move, _State], Iterable[_State]]
) -> Iterator[_State]:
    """Every state that the moves, each in turn, lead to."""
    pending = [iter([start])]
    while pending:
        state, depth = next(pending[-1], None), len(pending) - 1
        if state is None:
            pending.pop()
        elif depth == len(moves):
            yield state
        else:
            pending.append(iter(follow(depth, moves[depth], state)))


class Matcher:
    def __init__(self, alphabet: Alphabet, budget: Budget, rng: Random | None = None) -> None:
        """With `rng`, a search tries numbers in a random order."""
        self.alphabet = alphabet
        self.symbols = frozenset(alphabet)
        self.budget = budget
        self.rng = rng

    def matches(self, expression: s.Expression, word: Word, values: Values) -> bool:
        self.budget.spend(2 + len(word) // 32)
        match expression:
            case s.Builder():
                outer = {name: values[name] for name in expression.free}
                return self._any(plan_of(expression), {**outer, SUBJECT.name: word})
            case s.Star(s.AnySymbol()):
                return self.symbols.issuperset(word)
            case s.Union(parts):
                return any(self.matches(part, word, values) for part in parts)
            case s.Intersection(left, right):
                return self.matches(left, word, values) and self.matches(right, word, values)
            case s.Minus(left, right):
                return self.matches(left, word, values) and not self.matches(right, word, values)
            case s.Complement(inner):
                return self.symbols.issuperset(word) and not self.matches(inner, word, values)
            case s.Reverse(inner):
                return self.matches(inner, word[::-1], values)
        return len(word) in self._ends(expression, word, {0}, values)

    def _ends(self, expression: s.Expression, word: Word, starts: set[int], values: Values) -> set[int]:
        """Where a word of the expression can end that begins at one of these places."""
        self.budget.spend(1 + len(starts) // 4)
        match expression:
            case s.Letter(symbol):
                return {at + 1 for at in starts if at < len(word) and word[at] == symbol}
            case s.AnySymbol():
                return {at + 1 for at in starts if at < len(word) and word[at] in self.symbols}
            case s.Concat(parts):
                for part in parts:
                    starts = starts and self._ends(part, word, starts, values)
                return starts
            case s.Union(parts):
                return set().union(*(self._ends(part, word, starts, values) for part in parts))
            case s.Star(inner) | s.Plus(inner):
                fresh = starts if isinstance(expression, s.Star) else self._ends(inner, word, starts, values)
                reached = set(fresh)
                while fresh:
                    reached |= (fresh := self._ends(inner, word, fresh, values) - reached)
                return reached
            case s.Repeat(inner, times):
                rounds = self.rounds(times, values, len(word) + 1)
                for _ in range(rounds or 0):
                    if not (starts := self._ends(inner, word, starts, values)):
                        break
                return set() if rounds is None else starts
            case s.WordVar() | s.Numeral() | s.At() | s.Reverse(s.WordVar()):
                part_word = self.spell(expression, values)
                if part_word is None:
                    return set()
                return {at + len(part_word) for at in starts if word[at : at + len(part_word)] == part_word}
        cuts = ((at, end) for at in sorted(starts) for end in range(at, len(word) + 1))
        return {end for at, end in cuts if self.matches(expression, word[at:end], values)}

    def rounds(self, times: s.Term, values: Values, enough: int) -> int | None:
        """An exponent, or `enough` if it is larger: one more than a word's length does what any more would."""
        try:
            value = self.number(times, values)
        except TooLarge:
            if self._span(times, values, {})[0] < enough or not is_whole(times):
                raise
            return enough
        return min(value, enough) if isinstance(value, int) and value >= 0 else None

    def spell(self, expression: s.Expression, values: Values) -> Word | None:
        """The one word of an expression that `is_word`; None where it has no value."""
        word = self._spell(expression, values)
        self.budget.spend(1 + len(word or ()) // 32)
        return word

    def _spell(self, expression: s.Expression, values: Values) -> Word | None:
        match expression:
            case s.WordVar(name):
                return tuple(values[name])
            case s.Letter(symbol):
                return (symbol,)
            case s.Concat(parts):
                words = [word for part in parts if (word := self.spell(part, values)) is not None]
                self.budget.spend(sum(map(len, words)) // 8)
                return tuple(symbol for word in words for symbol in word) if len(words) == len(parts) else None
            case s.Reverse(inner):
                word = self.spell(inner, values)
                return word and word[::-1]
            case s.Repeat(inner, times) if (rounds := self._natural(times, values)) is not None:
                word = self.spell(inner, values) if rounds else ()
                self.budget.spend(len(word or ()) * rounds // 2)
                return word and word * rounds
            case s.Numeral(number) if (value := self._natural(number, values)) is not None:
                return tuple(f"{value:b}")
            case s.At(inner, position, from_end):
                word, at = self.spell(inner, values), self._natural(position, values)
                return (word[-at if from_end else at - 1],) if word and at and at <= len(word) else None
        return None

    def _natural(self, term: s.Term, values: Values) -> int | None:
        value = self.number(term, values)
        return value if isinstance(value, int) and value >= 0 else None

    def number(self, term: s.Term, values: Values) -> Rational | None:
        match term:
            case s.Number(value):
                return value
            case s.NumberVar(name):
                return int(values[name])
            case s.Operation(operator, operands):
                numbers = [found for part in operands if (found := self.number(part, values)) is not None]
                self.budget.spend(3 + sum(map(arithmetic.bits, numbers)) // 128)
                return arithmetic.calculate(operator, numbers) if len(numbers) == len(operands) else None
        word = self.spell(term.word, values)
        if word is None or isinstance(term, s.Length):
            return None if word is None else len(word)
        if isinstance(term, s.Binary):
            return int("".join(("0", *word)), 2) if {"0", "1"}.issuperset(word) else None
        needle = self.spell(term.needle, values)
        if needle is None or len(needle) == 1:
            return None if needle is None else word.count(needle[0])
        self.budget.spend(len(word) * (1 + len(needle) // 32) // 4)
        return sum(word[at : at + len(needle)] == needle for at in range(len(word) + 1))

    def holds(self, condition: s.Condition, values: Values) -> bool:
        self.budget.spend(2)
        match condition:
            case s.Compare():
                return self._compare(condition, values)
            case s.Property(name, number):
                value = self.number(number, values)
                return isinstance(value, int) and arithmetic.PROPERTIES[name](value, self.budget)
            case s.Relation():
                return self._related(condition, values)
            case s.Not(inner):
                return not self.holds(inner, values)
            case s.Quantified(universal):
                return self._any(plan_of(condition), {name: values[name] for name in condition.free}) != universal
        truths = (self.holds(part, values) for part in condition.parts)
        if condition.kind == "implies":
            return not next(truths) or next(truths)
        if condition.kind == "iff":
            return next(truths) == next(truths)
        return all(truths) if condition.kind == "and" else any(truths)

    def _compare(self, goal: s.Compare, values: Values) -> bool:
        try:
            left, right = self.number(goal.left, values), self.number(goal.right, values)
        except TooLarge:
            sides = self._span(goal.left, values, {}), self._span(goal.right, values, {})
            if not may_hold(goal.operator, *sides):
                return False
            if may_hold(NEGATED[goal.operator], *sides) or not (is_whole(goal.left) and is_whole(goal.right)):
                raise
            return True
        return left is not None and right is not None and COMPARISONS[goal.operator](left, right)

    def _related(self, goal: s.Relation, values: Values) -> bool:
        word = self.spell(goal.word, values)
        if word is None:
            return False
        if goal.kind == "!=":
            return self.spell(goal.other, values) not in (None, word)
        if goal.kind in ("=", "in"):
            return self.matches(goal.other, word, values)
        ends = self._ends(goal.other, word, {0} if goal.kind == "starts" else set(range(len(word) + 1)), values)
        return len(word) in ends if goal.kind == "ends" else bool(ends)

    def _any(self, plan: Plan, values: Values) -> bool:
        return next(self.solutions(plan, values), None) is not None

    def solutions(self, plan: Plan, values: Values) -> Iterator[Values]:
        return _backtrack(plan, values, self._follow)

    def _follow(self, _: int, step: Step, values: Values) -> Iterable[Values]:
        self.budget.spend(2)
        match step:
            case Check(goal):
                return [values] if self.holds(goal, values) else []
            case Assign(name, term):
                value = self._natural(term, values)
                return [] if value is None else [{**values, name: value}]
            case Split():
                return self._splits(step, values)
            case Search(s.NumberVar(name)):
                return ({**values, name: value} for value in self._candidates(step, values))
            case Branch(plans):
                return (found for plan in plans for found in self.solutions(plan, values))
        return ({**values, step.variable.name: word} for word in self._words(step, values))

    def _words(self, search: Search, values: Values) -> Iterator[Word]:
        for size in self._candidates(search, values):
            self.budget.spend(size)
            for word in words_of_length(self.alphabet, size):
                self.budget.spend(1 + size // 32)
                yield word

    def _splits(self, split: Split, values: Values) -> Iterator[Values]:
        word = self.spell(split.word, values)
        if word is None:
            return

        def cut(index: int, part: Fixed | Capture | Tally, state: tuple[int, Values]) -> Iterator[tuple[int, Values]]:
            at, known = state
            self.budget.spend(3)
            if isinstance(part, Fixed):
                yield from ((end, known) for end in sorted(self._ends(part.piece, word, {at}, known)))
            elif isinstance(part, Tally):
                ends, rounds = {at}, 0
                while ends:
                    self.budget.spend(2)
                    yield from ((end, {**known, part.name: rounds}) for end in sorted(ends))
                    ends, rounds = self._ends(part.base, word, ends, known), rounds + 1
            else:
                for end in range(len(word) if index == len(split.parts) - 1 else at, len(word) + 1):
                    self.budget.spend(2 + (end - at) // 32)
                    if part.declared and not self.symbols.issuperset(word[at:end]):
                        return
                    yield end, {**known, part.name: word[at:end][:: -1 if part.backwards else 1]}

        yield from (found for end, found in _backtrack(split.parts, (0, values), cut) if end == len(word))

    def _candidates(self, search: Search, values: Values) -> Iterator[int]:
        """The values or lengths that the limits do not rule out, by halving intervals and doubling the last."""
        name = search.variable.name
        pending: list[tuple[int, Bound]] = [(0, INFINITY)]
        while pending:
            low, high = pending.pop()
            self.budget.spend(2 + low.bit_length() // 64)
            ranges = {**search.floors, name: (low, high)}
            sides = (
                (g.operator, self._span(g.left, values, ranges), self._span(g.right, values, ranges))
                for g in search.limits
            )
            if not all(may_hold(*side) for side in sides):
                continue
            if low == high:
                yield low
                continue
            middle = 2 * low + 3 if isinstance(high, float) else (low + int(high)) // 2
            halves: list[tuple[int, Bound]] = [(middle + 1, high), (low, middle)]
            pending += halves[::-1] if self.rng and self.rng.random() < 0.5 else halves

    def _span(self, term: s.Term, values: Values, ranges: Ranges) -> Interval:
        """Holds every value that the term can take once its unknown variables are known."""
        if isinstance(term, s.Operation):
            self.budget.spend(4)
            return arithmetic.estimate(term.operator, [self._span(part, values, ranges) for part in term.operands])
        if term.free <= values.keys():
            value = self.number(term, values) or 0
            return value, value
        if isinstance(term, s.Length):
            self.budget.spend(2 * term.size)
            sizes = {name: len(v) if isinstance(v, tuple) else v for name, v in values.items()}
            return lengths(term.word, {**ranges, **{name: (size, size) for name, size in sizes.items()}})
        return span(term, ranges)
