"""Draws random words: any, or those in or just outside a language. A seed must draw the same in every release."""

from collections.abc import Sequence

from grader.grading.variants.seeded_random import SeededRandom
from grader.theory.budget import Budget
from grader.theory.slices.graph import EPSILON, Slice, Slices
from grader.theory.words import Alphabet, Word


def any_word(rng: SeededRandom, symbols: Alphabet, lengths: range) -> Word | None:
    """A random word; None if it is one symbol repeated and the alphabet has others."""
    word = tuple(rng.one_of(symbols) for _ in range(rng.one_of(lengths)))
    return word if len(set(word)) > 1 or len(symbols) == 1 else None


class SlicedLanguage:
    """The words of a language that have certain lengths, to draw from."""

    def __init__(self, slices: Slices, lengths: range, budget: Budget) -> None:
        self._graph, self._lengths = slices.graph, lengths
        self._slices = [slices.at(length, budget) for length in range(lengths.stop)]
        self._inhabited: Sequence[Slice] = [words for words in self._slices[lengths.start :] if words]

    def __contains__(self, word: Word) -> bool:
        return self._graph.contains(self._slices[len(word)], word)

    def member(self, rng: SeededRandom) -> Word | None:
        """A random member, or None if there is none.

        It draws a length, and then a position among the words of that length.
        """
        if not self._inhabited:
            return None
        graph, words, word = self._graph, rng.one_of(self._inhabited), []
        place = rng.below(graph.count(words))
        while words != EPSILON:
            for symbol, child in zip(graph.alphabet, graph.children[words], strict=True):
                if place < graph.count(child):
                    word.append(symbol)
                    words = child
                    break
                place -= graph.count(child)
        return tuple(word)

    def near_miss(self, rng: SeededRandom) -> Word | None:
        """A non-member made by changing, adding, dropping or swapping one symbol of a member; None if this try fails.

        Most other words are too plainly outside the language.
        """
        if (word := self.member(rng)) is None:
            return None
        at, symbol = rng.below(len(word)), rng.one_of(self._graph.alphabet)
        before, two = word[:at], word[at : at + 2]
        missed = before + rng.one_of([(symbol, *two[1:]), (symbol, *two), two[1:], two[::-1]]) + word[at + 2 :]
        return missed if len(missed) in self._lengths and missed not in self else None
