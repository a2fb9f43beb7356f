"""From a label's text to symbols, with a note wherever JFLAP takes it otherwise than its author is likely to."""

import re
from collections import Counter
from collections.abc import Iterable

from grader.messages import Message
from grader.notation import limits
from grader.notation.jflap.document import Element
from grader.notation.lexicon import EMPTY_WORDS, any_of, excerpt
from grader.notation.parsed import Context
from grader.notation.symbols import LIKE_EPSILON, unknown_symbol
from grader.theory.words import Symbol, Word

_NOTES_OF_A_KIND = 3
_TYPED_EMPTY = (*EMPTY_WORDS, "ɛ", *(sign for sign in LIKE_EPSILON if not sign.isascii()))
_LIST = re.compile(r"[^,;|/+]++(?:[,;|/+][^,;|/+]++)++")
_SPAN = re.compile(r"\w(?:-|\.\.\.?|…)\w")


class Labels:
    """Splits the labels of one file, and gathers its notes."""

    def __init__(self, context: Context, declared: Iterable[Symbol] = ()) -> None:
        """`declared` are the symbols that a JFLAP 8 file lists."""
        self.context = context
        self.alphabet = frozenset(context.alphabet or ())
        own = [symbol for symbol in declared if 1 < len(symbol) <= limits.MAX_NAME]
        limits.check(len(own), limits.MAX_NAME, "letters")
        self.long = frozenset(symbol for symbol in (*self.alphabet, *context.symbols, *own) if len(symbol) > 1)
        self._symbol = re.compile(f"{any_of(self.long)}|.", re.DOTALL)
        self.notes: tuple[Message, ...] = ()
        self._counts: Counter[str] = Counter()

    def note(self, *messages: Message) -> None:
        """Keeps the first few of each kind: a slip is usually made all over a file."""
        for message in messages:
            if self._counts[message.key] < _NOTES_OF_A_KIND and message not in self.notes:
                self._counts[message.key] += 1
                self.notes += (message,)

    def split(self, text: str) -> Word:
        """The symbols of a label, one for each character. Longer symbols come first, and then spaces only part them."""
        if not self.long:
            return tuple(text)
        return tuple(symbol for symbol in self._symbol.findall(text) if symbol != " " or " " in self.alphabet)

    def stray(self, symbols: Iterable[Symbol]) -> Symbol | None:
        """The first of the symbols that the problem's alphabet does not have."""
        if self.context.alphabet is None:
            return None
        return next((symbol for symbol in symbols if symbol not in self.alphabet), None)

    def check(self, symbols: Word, slip: Message | None, element: Element) -> None:
        """Refuses a symbol that the problem lacks, naming any slip. With no problem, a slip is only a note."""
        if (stray := self.stray(symbols)) is not None:
            raise element.error(slip or unknown_symbol(stray, self.context.alphabet or ()))
        if slip and self.context.alphabet is None:
            self.note(element.place(slip))

    def input(self, text: str, where: str, element: Element) -> Word:
        word = self.split(text)
        self.check(word, slip_in(text, where), element)
        return word

    def work(self, text: str, where: str, element: Element) -> Word:
        """What is popped, pushed or put out: any symbol may stand there."""
        word = self.split(text)
        known = self.alphabet.union(self.context.symbols)
        if (slip := slip_in(text, where, lists="," in text or " " in word)) and not known.issuperset(word):
            self.note(element.place(slip))
        return word


def typed_empty(text: str) -> bool:
    return text.strip() in _TYPED_EMPTY


def slip_in(text: str, where: str, *, lists: bool = True) -> Message | None:
    label = excerpt(text)
    if typed_empty(text):
        return Message.of("jflap-typed-empty", label=label, where=where)
    if lists and (_LIST.fullmatch(text) or _SPAN.fullmatch(text)):
        return Message.of("jflap-list", label=label, where=where)
    if any(map(str.isspace, text)):
        return Message.of("jflap-space", label=visible(text), where=where)
    return None


def visible(text: str) -> str:
    return excerpt(re.sub(r"\s", "␣", text[:200]))
