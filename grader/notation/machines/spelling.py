"""How the canonical text spells names, symbols and words, so that they read back as they are."""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from unicodedata import combining

from grader.notation.lexicon import fold, is_empty_word, quote, repair
from grader.notation.machines.states import NO_STATES, members
from grader.theory.words import Symbol, Word

_PLAIN_NAME = re.compile(r"[A-Za-z0-9ñÑáéíóú]+(?:\.[A-Za-z0-9]+)*'*|[A-Za-z][A-Za-z0-9]+(?:_[A-Za-z][A-Za-z0-9]*)+")
_PLAIN_GROUP = re.compile(r"\{[A-Za-z0-9]+(?:,[A-Za-z0-9]+)*\}")
_PLAIN_SYMBOL = re.compile(r"[A-Za-z0-9ñÑ]+|[#$+@%&]")
_NOT_TO_GLUE = re.compile(r"[^\W\d]\d|\w[a-z]{2}")


def quoted(text: str) -> str:
    """The text in quotes, with an escape for each character that reading would change or trip over."""
    escaped = "".join(
        f"\\u{{{ord(character):X}}}" if _needs_escape(text, index) else character
        for index, character in enumerate(text)
    )
    return quote(escaped)


def _needs_escape(text: str, index: int) -> bool:
    character = text[index]
    return (
        character == "\\"
        or not character.isprintable()
        or repair(character) != character
        or combining(character) > 0
        or (character == '"' and "'" in text)
        or (character == "/" and text[index - 1 : index] == "/")
        or (character == " " and index == 0 and len(text) > 1)
    )


def state_names(states: Sequence[str], defined: Collection[str] = ()) -> dict[str, str]:
    """How each state is written. `{q0,q1}` needs no quotes if it has rules and cannot be taken for another set."""
    every = set(states)
    sets = [frozenset(members(name)) for name in states if members(name)]
    distinct = len(set(sets)) == len(sets)

    def shown(name: str) -> str:
        if len(name) < 4 and name.isascii() and name.isalnum():
            return name
        if _PLAIN_GROUP.fullmatch(name) and name in defined and distinct and every.isdisjoint(members(name)):
            return name
        return name if _PLAIN_NAME.fullmatch(name) and fold(name[:9]) not in NO_STATES else quoted(name)

    return {name: shown(name) for name in states}


@lru_cache(maxsize=256)
def show_symbol(symbol: Symbol) -> str:
    """The spelling of a symbol that stands alone, where its length does not matter."""
    return symbol if _PLAIN_SYMBOL.fullmatch(symbol) and not is_empty_word(symbol) else quoted(symbol)


class WordSpeller:
    """Spells words for a reader that knows these symbols."""

    def __init__(self, known: Iterable[Symbol], *, may_space: bool, also: Collection[Symbol] = ()) -> None:
        """Without `may_space`, the reader takes spaces only beside quotes or where some symbol is long.

        It may `also` know further symbols.
        """
        self._known = frozenset(known)
        self._spaced = any(len(symbol) > 1 for symbol in self._known)
        self._may_space = may_space
        self.empty = next((mark for mark in "ελ" if mark not in self._known and mark not in also), "''")

    def __call__(self, word: Word) -> str:
        if len(word) == 1 and len(word[0]) == 1:
            return show_symbol(word[0])
        parts = [show_symbol(s) if len(s) == 1 or s in self._known else quoted(s) for s in word]
        glued = "".join(parts)
        if self._spaced or len(glued) > len(word):
            return " ".join(parts) or self.empty
        if self._may_space and _NOT_TO_GLUE.search(glued) and not self._known.issuperset(word):
            return " ".join(parts)
        return " ".join(map(quoted, word)) if is_empty_word(glued) else glued or self.empty
