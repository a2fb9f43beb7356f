"""Operations on words and on finite languages, straight from their definitions."""

from collections.abc import Iterable, Iterator, Mapping

from grader.grading.kinds.base.given import Setting, refusal
from grader.messages import Message
from grader.theory.words import Symbol, Word

MAX_WORDS = 40
LONGEST_WORD = 80

Words = frozenset[Word]


def listable(words: Iterable[Word]) -> Words:
    """The words as a set. Raises ProblemError if they are too much to write out."""
    found = frozenset(words)
    if len(found) > MAX_WORDS or any(len(word) > LONGEST_WORD for word in found):
        raise refusal("", Message.of("problem-given.many-words", most=MAX_WORDS, longest=LONGEST_WORD))
    return found


def prefixes(word: Word) -> Iterator[Word]:
    return (word[:end] for end in range(len(word) + 1))


def suffixes(word: Word) -> Iterator[Word]:
    return (word[start:] for start in range(len(word) + 1))


def substrings(word: Word) -> Iterator[Word]:
    return (part for prefix in prefixes(word) for part in suffixes(prefix))


def image(setting: Setting, homomorphism: Mapping[Symbol, Word], word: Word) -> Word:
    if lacking := [symbol for symbol in setting.alphabet if symbol in word and symbol not in homomorphism]:
        raise refusal("homomorphism", Message.of("problem-given.no-image", symbol=lacking[0]))
    return tuple(written for symbol in word for written in homomorphism[symbol])
