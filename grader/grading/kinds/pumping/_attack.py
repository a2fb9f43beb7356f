"""An attack as a proof gives it, with a word for every p and an exponent for every split, and how it is tried.

An attack that fails is refuted by one p and one split. One that does not is only known to win where it was tried.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, islice
from typing import NamedTuple

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.pumping import Split, pumped
from grader.theory.sets import syntax as s
from grader.theory.sets.arithmetic import INFINITY
from grader.theory.sets.language import SetLanguage
from grader.theory.sets.matching import Matcher, Values
from grader.theory.sets.plan import Plan, plan
from grader.theory.sets.shapes import span
from grader.theory.words import Alphabet, Word

MAX_LENGTH = 50_000
"""The most symbols in a word that is tried, pumped or not."""
MAX_TRIED = 30
"""The exponent up to which all are tried before a word is said to have a split that holds."""
WHOLE = ("w", "s")
"""What an exponent may call the whole word."""

_LEAST = s.NumberVar("least")
"""The pumping length, where the word's one letter is any number from it on. No text can spell this name."""
_CHOICES = 3
"""How many words are tried for one p, where the attack leaves a choice."""
_NEAR, _FAR = 8, 29
"""How many values of p are tried in a row, and the one that is tried besides."""
_FEWEST_SPLITS = 24
"""How many splits must be tried, unless there are fewer, for a p to count as tried."""


class Instance(NamedTuple):
    word: Word
    values: Values


@dataclass(frozen=True)
class Family:
    """A word in terms of the pumping length, such as `a^p b^p` or `a^q where q is prime, q ≥ p`."""

    head: s.Expression
    condition: s.Condition
    letter: s.NumberVar
    """The pumping length. If it is the only letter, a condition on it means the next number that meets it."""

    @cached_property
    def letters(self) -> tuple[s.Variable, ...]:
        return s.variables_of((self.head, self.condition))

    @cached_property
    def _given(self) -> s.NumberVar:
        return _LEAST if len(self.letters) == 1 and self.condition != s.TRUE else self.letter

    @cached_property
    def search(self) -> Plan:
        """Finds the other letters' values. Raises Unbounded or TooIntricate."""
        chosen = [letter for letter in self.letters if letter != self._given]
        goals = [s.Compare("<=", letter, s.Number(MAX_LENGTH)) for letter in chosen if isinstance(letter, s.NumberVar)]
        goals += [s.Compare(">=", self.letter, _LEAST)] * (self._given == _LEAST)
        return plan([*s.conjuncts(self.condition), *goals], {self._given.name}, chosen)

    def at(self, p: int, matcher: Matcher) -> Iterator[Instance]:
        """The words that it allows for this p, by growing values of its letters."""
        for values in matcher.solutions(self.search, {self._given.name: p}):
            if (word := matcher.spell(self.head, values)) is not None:
                yield Instance(word, values)

    def fixed_values(self, largest: int, matcher: Matcher) -> Values:
        """For each letter, the value at which it stays once p is past `largest`, or else its value where p is 1."""
        ones = {letter.name: 1 for letter in self.letters}
        if len(ones) == 1:
            return ones
        first, later, last = (self._values(p, matcher.alphabet) for p in (1, largest + 1, 2 * largest + 2))
        return {**ones, **first, **{name: value for name, value in later.items() if last.get(name) == value}}

    def _values(self, p: int, alphabet: Alphabet) -> Values:
        with suppress(OutOfBudget):
            return next(Matcher(alphabet, Budget(MAX_LENGTH)).solutions(self.search, {self._given.name: p}), {})
        return {}


class Case(NamedTuple):
    """One value of i, and the condition under which it is played. Fingerprints hold the name of this class."""

    term: s.Term
    condition: s.Condition = s.TRUE


@dataclass(frozen=True)
class Exponent:
    """The student's choice of i for each split.

    The first case whose condition holds gives i. If none does, any of those without a condition may.
    """

    cases: tuple[Case, ...]
    definitions: s.Condition = s.TRUE
    """Names for what it is made of, as in `k = |y|`."""

    @cached_property
    def free(self) -> frozenset[str]:
        return self.definitions.free.union(*(node.free for case in self.cases for node in case))

    def threshold(self, matcher: Matcher) -> int:
        """The largest number with which it compares or combines the parts of a split, as in `1 if |y| > 40`."""
        nodes = (self.definitions, *(node for case in self.cases for node in case))
        return largest_number((node for node in nodes if node.free), matcher)

    def search(self, known: Iterable[str]) -> Plan:
        """Finds the values of the names that it defines. Raises Unbounded or TooIntricate."""
        used = s.variables_of(node for case in self.cases for node in case)
        return plan(s.conjuncts(self.definitions), known, used)

    def at(self, search: Plan, known: Values, matcher: Matcher) -> list[int]:
        """Its values for one split. A value that is no natural number is left out."""
        if (values := next(matcher.solutions(search, known), None)) is None:
            return []
        held = (term for term, condition in self.cases if condition != s.TRUE and matcher.holds(condition, values))
        terms = list(islice(held, 1)) or [term for term, condition in self.cases if condition == s.TRUE]
        numbers = (matcher.number(term, values) for term in terms)
        return [number for number in numbers if isinstance(number, int) and number >= 0]


Strategy = Callable[[Instance, Split, Budget], Sequence[int]]
"""A function that gives the exponents to play against a split."""


def strategy_of(exponent: Exponent, family: Family, names: str, alphabet: Alphabet) -> Strategy:
    search = exponent.search({*names, *WHOLE, *(letter.name for letter in family.letters)})
    reads_split = not exponent.free.isdisjoint(names)
    latest: tuple[Instance | None, list[int]] = (None, [])

    def play(instance: Instance, split: Split, budget: Budget) -> list[int]:
        nonlocal latest
        if reads_split or latest[0] is not instance:
            known = dict.fromkeys(WHOLE, instance.word) | dict(zip(names, split, strict=True)) | dict(instance.values)
            latest = instance, exponent.at(search, known, Matcher(alphabet, budget))
        return latest[1]

    return play


def any_exponent(instance: Instance, split: Split, budget: Budget) -> Sequence[int]:
    """The small exponents, in the order in which a person tries them, and the large ones of textbooks' attacks."""
    word, step = instance.word, sum(map(len, split[1::2]))
    spanning = [gap // step + 1 for gap in _gaps(word) if gap % step == 0]
    return list(dict.fromkeys((2, 0, *range(3, MAX_TRIED + 1), len(word) + 1, *spanning)))


def _gaps(word: Word) -> set[int]:
    """The differences between the counts of two symbols, which an attack may have to close exactly."""
    return {abs(one - other) for one, other in combinations(Counter(word).values(), 2)}


class Loss(NamedTuple):
    """Where an attack fails: at a word that is missing or against the rules, or else at a split."""

    p: int
    word: Word | None
    split: Split | None = None
    exponents: Sequence[int] = ()


class Win(NamedTuple):
    whole: tuple[int, ...]
    """The values of p for which every split was tried."""
    partly: tuple[int, ...]


@dataclass(frozen=True)
class AttackTrial:
    """Tries attacks on one language."""

    language: SetLanguage
    splits: Callable[[Word, int], Iterator[Split]]
    first: int
    """The smallest p."""

    def run(self, family: Family, strategy: Strategy, budget: Budget, threshold: int = 0) -> Loss | Win:
        """Tries p from `first` on, and then a few large ones. Raises OutOfBudget if too little could be tried.

        A word such as `a^30 b^30 (ab)^p` wins until p outgrows its fixed parts, so a p beyond those must be tried.
        The strategy may change at a split of size `threshold`, so some p beyond that must be tried with every split.
        """
        near, beyond = range(self.first, self.first + _NEAR), self._beyond_fixed_parts(family, budget)
        tried: dict[int, bool] = {}

        def loss_at(p: int, share: int, choices: int) -> Loss | None:
            part = Budget(share)
            loss, count, is_whole = self._round(family, strategy, p, choices, part)
            budget.spend(min(part.spent, share))
            tried.update({p: is_whole} if is_whole or count >= _FEWEST_SPLITS else {})
            return loss

        for p in near:
            if p >= near[2] and not tried.get(p - 1):
                break
            if loss := loss_at(p, budget.left // 3, _CHOICES):
                return loss
        far = [p for p in dict.fromkeys((*beyond, threshold + 1, _FAR)) if p >= self.first and p not in tried]
        for index, p in enumerate(far):
            if loss := loss_at(p, budget.left // max(2, len(far) - index), 1):
                return loss
        if len(tried) < 2 or max(tried) < beyond[-1]:
            raise OutOfBudget
        if threshold >= near[-1] and not any(is_whole for p, is_whole in tried.items() if p > threshold):
            raise OutOfBudget
        whole = tuple(p for p in sorted(tried) if tried[p])
        return Win(whole, tuple(p for p in sorted(tried) if not tried[p]))

    def has(self, word: Word, budget: Budget) -> bool:
        if len(word) > MAX_LENGTH:
            raise OutOfBudget
        return self.language.contains(word, budget)

    def holding(
        self, instance: Instance, p: int, strategy: Strategy, budget: Budget, only: Split | None = None
    ) -> Iterator[Loss | None]:
        """Yields the loss for each split, or for `only` one; None if the strategy takes it out of the language."""
        word, known = instance.word, dict[Word, bool]()

        def stays(split: Split, exponent: int) -> bool:
            if (length := len(word) + (exponent - 1) * sum(map(len, split[1::2]))) > MAX_LENGTH:
                raise OutOfBudget
            budget.spend(3 + length // 48)
            if (found := known.get(longer := pumped(split, exponent))) is None:
                found = known[longer] = self.has(longer, budget)
            return found

        for split in [only] if only else self.splits(word, p):
            exponents = strategy(instance, split, budget)
            yield Loss(p, word, split, exponents) if all(stays(split, one) for one in exponents) else None

    def _round(
        self, family: Family, strategy: Strategy, p: int, choices: int, budget: Budget
    ) -> tuple[Loss | None, int, bool]:
        """The loss at this p if there is one, the number of splits that were beaten, and whether those are all."""
        count = 0
        try:
            for instance in islice(family.at(p, Matcher(self.language.alphabet, budget)), choices):
                if len(instance.word) < p or not self.has(instance.word, budget):
                    return Loss(p, instance.word), count, False
                for loss in self.holding(instance, p, strategy, budget):
                    if loss:
                        return loss, count, False
                    count += 1
        except OutOfBudget:
            return None, count, False
        return None if count else Loss(p, None), count, True

    def _beyond_fixed_parts(self, family: Family, budget: Budget) -> list[int]:
        """The largest number that is written in the word, and a p past both that and the parts that stop growing."""

        def at_most(node: s.Node) -> s.Node | None:
            if isinstance(node, s.Repeat) and (most := span(node.times, {})[1]) < INFINITY:
                return s.Repeat(s.rewrite(node.inner, at_most), s.Number(max(0, int(most))))
            return None

        matcher = Matcher(self.language.alphabet, budget)
        largest = largest_number((family.head, family.condition), matcher)
        shortest = matcher.spell(s.rewrite(family.head, at_most), family.fixed_values(largest, matcher))
        return [largest, max(largest, len(shortest or ())) + 1]


def largest_number(nodes: Iterable[s.Node], matcher: Matcher) -> int:
    """The largest value of a term without variables in these trees; 0 if there is none."""
    terms = (node for root in nodes for node in root.walk() if isinstance(node, s.Number | s.Operation))
    return max((abs(int(matcher.number(term, {}) or 0)) for term in terms if not term.free), default=0)
