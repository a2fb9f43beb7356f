"""How symbols are spelled, raised to a power, and mistaken for one another."""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from itertools import chain

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import EMPTY_WORDS, FROM_SUBSCRIPT, FROM_SUPERSCRIPT, excerpt, plain_name
from grader.notation.words import split_word
from grader.theory.words import Symbol

POWER = r"\^\s*+(?:[0-9]+|\{\s*+[0-9]+\s*+\}|\(\s*+[0-9]+\s*+\))"
SUPERSCRIPT = "[⁰¹²³⁴⁵⁶⁷⁸⁹]+"

_TO_SUBSCRIPT = {plain: raised for raised, plain in FROM_SUBSCRIPT.items()}
_INDEXED = re.compile(r"([^\W\d_]+)_?([0-9]+|(?<=_)[^\W_]+)('*)")

LIKE_EPSILON = ("e", "E", "∈", "∊", "є", "Є", "϶", "э", "ǫ", "€", "£", "ξ", "ℰ", "ℯ", "ᵋ", "Ɛ", "Ε", "ƛ", "∧", "ʌ", "⋀")
"""What people type, or a PDF pastes, for the empty word."""
EMPTY_NAMES = ("empty", "null", "nil", "none", "nothing", "nada", "vacio", "vacío", "vacia", "vacía")
"""What people call the empty word, in place of writing it."""
_FROM_OTHER_SCRIPTS = str.maketrans("АВСЕНКМОРТХУасеорхуΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "ABCEHKMOPTXYaceopxyABEZHIKMNOPTYXo")
_STRAY = re.compile(r"(?P<range>(?<!\w)\w(?:-|\.\.\.?|…)\w(?!\w)|\.\.\.|…)|[A-Z]?[a-záéíóúñ]{2,}")
_LIKE_EMPTY_SET = ("0", "O", "θ", "Θ")
_LOOK_ALIKES = {"O": "0", "o": "0", "l": "1", "I": "1", "0": "o", "1": "l", "×": "*", "а": "a", "с": "c"}


def spellings(name: str) -> list[str]:
    """The name, then its other spellings if it has a subscript: `q0`, `q_0`, `q_{0}`, `q₀`."""
    found = _INDEXED.fullmatch(name) or _INDEXED.fullmatch(plain_name(name))
    if not found:
        return [name]
    stem, index, primes = found.groups()
    forms = (index, f"_{index}", f"_{{{index}}}", index.translate(_TO_SUBSCRIPT))
    return [name, *(stem + form + primes for form in forms)]


def spelled(symbols: Iterable[Symbol]) -> dict[str, Symbol]:
    """The symbol that each spelling stands for."""
    exact = {symbol: symbol for symbol in symbols}
    others = {form: symbol for symbol in exact for form in spellings(symbol)[1:] if not is_word(form, exact)}
    return others | exact


def is_word(text: str, symbols: Collection[Symbol]) -> bool:
    """Whether a text is symbols and nothing else."""
    if not any(text.startswith(symbol) for symbol in symbols):
        return False
    try:
        return bool(split_word(text, tuple(symbols)))
    except NotationError:
        return False


def empty_words(symbols: Collection[Symbol]) -> list[str]:
    """The spellings of ε that are no word over the symbols."""
    cased = chain.from_iterable((w, w.capitalize(), w.upper()) if w[1:].isalpha() else (w,) for w in EMPTY_WORDS)
    return [word for word in cased if not is_word(word, symbols)]


def exponent(power: str, symbols: Collection[Symbol]) -> int | Message:
    """The number in `^3`, `^{3}` or `³`, or why it has two readings. One too large for any limit is cut short."""
    digits = power.translate(FROM_SUPERSCRIPT).strip("^{}() \t\n")
    if len(digits.lstrip("0")) > 6 or len(digits) > 20:
        return 10**6
    if power[-1] in "0123456789":
        for cut in range(1, len(digits)):
            if is_word(digits[cut:], symbols):
                return Message.of("ambiguous.power", digits=digits, power=digits[:cut], rest=digits[cut:])
    return int(digits)


def look_alike(symbol: Symbol, known: frozenset[Symbol]) -> Symbol | None:
    """The known symbol that this may be a slip for: `z` for `Z`, `O` for `0`, `Z` for `Z0`, Cyrillic `А` for `A`."""
    plain = symbol.translate(_FROM_OTHER_SCRIPTS)
    alike = map(_by_lower_case(known).get, (plain.lower(), _LOOK_ALIKES.get(plain, "")))
    return min(filter(None, (*alike, *known & {plain + "0"})), default=None)


@lru_cache(maxsize=4)
def _by_lower_case(symbols: frozenset[Symbol]) -> dict[str, Symbol]:
    return {symbol.lower(): symbol for symbol in sorted(symbols, reverse=True)}


def stray_word(text: str, at: int, alphabet: Sequence[Symbol]) -> Message | None:
    """Says what a word of prose or a range at a place may mean, which tells more than that one letter is no symbol."""
    begin = max(at - 20, 0)
    found = next((m for m in _STRAY.finditer(text, begin, at + 20) if m.start() <= at < m.end()), None)
    if not found:
        return None
    if found["range"]:
        return Message.of("unknown-symbol.range", text=found[0])
    if found[0].lower() in EMPTY_NAMES:
        return Message.of("unknown-symbol.epsilon", symbol=found[0], alphabet=alphabet)
    is_prose = found[0] == "or" or len(set(found[0]).difference(*alphabet)) > 1
    return Message.of("unknown-symbol.remark", text=found[0], alphabet=alphabet) if is_prose else None


def unknown_symbol(symbol: str, alphabet: Sequence[Symbol]) -> Message:
    """Says that a symbol is not in the alphabet, and what was probably meant."""
    shown = excerpt(symbol)
    if meant := next((known for known in alphabet if known.lower() == symbol.lower()), None):
        return Message.of("unknown-symbol.case", symbol=shown, alphabet=alphabet, meant=meant)
    if _LOOK_ALIKES.get(symbol) in alphabet:
        return Message.of("unknown-symbol.look-alike", symbol=shown, alphabet=alphabet, meant=_LOOK_ALIKES[symbol])
    if symbol in LIKE_EPSILON:
        return Message.of("unknown-symbol.epsilon", symbol=shown, alphabet=alphabet)
    if symbol in _LIKE_EMPTY_SET:
        return Message.of("unknown-symbol.empty-set", symbol=shown, alphabet=alphabet)
    if symbol in ("?", "\N{REPLACEMENT CHARACTER}", "Î", "â", "Ã", "Â"):
        return Message.of("unknown-symbol.encoding", symbol=shown, alphabet=alphabet)
    if not symbol.isprintable():
        shown = " ".join(f"U+{ord(character):04X}" for character in shown)
    return Message.of("unknown-symbol.plain", symbol=shown, alphabet=alphabet)


def in_quotes(symbol: Symbol, alphabet: Collection[Symbol]) -> str:
    """The symbol in a kind of quote that is no symbol itself. It is bare where both are, as symbols come first."""
    for mark in "'\"":
        if mark not in symbol and not any(known.startswith(mark) for known in alphabet):
            return mark + symbol + mark
    return symbol
