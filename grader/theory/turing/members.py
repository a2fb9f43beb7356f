"""Long words worth testing, where a language can only be asked about one word at a time."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice
from math import ceil, log
from random import Random

from grader.theory.turing.word_families import Blocks, FamilySampler, WordFamily, blocks_of, joined
from grader.theory.words import Alphabet, Word, shortlex

GROWTH = 1.5
"""From the lengths of one round to those of the next."""


def find_members(
    accepts: Callable[[Sequence[Word]], Sequence[bool]],
    alphabet: Alphabet,
    known: Sequence[Word],
    max_length: int,
    tries: int,
    rng: Random,
) -> list[Word]:
    """Members beyond the known ones, by length and then alphabet order, asking about at most `tries` words.

    Each round asks about longer words, in one call: from families that have worked, from new ones, and from sweeps of
    one block's length, which meet the members of a^(n²) or aⁱbʲc^(i·j) that no pumping does.
    """
    if not alphabet or max_length < 1:
        return []
    order = shortlex(alphabet)
    sampler = FamilySampler(alphabet, sorted(set(known), key=order), rng)
    asked, found = set(known), []
    proven: list[WordFamily] = []
    low = min(max(len(sampler.members[-1]), 4), max_length - 1, max_length * 2 // 3)
    for rounds in range(ceil(log(max_length / max(low, 1), GROWTH)) or 1, 0, -1):
        high = max(round(max_length / GROWTH ** (rounds - 1)), low + 1)
        share = tries // rounds
        guesses: dict[Word, WordFamily | None] = {}
        for word in islice(_sweeps(sampler, low, high, share), 2 * share):
            if len(guesses) < share // 3 and word not in asked and len(word) <= max_length:
                guesses[word] = None
        for _ in range(2 * share):
            if len(guesses) == share:
                break
            family = rng.choice(proven) if proven and rng.random() < 0.4 else sampler.family()
            word = family(rng.randint(low + 1, high))
            if word not in asked and len(word) <= max_length:
                guesses[word] = family
        asked.update(guesses)
        tries -= len(guesses)
        members = [word for word, member in zip(guesses, accepts(list(guesses)), strict=True) if member]
        proven = list(dict.fromkeys([*proven, *filter(None, (guesses[word] for word in members))]))
        sampler.members += members
        found += members
        low = min(high, max_length - 1)
    return sorted(found, key=order)


def _sweeps(sampler: FamilySampler, low: int, high: int, count: int) -> Iterator[Word]:
    """A member with one block a little longer, and another at each length that takes the word from `low` to `high`."""
    rng = sampler.rng
    for _ in range(count):
        seed = rng.choice((sampler.seed(), rng.choice(sampler.members[-8:])))
        blocks = blocks_of(seed) or [(symbol, 1) for symbol in sampler.alphabet]
        if len(blocks) <= 6:
            longest = max(range(len(blocks)), key=lambda at: (blocks[at][1], at))
            grown, swept = rng.randrange(len(blocks)), rng.choice((longest, longest, rng.randrange(len(blocks))))
            blocks = _resized(blocks, [grown], rng.choice((1, 1, 2)))
            size = sum(length for _, length in blocks)
            yield from (
                joined(_resized(blocks, [swept], more)) for more in range(max(low + 1 - size, 0), high + 1 - size)
            )


def _resized(blocks: Blocks, places: Sequence[int], change: int) -> Blocks:
    return [(symbol, length + change * (at in places)) for at, (symbol, length) in enumerate(blocks)]


def near_misses(word: Word, alphabet: Alphabet, rng: Random, count: int) -> list[Word]:
    """Up to `count` other words, each one slip away. Half of the slips are at the ends or between blocks."""
    blocks = blocks_of(word)
    seams = [0, len(word) // 2, *(at for at in range(1, len(word)) if word[at - 1] != word[at]), len(word)]
    misses = {word: None}
    for _ in range(8 * count if alphabet else 0):
        if len(misses) > count:
            break
        at = rng.choice(
            (rng.choice((0, len(word))), rng.choice(seams), rng.randint(0, len(word)), rng.randint(0, len(word)))
        )
        slip, symbol = rng.choice(("insert", "delete", "change", "swap", "blocks", "blocks")), rng.choice(alphabet)
        cell = min(max(at - rng.randint(0, 1), 0), len(word) - 1)
        if slip == "insert" or not word:
            miss = (*word[:at], symbol, *word[at:])
        elif slip == "blocks":
            places = rng.sample(range(len(blocks)), min(len(blocks), rng.choice((1, 1, 2))))
            miss = joined(_resized(blocks, places, rng.choice((-2, -1, -1, 1, 1, 2, blocks[places[0]][1]))))
        elif slip == "swap":
            miss = word[:cell] + word[cell : cell + 2][::-1] + word[cell + 2 :]
        else:
            miss = word[:cell] + ((symbol,) if slip == "change" else ()) + word[cell + 1 :]
        misses[miss] = None
    return list(misses)[1:]


def shrink(word: Word, alphabet: Alphabet, still_wrong: Callable[[Word], bool], tries: int) -> Word:
    """An earlier word that is still wrong, asking about at most `tries`: take the first that is, and start again."""
    asked = {word}
    while True:
        fresh = (smaller for smaller in _smaller(word, alphabet) if smaller not in asked)
        for smaller in islice(fresh, max(tries + 1 - len(asked), 0)):
            asked.add(smaller)
            if still_wrong(smaller):
                word = smaller
                break
        else:
            return word


def _smaller(word: Word, alphabet: Alphabet) -> Iterator[Word]:
    """Smaller words to try, the big cuts first.

    A word stays in aⁿbⁿcⁿ, ww or wwᴿ only if it is cut in several places at once.
    """
    size, blocks = len(word), blocks_of(word)
    yield joined([(symbol, (length + 1) // 2) for symbol, length in blocks])
    width = size // 2 or size
    while width:
        if len(blocks) <= 6:
            for chosen in range(len(blocks), 0, -1):
                for places in combinations(range(len(blocks)), chosen):
                    if all(blocks[at][1] >= width for at in places):
                        yield joined(_resized(blocks, places, -width))
        for start in range(0, size - width + 1, width):
            yield word[:start] + word[start + width :]
            for twin in (size - start - width, start + (size + 1) // 2):
                if start + width <= twin <= size - width:
                    yield word[:start] + word[start + width : twin] + word[twin + width :]
        width //= 2
    if len(blocks) <= 3:
        for first, second in combinations(range(len(blocks)), 2):
            for one, other in ((-1, -2), (-2, -1), (-1, -3), (-3, -1)):
                yield joined(_resized(_resized(blocks, [first], one), [second], other))
    starts = [at for at in range(size) if at == 0 or word[at - 1] != word[at]]
    for chosen in (2, 3):
        for places in combinations(starts[:12], chosen):
            yield tuple(symbol for at, symbol in enumerate(word) if at not in places)
    for at, symbol in enumerate(word):
        for earlier in alphabet[: alphabet.index(symbol)] if symbol in alphabet else ():
            yield (*word[:at], earlier, *word[at + 1 :])
            for twin in (size - 1 - at, at + (size + 1) // 2):
                if at < twin < size and word[twin] == symbol:
                    yield (*word[:at], earlier, *word[at + 1 : twin], earlier, *word[twin + 1 :])
