"""Guesses at how the members of a language grow.

A word family is a function that makes a word of about any length that it is asked for.
"""

from collections.abc import Callable, Sequence
from itertools import groupby
from random import Random

from grader.theory.words import Alphabet, Symbol, Word

WordFamily = Callable[[int], Word]
Blocks = list[tuple[Symbol, int]]


def blocks_of(word: Word) -> Blocks:
    return [(symbol, len(list(run))) for symbol, run in groupby(word)]


def joined(blocks: Blocks) -> Word:
    return tuple(symbol for symbol, count in blocks for _ in range(count))


class FamilySampler:
    """Draws families from the members known so far, to which the caller adds."""

    def __init__(self, alphabet: Alphabet, members: Sequence[Word], rng: Random) -> None:
        self.alphabet, self.rng = alphabet, rng
        self.members = sorted(members, key=len) or [()]
        self._kinds = (
            self._extrapolated,
            self._extrapolated,
            self._pumped,
            self._copies,
            self._copies,
            self._combined,
            self._blocks,
            self._noise,
        )

    def family(self) -> WordFamily:
        return self.rng.choice(self._kinds)()

    def seed(self) -> Word:
        """A member, each order of magnitude in rank as likely as another: the first few show the pattern best."""
        return self.members[int((len(self.members) + 1) ** self.rng.random()) - 1]

    def _extrapolated(self) -> WordFamily:
        """What one member has more than another, repeated in place: from abc and aabbcc, aⁿbⁿcⁿ."""
        for _ in range(8):
            short, long = sorted((self.seed(), self.seed()), key=len)
            if len(short) < len(long) and (parts := _insertions(short, long, backwards=self.rng.random() < 0.5)):
                return _pump(parts)
        return self._pumped()

    def _pumped(self) -> WordFamily:
        """Up to four factors of a member, repeated alike."""
        word = self.seed()
        parts, done = [], 0
        for start in sorted(self.rng.sample(range(len(word)), min(len(word), self.rng.randint(1, 4)))):
            if start >= done:
                end = start + self.rng.choice((1, 1, 1, 2, 2, 3))
                parts += [(word[done:start], False), (word[start:end], True)]
                done = end
        return _pump([*parts, (word[done:], False)])

    def _copies(self) -> WordFamily:
        """One random word put into a member at up to three places: as it is, mirrored, swapped or counted."""
        rng = self.rng
        word = min(self.seed(), self.seed(), key=len)
        symbols = self._some_symbols([symbol for symbol in word if word.count(symbol) == 1])
        swap, tally = dict(zip(symbols, symbols[::-1], strict=True)), rng.choice(self.alphabet)
        images: list[Callable[[Word], Word]] = [lambda piece: piece, lambda piece: piece[::-1]] * 3
        images += [lambda piece: tuple(map(swap.__getitem__, piece)), lambda piece: (tally,) * len(piece)]
        half = (len(word) + 1) // 2
        places = rng.choice(([0, half], [0, len(word)], sorted(rng.choices(range(len(word) + 1), k=rng.randint(1, 3)))))
        chosen = [images[0], *rng.choices(images, k=len(places) - 1)]

        def family(length: int) -> Word:
            piece = tuple(rng.choices(symbols, k=max(length - len(word), 0) // len(places)))
            made = word
            for place, image in reversed(list(zip(places, chosen, strict=True))):
                made = made[:place] + image(piece) + made[place:]
            return made

        return family

    def _combined(self) -> WordFamily:
        """Members side by side, one inside another, or shuffled together: equal counts, balanced brackets."""
        rng, way = self.rng, self.rng.choice(("beside", "inside", "shuffled"))

        def family(length: int) -> Word:
            made: list[Symbol] = []
            for _ in range(length):
                if len(made) + len(word := self.seed()) <= length:
                    place = rng.randint(0, len(made)) if way == "inside" else len(made)
                    made[place:place] = word
                elif 4 * len(made) > 3 * length:
                    break
            if way == "shuffled":
                rng.shuffle(made)
            return tuple(made)

        return family

    def _blocks(self) -> WordFamily:
        """Blocks of one symbol each, in a member's order or the alphabet's, with lengths in small ratios."""
        shape = [symbol for symbol, _ in blocks_of(self.seed())]
        if not 0 < len(shape) <= 6 or self.rng.random() < 0.25:
            shape = list(self.alphabet)
        ratios = self.rng.choice(([1] * len(shape), self.rng.choices((1, 2, 3), k=len(shape))))
        return lambda length: joined(
            [(s, ratio * (length // sum(ratios))) for s, ratio in zip(shape, ratios, strict=True)]
        )

    def _noise(self) -> WordFamily:
        """Any word, for a language that holds a fair share of all."""
        symbols = self._some_symbols(self.alphabet)
        return lambda length: tuple(self.rng.choices(symbols, k=length))

    def _some_symbols(self, markers: Sequence[Symbol]) -> Alphabet:
        """The alphabet, perhaps without one symbol that may be a separator."""
        dropped = self.rng.choice([None, self.rng.choice(markers or self.alphabet)])
        return tuple(symbol for symbol in self.alphabet if symbol != dropped) or self.alphabet


def _pump(parts: list[tuple[Word, bool]]) -> WordFamily:
    fixed, repeated = (sum(len(part) for part, repeats in parts if repeats == wanted) for wanted in (False, True))

    def family(length: int) -> Word:
        times = max(length - fixed, 0) // max(repeated, 1)
        return tuple(symbol for part, repeats in parts for symbol in (part * times if repeats else part))

    return family


def _insertions(short: Word, long: Word, *, backwards: bool) -> list[tuple[Word, bool]]:
    """The long word in parts, each with whether the short one lacks it; none unless it holds the short one."""
    way = -1 if backwards else 1
    wanted, lacking = list(short[::-way]), []
    for symbol in long[::way]:
        lacking.append(not wanted or wanted[-1] != symbol)
        if not lacking[-1]:
            wanted.pop()
    runs = groupby(zip(long, lacking[::way], strict=True), key=lambda pair: pair[1])
    return [] if wanted else [(tuple(symbol for symbol, _ in run), lacks) for lacks, run in runs]
