"""Words at which a set may change its behaviour: those around each number and each word that it names.

They are only candidates. Conditions are ignored in spelling them, so they fall on both sides of a boundary.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, islice, product
from math import isqrt
from random import Random

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.sets import syntax as s
from grader.theory.sets.matching import Matcher
from grader.theory.words import Alphabet, Word

_SMALL = 3
"""Short words try all that smaller numbers can say."""
_MAX_CHOICES = 120
_DRAWS = 6
"""Words for each choice of numbers, where the numbers do not settle the word."""
_OPEN = (s.WordVar, s.AnySymbol, s.Star, s.Plus, s.Union, s.Intersection, s.Minus)


class TooLong(OutOfBudget):
    """A word that is not worth spelling."""


class BoundaryWords:
    """The boundary words of some expressions, each of at most `longest` symbols."""

    def __init__(self, expressions: Sequence[s.Expression], alphabet: Alphabet, longest: int, rng: Random) -> None:
        self._expressions, self._alphabet, self._longest, self._rng = expressions, alphabet, longest, rng
        nodes = [node for expression in expressions for node in expression.walk()]
        self._names = list(dict.fromkeys(node.name for node in nodes if isinstance(node, s.NumberVar)))
        self._named = [node.other for node in nodes if isinstance(node, s.Relation)]
        self._binary = any(isinstance(node, s.Binary | s.Numeral) for node in nodes)
        self._open = any(isinstance(node, _OPEN) for node in nodes)
        self.constants = self._constants(expressions)
        self._bounds = self._constants([node for node in nodes if isinstance(node, s.Compare)])
        self._bounds += self._constants([n.times for n in nodes if isinstance(n, s.Repeat) and not n.times.free])

    def _constants(self, nodes: Sequence[s.Node]) -> list[int]:
        """The values of the terms without variables, the largest first."""
        found, pending = set(), list(nodes)
        while pending:
            node = pending.pop()
            if not isinstance(node, s.Term) or node.free:
                pending += node.children
                continue
            try:
                found.add(int(abs(self._number(node, {}) or 0)))
            except OutOfBudget:
                found.add(self._longest + 1)
        return sorted((value for value in found if value >= _SMALL), reverse=True)

    def _number(self, term: s.Term, values: Mapping[str, int]) -> float | None:
        value = Matcher(self._alphabet, Budget(self._longest)).number(term, dict(values))
        return None if value is None else value // 1

    def reach(self) -> int:
        """The length of word that it takes to get to every bound in a condition: more than `longest` if that is so."""
        if self._binary or not self._bounds:
            return 0
        bound = max(self._bounds)
        lengths = []
        for name, expression in product(self._names, self._expressions):
            if any(node == s.NumberVar(name) for node in expression.walk()):
                values = dict.fromkeys(self._names, 1) | {name: bound}
                with suppress(OutOfBudget):
                    lengths.append(len(self._spelled(expression, values, {}, [1])))
                    continue
                lengths.append(self._longest + 1)
        return max(min(lengths, default=0), bound)

    def words(self, budget: Budget) -> Iterator[Word]:
        """The boundary words. Those that take the constants exactly come first. Raises OutOfBudget."""
        exact = self.constants[:6]
        parts = [value // by for value in exact for by in (2, 3, *exact) if by < value] + list(map(isqrt, exact))
        near = [value + change for value in dict.fromkeys(exact + parts) for change in (0, 1, -1)]
        choices = chain(
            islice(product([*exact, 1, 0], repeat=len(self._names)), _MAX_CHOICES),
            ((value,) * len(self._names) for value in near),
            (
                tuple(value if at == place else other for at in range(len(self._names)))
                for value in near
                for other in (*exact[:2], 0, 1, 2)
                for place in range(len(self._names))
            ),
        )
        for choice in islice(dict.fromkeys(choices), 3 * _MAX_CHOICES):
            values = dict(zip(self._names, choice, strict=True))
            draws = 1 if not self._open else _DRAWS if self._names else _DRAWS * (4 + len(near))
            for expression, _ in product(self._expressions, range(draws)):
                word: Word = ()
                with suppress(OutOfBudget):
                    word = self._spelled(expression, values, {}, [*exact, *exact, *near] or [1, 2])
                budget.spend(10 + expression.size + len(word) // 8)
                yield word

    def _spelled(self, node: s.Node, numbers: Mapping[str, int], words: dict[str, Word], sizes: list[int]) -> Word:
        """Some word of the expression's shape. `words` keeps the value drawn for each word variable."""
        rng = self._rng

        def spelled(inner: s.Node) -> Word:
            return self._spelled(inner, numbers, words, sizes)

        def repeated(inner: s.Node, times: int) -> Word:
            if times > self._longest:
                raise TooLong
            first = spelled(inner) if times > 0 else ()
            if len(first) * times > self._longest:
                raise TooLong
            return first * times

        word: Word = ()
        match node:
            case s.Letter(symbol):
                word = (symbol,)
            case s.AnySymbol():
                word = (rng.choice(self._alphabet),)
            case s.WordVar(name):
                if name not in words:
                    words[name] = ()
                    named = spelled(rng.choice(self._named)) if self._named and rng.random() < 0.5 else ()
                    shapes = (named, named + named[::-1], named * 2, self._some_word(1) + named + self._some_word(1))
                    words[name] = rng.choice(shapes) if named else self._some_word(rng.choice(sizes))
                word = words[name]
            case s.Concat(parts):
                word = tuple(chain.from_iterable(map(spelled, parts)))
            case s.Reverse(inner):
                word = spelled(inner)[::-1]
            case s.Repeat(_, term) | s.Numeral(term):
                known = {v.name: spelled(v) for v in term.variables if isinstance(v, s.WordVar)}
                value = Matcher(self._alphabet, Budget(self._longest)).number(term, {**numbers, **known})
                times = max(int(value or 0), 0)
                word = repeated(node.inner, times) if isinstance(node, s.Repeat) else tuple(f"{times:b}")
            case s.Star(inner) | s.Plus(inner):
                word = repeated(inner, rng.choice((0, 1, 2, rng.choice(sizes))))
            case s.Builder(_, inner) | s.Complement(inner):
                word = spelled(inner)
            case s.Union() | s.Intersection() | s.Minus() if node.children:
                word = spelled(rng.choice(node.children))
        if len(word) > self._longest:
            raise TooLong
        return word

    def _some_word(self, size: int) -> Word:
        """A word in which the length, the count of some symbols, or the value in binary is this number."""
        rng, alphabet = self._rng, self._alphabet
        if self._binary and rng.random() < 0.7:
            return tuple(f"{size:b}")
        if size > self._longest:
            raise TooLong
        if rng.random() < 0.25:
            return tuple(rng.choices(alphabet, k=size))
        count = min(len(alphabet), rng.choice((1, 2, 2, 3)))
        return tuple(alphabet[at] for at in sorted(rng.sample(range(len(alphabet)), count)) for _ in range(size))
