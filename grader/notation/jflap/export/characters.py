"""Checks and renames symbols for JFLAP, in which a symbol is one character."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, pairwise
from string import ascii_lowercase, ascii_uppercase, digits

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.theory.words import Symbol

CAPITALS = ascii_uppercase + "".join(
    letter
    for letter in map(chr, chain(range(0xC0, 0x180), range(0x393, 0x3AA), range(0x400, 0x530)))
    if letter.isupper()
)


def check_input(symbols: Iterable[Symbol], forbidden: Callable[[Symbol], bool] = lambda symbol: False) -> None:
    """Refuses symbols that JFLAP cannot read. A long one is spelled out, which is safe only if none begins another."""
    ordered = sorted(set(symbols))
    for symbol in ordered:
        if not symbol.isprintable() or forbidden(symbol):
            raise NotationError(Message.of("cannot-export.symbol", symbol=symbol))
    for short, long in pairwise(ordered):
        if long.startswith(short):
            raise NotationError(Message.of("cannot-export.prefix", short=short, long=long))


def spare_characters() -> Iterator[str]:
    return chain(ascii_uppercase, ascii_lowercase, digits, CAPITALS[26:], map(chr, range(0x4E00, 0x9FA6)))


def shorten(
    names: Iterable[str], taken: Iterable[str], spare: Iterable[str], fits: Callable[[str], bool]
) -> dict[str, str]:
    """A character for each name that is none of `taken`: its own first one if that fits and is free, else a spare."""
    used = set(taken)
    free = (character for character in spare if character not in used)
    chosen = {}
    for name in dict.fromkeys(names):
        if not (character := name[0] if fits(name[0]) and name[0] not in used else next(free, "")):
            raise NotationError(Message.of("cannot-export.too-many"))
        used.add(character)
        chosen[name] = character
    return chosen


def legend(renamed: dict[str, str]) -> list[Message]:
    pairs = [f"{new} = {old}" for old, new in renamed.items()]
    return [Message.of("jflap-export.renamed", pairs=pairs)] if pairs else []
