"""The canonical text of a regular expression, which means the same under every value of `plus`."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from grader.notation.regex.tokens import BRACKETS, Kind, lexer
from grader.notation.symbols import in_quotes
from grader.theory.regular import regex as rx
from grader.theory.words import Alphabet, Symbol

_TO_SUPERSCRIPT = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")

_SPELLINGS: dict[type, tuple[str, ...]] = {
    rx.Epsilon: ("ε", "λ", "Λ", "ϵ"),
    rx.EmptySet: ("∅", "Ø", "Φ", "φ"),
    rx.AnySymbol: ("Σ",),
    rx.Union: ("|", "∪"),
    rx.Star: ("*", "^*", "∗", "⋆"),
    rx.Plus: ("^+", "⁺"),
    rx.Option: ("?", "^?"),
    rx.Power: ("^",),
}
"""The first of each that cannot be taken for a symbol is used."""


@dataclass(frozen=True)
class _Style:
    alphabet: Alphabet
    signs: dict[type, str]
    brackets: tuple[str, str]
    space: str
    braced_powers: bool


def write_regex(regex: rx.Regex, alphabet: Alphabet | None = None) -> str:
    """A text that reads back to an equal tree, brackets and all.

    The catch: where the alphabet holds every spelling of Σ, `?` or `⁺`, which no text can then use, the operator is
    written out by its definition.
    """
    if alphabet is not None:
        return _written(regex, _style(alphabet, alphabet))
    return _written(regex, _style((), tuple(dict.fromkeys(letters(regex)))))


def letters(regex: rx.Regex) -> Iterator[Symbol]:
    """The symbols of the regex's letters, from left to right."""
    pending = [regex]
    while pending:
        match pending.pop():
            case rx.Letter(symbol):
                yield symbol
            case rx.Union(parts) | rx.Concat(parts):
                pending += reversed(parts)
            case rx.Star(inner) | rx.Plus(inner) | rx.Option(inner) | rx.Power(inner):
                pending.append(inner)


@lru_cache(maxsize=256)
def _style(alphabet: Alphabet, used: Alphabet) -> _Style:
    def is_free(sign: str) -> bool:
        return not any(sign[0] in symbol for symbol in alphabet)

    signs = {node: next(filter(is_free, choices), "") for node, choices in _SPELLINGS.items()}
    brackets = next((pair for pair in BRACKETS.items() if all(map(is_free, pair))), ("⟦", "⟧"))
    named = not alphabet and any(set(word) <= set("".join(used).lower()) for word in ("eps", "lambda", "épsilon"))
    space = " " if named or any(len(symbol) > 1 for symbol in used) else ""
    return _Style(alphabet, signs, brackets, space, any(symbol[0].isdigit() for symbol in used))


def _written(regex: rx.Regex, style: _Style) -> str:
    sign = style.signs.get(type(regex))
    match regex:
        case rx.Letter(symbol):
            return symbol if _is_plain(symbol, bool(style.alphabet)) else in_quotes(symbol, style.alphabet)
        case rx.Concat(parts):
            return style.space.join([_part(part, style, (rx.Union, rx.Concat)) for part in parts])
        case rx.Union(parts):
            bar = f"{style.space}{sign}{style.space}"
            return bar.join([_part(part, style, (rx.Union,)) for part in parts])
        case rx.Power(inner, times):
            digits = f"{{{times}}}" if times > 9 or style.braced_powers else str(times)
            return _operand(inner, style) + (f"^{digits}" if sign else str(times).translate(_TO_SUPERSCRIPT))
        case rx.Star(inner) | rx.Plus(inner) | rx.Option(inner) if sign:
            return _operand(inner, style) + sign
        case rx.Option(inner):
            return _operand(rx.Union((inner, rx.Epsilon())), style)
        case rx.Plus(inner):
            return _operand(rx.Concat((inner, rx.Star(inner))), style)
        case rx.AnySymbol() if not sign:
            return _operand(rx.Union(tuple(map(rx.Letter, style.alphabet))), style)
    return sign or '""'


def _operand(regex: rx.Regex, style: _Style) -> str:
    return _part(regex, style, (rx.Union, rx.Concat, rx.Star, rx.Plus, rx.Option, rx.Power))


def _part(regex: rx.Regex, style: _Style, bracketed: tuple[type, ...]) -> str:
    text = _written(regex, style)
    if not isinstance(regex, bracketed):
        return text
    if style.brackets[0] == "[" and isinstance(regex, rx.Concat) and len(text.replace(" ", "")) == len(regex.parts):
        text = "·".join(text.replace(" ", ""))  # [ab] would look like a choice.
    return text.join(style.brackets)


@lru_cache(maxsize=1024)
def _is_plain(symbol: Symbol, in_alphabet: bool) -> bool:
    """Whether it needs no quotes, for the reader or for the eye."""
    if len(symbol) > 1:
        return in_alphabet and symbol.isalnum() and symbol not in lexer(None, ()).meanings
    scanner = lexer(None, ())
    is_letter = symbol not in scanner.meanings and scanner.rare_meaning(symbol)[0] is Kind.ATOM
    return is_letter and (symbol.isalnum() or symbol in "#@%")
