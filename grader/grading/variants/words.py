"""Random words: any, or those in or just outside a language. As in `automata`, what is drawn is a promise."""

from collections.abc import Sequence

from grader.grading.variants.dice import Dice
from grader.theory.budget import Budget
from grader.theory.slices.graph import EPSILON, Slice, Slices
from grader.theory.words import Alphabet, Word


def any_word(dice: Dice, symbols: Alphabet, lengths: range) -> Word | None:
    """None for one symbol repeated, unless there is no other."""
    word = tuple(dice.one_of(symbols) for _ in range(dice.one_of(lengths)))
    return word if len(set(word)) > 1 or len(symbols) == 1 else None


class Language:
    """Its words of some lengths."""

    def __init__(self, slices: Slices, lengths: range, budget: Budget) -> None:
        self._graph, self._lengths = slices.graph, lengths
        self._slices = [slices.at(length, budget) for length in range(lengths.stop)]
        self._inhabited: Sequence[Slice] = [words for words in self._slices[lengths.start :] if words]

    def __contains__(self, word: Word) -> bool:
        return self._graph.contains(self._slices[len(word)], word)

    def member(self, dice: Dice) -> Word | None:
        """A length, and then a place among its words in the alphabet's order."""
        if not self._inhabited:
            return None
        graph, words, word = self._graph, dice.one_of(self._inhabited), []
        place = dice.below(graph.count(words))
        while words != EPSILON:
            for symbol, child in zip(graph.alphabet, graph.children[words], strict=True):
                if place < graph.count(child):
                    word.append(symbol)
                    words = child
                    break
                place -= graph.count(child)
        return tuple(word)

    def near_miss(self, dice: Dice) -> Word | None:
        """A member with one symbol changed, added, dropped or swapped: most other words are too plainly outside."""
        if (word := self.member(dice)) is None:
            return None
        at, symbol = dice.below(len(word)), dice.one_of(self._graph.alphabet)
        before, two = word[:at], word[at : at + 2]
        missed = before + dice.one_of([(symbol, *two[1:]), (symbol, *two), two[1:], two[::-1]]) + word[at + 2 :]
        return missed if len(missed) in self._lengths and missed not in self else None
