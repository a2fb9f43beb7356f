"""Words as people type them, and as we show them."""

from collections.abc import Mapping, Sequence

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import excerpt, is_empty_word, repair
from grader.theory.words import Symbol, Word


def split_word(text: str, symbols: Sequence[Symbol] | None) -> Word:
    """The word that a text spells, with or without spaces between its symbols.

    Glued symbols are taken longest first, unless that leaves a rest that cannot be split. With no symbols given,
    a text with spaces is split at them, and any other into its characters.
    """
    known = symbols or ()
    if text and all(character in known for character in text) and all(len(symbol) == 1 for symbol in known):
        return tuple(text)
    text = repair(text, known)
    pieces = text.split()
    if symbols is None:
        if is_empty_word(text.strip()):
            return ()
        return tuple(pieces if len(pieces) != 1 else pieces[0])
    word: list[Symbol] = []
    end = 0
    for piece in pieces:
        start = text.index(piece, end)
        end = start + len(piece)
        split, reached = _split(piece, symbols)
        if reached == len(piece):
            word += split
        elif len(pieces) > 1 or not is_empty_word(piece):
            message = Message.of("unknown-symbol.word", symbol=piece[reached], word=excerpt(text), alphabet=symbols)
            raise NotationError(message.at(None, start + reached + 1))
    return tuple(word)


def _split(text: str, symbols: Sequence[Symbol]) -> tuple[list[Symbol], int]:
    """The split, if there is one, and how far into the text any split gets. Backtracks, but tries no place twice."""
    longest_first = sorted(filter(None, symbols), key=len, reverse=True)
    taken: list[Symbol] = []
    seen = {0}
    at = 0
    while at < len(text):
        symbol = next((s for s in longest_first if text.startswith(s, at) and at + len(s) not in seen), None)
        if symbol is not None:
            taken.append(symbol)
            at += len(symbol)
            seen.add(at)
        elif taken:
            at -= len(taken.pop())
        else:
            break
    return taken, max(seen)


def substituted(word: Word, replacements: Mapping[Symbol, Symbol]) -> Word:
    return tuple(replacements.get(symbol, symbol) for symbol in word)


def show_word(word: Sequence[Symbol], alphabet: Sequence[Symbol] | None = None) -> str:
    """The text of a word, empty for ε. Spaces part the symbols only where some symbol has several characters."""
    spaced = any(len(symbol) > 1 for symbol in (*(alphabet or ()), *word))
    return (" " if spaced else "").join(word)
