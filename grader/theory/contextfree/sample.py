"""Random members of a given length, past the reach of the slices."""

from random import Random

from grader.theory.budget import Budget
from grader.theory.contextfree.binary import Binary, binary_form
from grader.theory.grammar import Grammar
from grader.theory.words import Alphabet, Word


class Sampler:
    """Draws random members of a grammar's language. Any member can come out, but not uniformly, and that is the point.

    Nearly all words of a length are alike, while mistakes hide in long runs and deep nesting. So each sample first
    draws its own taste: how much it likes each alternative, and how often it splits a word at the very end.

    Each Budget object pays once for the normal form and its table of lengths, so a sampler that is kept charges as a
    new one does. Draw many words under one budget.
    """

    def __init__(self, grammar: Grammar, alphabet: Alphabet) -> None:
        self._grammar, self._alphabet = grammar, alphabet
        self._prepared: tuple[Budget, _Lengths] | None = None

    def member(self, length: int, rng: Random, budget: Budget) -> Word | None:
        """A random member of this length, or None if the language has none."""
        if self._prepared is None or self._prepared[0] is not budget:
            self._prepared = budget, _Lengths(binary_form(self._grammar, self._alphabet, budget))
        lengths = self._prepared[1]
        budget.spend()
        if length == 0:
            return () if lengths.form.empty_trees else None
        lengths.extend(length, budget)
        if lengths.form.start is None or not lengths.has(lengths.form.start, length):
            return None
        return _derive(lengths, lengths.form.start, length, rng, budget)


class _Lengths:
    """The lengths of each part's words as bits, and again mirrored, so that one `&` finds all the splits of a pair."""

    def __init__(self, form: Binary) -> None:
        self.form = form
        self._most = 0
        self._rising = [0] * len(form.parts)
        self._falling = [0] * len(form.parts)
        """Bit `_most` - n stands for the length n."""
        self._row_cost = 1 + sum(4 + len(part.units) + len(part.pairs) for part in form.parts) // 8

    def has(self, part: int, length: int) -> bool:
        return bool(self._rising[part] >> length & 1)

    def splits(self, left: int, right: int, length: int) -> int:
        """A number with bit i set if `left` has a word of length i, and `right` one of the remaining length."""
        return self._rising[left] & self._falling[right] >> (self._most - length)

    def extend(self, length: int, budget: Budget) -> None:
        while self._most < length:
            budget.spend(self._row_cost * (1 + self._most // 1000))
            self._most += 1
            rising = self._rising
            falling = self._falling = [mask << 1 for mask in self._falling]
            for number, part in enumerate(self.form.parts):
                found = part.symbol is not None and self._most == 1
                for unit in part.units:
                    found |= falling[unit] & 1 == 1
                for left, right in part.pairs:
                    found |= rising[left] & falling[right] != 0
                if found:
                    rising[number] |= 1 << self._most
                    falling[number] |= 1


def _derive(lengths: _Lengths, start: int, length: int, rng: Random, budget: Budget) -> Word:
    bias, lopsided, leftward = rng.choice((0, 1, 3, 8)), rng.random() ** 2, rng.random()
    tastes: dict[int, list[float]] = {}
    word, pending = [], [(start, length)]
    while pending:
        number, length = pending.pop()
        part = lengths.form.parts[number]
        if part.symbol is not None:
            word.append(part.symbol)
            continue
        alternatives = len(part.pairs) + len(part.units)
        budget.spend(2 + alternatives // 3)
        if number not in tastes:
            tastes[number] = [(1 - rng.random()) ** bias for _ in range(alternatives)]
        fits = [lengths.splits(left, right, length) for left, right in part.pairs]
        fits += [lengths.has(unit, length) for unit in part.units]
        possible = [index for index, fit in enumerate(fits) if fit]
        choice = possible[0]
        if len(possible) > 1:
            choice = rng.choices(possible, [tastes[number][index] for index in possible])[0]
        if choice >= len(part.pairs):
            pending.append((part.units[choice - len(part.pairs)], length))
            continue
        split = _some_bit(fits[choice], rng, lopsided, leftward)
        left, right = part.pairs[choice]
        pending += [(right, length - split), (left, split)]
    return tuple(word)


def _some_bit(bits: int, rng: Random, lopsided: float, leftward: float) -> int:
    lowest, highest = (bits & -bits).bit_length() - 1, bits.bit_length() - 1
    if lowest == highest:
        return lowest
    if rng.random() < lopsided:
        return lowest if rng.random() < leftward else highest
    return (bits & (2 << rng.randint(lowest, highest)) - 1).bit_length() - 1
