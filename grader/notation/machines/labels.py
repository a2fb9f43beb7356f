"""The symbols and words of a rule: what it reads, pushes and puts out."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from grader.messages import Message
from grader.notation import limits
from grader.notation.lexicon import EMPTY_SETS, is_empty_word, plain_name, split_glued
from grader.notation.machines.draft import Draft
from grader.notation.machines.sides import is_nothing
from grader.notation.machines.spans import HIDDEN, Span
from grader.notation.parsed import Context
from grader.notation.symbols import (
    EMPTY_NAMES,
    LIKE_EPSILON,
    POWER,
    SUPERSCRIPT,
    exponent,
    look_alike,
    stray_word,
    unknown_symbol,
)
from grader.notation.words import substituted
from grader.theory.words import Symbol, Word

ANY = "Σ"
OTHER = "σ"
"""Any symbol that has no rule of its own."""

_PART = re.compile(rf"(?P<hidden>{HIDDEN}++)|(?P<power>{POWER}|{SUPERSCRIPT})|[^\s{HIDDEN}^⁰¹²³⁴-⁹]++|\^")
_LIKE_NOTHING = (*LIKE_EPSILON, *EMPTY_SETS, "-", "−", "–", "—", "^", "~", "/", "?", "\N{REPLACEMENT CHARACTER}")
_USUAL_MARKS = ("E", "$", "&", "@", "*", ".")
"""Some write these for the empty word, but they are symbols where a move pops them."""
_ODD_OUTPUT = re.compile(rf"(?<!\S)\S++\s.*|[^\w\s]|^(?i:{'|'.join(EMPTY_NAMES)})$")
_ODD_ON_A_STACK = re.compile(r"[^\w\s$#⊥]|[a-z]{2,}|[A-Z]{3,}|[2-9](?=[^\W\d])|(?<=\s)(?:#|y$|[^\W\d_]{2,})")
_PROSE = re.compile(r"[a-z]{4,}")
_BAR = re.compile(r"\|")


def symbol_of(span: Span) -> Symbol:
    """The symbol that a whole piece spells, however long it is."""
    parts = span.quoted()
    symbol = plain_name(span.text) if parts is None else "".join(parts)
    if not symbol:
        raise span.error(Message.of("bad-transition.gap"))
    limits.check(len(symbol), limits.MAX_NAME, "name-characters", span.line, span.column)
    return symbol


def declared(draft: Draft, kind: str) -> Word:
    """The symbols that headers of a kind list."""
    values = [value.unwrapped("{}") for value in draft.stated(kind) if value.text == "-" or not is_nothing(value)]
    pieces = [piece for value in values for piece in value.pieces() if not is_empty_word(piece.text, ("_", "!"))]
    limits.check(len(pieces), limits.MAX_SYMBOLS, "symbols")
    return tuple(dict.fromkeys(map(symbol_of, pieces)))


def with_alphabet(draft: Draft, context: Context) -> Context:
    """The context with the alphabet that the text declares, unless the problem has one."""
    stated = declared(draft, "alphabet")
    if not stated:
        return context
    if context.alphabet is None:
        return replace(context, alphabet=stated)
    if set(stated) != set(context.alphabet):
        draft.note(draft.stated("alphabet")[0].place(Message.of("other-alphabet", alphabet=context.alphabet)))
    return context


class Words:
    """Splits glued text by the known symbols. Each text is split once."""

    def __init__(self, known: Iterable[Symbol]) -> None:
        self.known = frozenset(known)
        self.long = frozenset(symbol for symbol in self.known if len(symbol) > 1)
        limits.check(len(self.long), limits.MAX_SYMBOLS, "symbols")
        # Single characters need no help, unless a prime or an underscore is one of them.
        self._guides = self.long if self.known.isdisjoint("_'") else self.known
        self._words: dict[str, Word] = {symbol: (symbol,) for symbol in self.known if symbol[0] not in "'\""}
        self._length = 0

    def word(self, span: Span) -> Word:
        word = self._words.get(span.text)
        if word is None:
            word = self._words[span.text] = () if self._is_empty(span.text) else self._split(span)
        return word

    def _is_empty(self, text: str) -> bool:
        return is_empty_word(text, self.known) and not self.known.issuperset(text)

    def _split(self, span: Span) -> Word:
        word: list[Symbol] = []
        for found in _PART.finditer(span.mask):
            text = span.text[found.start() : found.end()]
            if found["hidden"]:
                word += filter(None, span.part(*found.span()).quoted() or text)
            elif found["power"] and word and text[0] not in self.known:
                word[-1:] = word[-1:] * self._exponent(span.part(*found.span()))
            elif not self._is_empty(text):
                symbols = split_glued(text, self._guides)
                word += [symbol for symbol in symbols if symbol in "_!" or not is_empty_word(symbol, self.known)]
            limits.check(self._length + len(word), limits.MAX_MACHINE_SYMBOLS, "letters", span.line, span.column)
        self._length += len(word)
        limits.check(max(map(len, word), default=0), limits.MAX_NAME, "name-characters", span.line, span.column)
        return tuple(word)

    def _exponent(self, power: Span) -> int:
        count = exponent(power.text, self.known)
        if isinstance(count, Message):
            raise power.error(count)
        limits.check(count, limits.MAX_MACHINE_SYMBOLS, "letters", power.line, power.column)
        return count


def note_doubtful_words(draft: Draft, spans: Iterable[Span], words: Words, used: Collection[Symbol] | None) -> None:
    """Asks about what is pushed, popped or put out and looks like ε or like a remark: `∈`, `-`, `A (push)`, `0 # odd`.

    Any symbol may stand in such a word, so only its look can tell. A symbol of the problem, one that is declared or in
    quotes, and one of `used` are meant. `used` are the symbols that some move pops, and None for an output.
    """
    familiar = words.known.union(used) if used else words.known
    for span in {span.text: span for span in spans}.values():
        if span.text in words.known or not (word := words.word(span)) or _is_all_quoted(span):
            continue
        if span.text not in (used or ()) if span.text in _USUAL_MARKS else span.text in _LIKE_NOTHING:
            draft.note(span.place(Message.of("ambiguous.empty-word", text=span.text)))
            continue
        loose = {symbol for symbol in word if symbol not in familiar}
        remarks = _ODD_OUTPUT if used is None else _ODD_ON_A_STACK
        beside_epsilon = loose and any(is_empty_word(piece.text.strip("()"), ("_", "!")) for piece in span.pieces())
        slips = ((symbol, look_alike(symbol, familiar)) for symbol in sorted(loose)[:20])
        if beside_epsilon or any(not loose.isdisjoint(found[0]) for found in remarks.finditer(span.mask)):
            draft.note(span.place(Message.of("ambiguous.word-or-remark", text=span.shown, count=len(word))))
        elif slip := next((pair for pair in slips if pair[1] and not _is_a_mark(*pair, used)), None):
            draft.note(span.place(Message.of("ambiguous.look-alike", symbol=slip[0], meant=slip[1] or "")))


def _is_a_mark(symbol: Symbol, alike: Symbol | None, used: Collection[Symbol] | None) -> bool:
    """Whether the symbol marks its look-alike on purpose. Pushing A for each a is usual, if no move pops an a."""
    return used is not None and alike not in used and symbol.isascii()


def _is_all_quoted(span: Span) -> bool:
    return all(piece.quoted() is not None for piece in span.pieces())


def note_idle_ends(draft: Draft, spans: Iterable[Span], words: Words, used: Collection[Symbol]) -> None:
    """Asks about a header's word that goes on, after a space, with symbols that no rule uses: `stack: Z (bottom)`."""
    for span in spans:
        first = () if _PROSE.fullmatch(span.text) else words.word(span.part(0, len(span.mask.split(" ")[0])))
        word = words.word(span)
        if span.text == span.mask and any(symbol not in used for symbol in word[len(first) :]):
            draft.note(span.place(Message.of("ambiguous.word-or-remark", text=span.shown, count=len(word))))


class Inputs:
    """Reads what edges consume, and holds it to the alphabet."""

    def __init__(self, context: Context, also: Word = ()) -> None:
        self._context = context
        self._allowed = None if context.alphabet is None else frozenset((*context.alphabet, *also))
        self._words = Words((*context.known_symbols, *also))
        self._labels: dict[str, tuple[Word, ...]] = {}

    def is_wildcard(self, label: Span) -> bool:
        return label.text in (ANY, OTHER) and label.text not in self._words.known

    def bound(self, word: Word, label: Span, read: Word) -> Word:
        """Returns a word of a rule with the symbol that was read in place of σ, if the rule's label is σ."""
        return substituted(word, {OTHER: read[0]}) if label.text == OTHER and self.is_wildcard(label) else word

    def every_symbol(self, labels: Iterable[Span]) -> Word:
        """What a wildcard ranges over: the alphabet or, without one, all that is met."""
        if self._context.alphabet is not None:
            return self._context.alphabet
        met = (s for label in labels if not self.is_wildcard(label) for word in self.choices(label) for s in word)
        return tuple(dict.fromkeys((*self._context.symbols, *met)))

    def choices(self, label: Span) -> tuple[Word, ...]:
        """The words of `a`, `ab`, `ε`, `a, b` or `{a, b}`."""
        words = self._labels.get(label.text)
        if words is None:
            words = self._labels[label.text] = tuple(dict.fromkeys(map(self._word, self._alternatives(label))))
        return words

    def _alternatives(self, label: Span) -> Sequence[Span]:
        known = self._words.known
        if label.text in known:
            return [label]
        if "{" not in known:
            label = label.unwrapped("{}")
        fields = label.fields() or [label]
        if "|" in label.mask and "|" not in known and len(label.mask) > 2:
            return [part for field in fields for part in field.split(_BAR) if part.text] or fields
        return fields

    def _word(self, span: Span) -> Word:
        word = self._words.word(span)
        if self._allowed is not None and not self._allowed.issuperset(word):
            symbol = next(symbol for symbol in word if symbol not in self._allowed)
            place = span.part(max(0, span.text.find(symbol)))
            stray = stray_word(span.text, max(0, span.text.find(symbol)), self._context.alphabet or ())
            raise place.error(stray or unknown_symbol(symbol, self._context.alphabet or ()))
        pieces = span.pieces()
        if len(pieces) > 1 and not self._words.long and span.text == span.mask:
            texts = [piece.shown for piece in pieces[:6]]
            message = Message.of("ambiguous.word-or-list", text=span.shown, word="".join(texts), list=",".join(texts))
            raise span.error(message)
        return word


def expanded(inputs: Inputs, sources: Sequence[str], labels: Sequence[Span]) -> list[tuple[Word, ...]]:
    """The words that each label stands for. Where the same source has an edge of its own, σ leaves the symbol out."""
    found = [None if inputs.is_wildcard(label) else inputs.choices(label) for label in labels]
    if None not in found:
        return [words for words in found if words is not None]
    every = tuple((symbol,) for symbol in inputs.every_symbol(labels))
    count = sum(len(every if words is None else words) for words in found)
    limits.check(count, limits.MAX_TRANSITIONS, "transitions")
    own = {(source, word) for source, words in zip(sources, found, strict=True) for word in words or ()}
    return [
        tuple(word for word in every if label.text == ANY or (source, word) not in own) if words is None else words
        for source, label, words in zip(sources, labels, found, strict=True)
    ]
