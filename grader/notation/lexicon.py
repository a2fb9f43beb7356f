"""The spellings that all readers share: lines, comments, the empty word, arrows, names, quotes and headers."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import NamedTuple

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.paste_cleanup import repair as repair
from grader.notation.paste_cleanup import unlatex, unwrap
from grader.theory.words import Symbol

EMPTY_WORDS = ("ε", "ϵ", "λ", "Λ", "eps", "epsilon", "épsilon", "lambda", "\\epsilon", "\\varepsilon", "\\lambda")
EMPTY_MARKS = ("_", "!")
"""Also the empty word, but only on their own."""

EMPTY_SETS = ("∅", "Φ", "φ", "ϕ", "Ø", "ø", "{}", "\\emptyset", "\\varnothing")
STARS = ("*", "∗", "⋆", "★", "✱")

ARROW = re.compile(r"[-−–—]{1,3}>|[-−–—]{0,2}→|={1,2}>|=?⇒|::=|[⟶⟹➔➝➞🡪]|\\(?:to|rightarrow)(?![A-Za-z])")

FROM_SUBSCRIPT = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ", "0123456789aeoxhklmnpstijruv")
FROM_SUPERSCRIPT = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")

QUOTED = re.compile(r"""'[^'\n]+'|"[^"\n]+\"""")
"""A symbol in quotes. It has no escapes: a symbol that holds one kind of quote goes in the other kind."""

_HEADER_WORDS = {
    "start": "start, initial, inicial, inicio, s, start state, initial state, estado inicial, start symbol, "
    "start variable, simbolo inicial, variable inicial, axiom, axioma",
    "accept": "accept, accepting, accepts, final, finals, finales, f, accept state, accept states, accepting state, "
    "accepting states, final state, final states, estado final, estados finales, aceptacion, "
    "estado de aceptacion, estados de aceptacion",
    "reject": "reject, rejecting, rechazo, reject state, reject states, estado de rechazo, estados de rechazo",
    "states": "states, estados, q",
    "alphabet": "alphabet, alfabeto, σ, sigma, input alphabet, alfabeto de entrada, terminals, terminales",
    "tape": "γ, gamma, tape alphabet, stack alphabet, alfabeto de cinta, alfabeto de pila",
    "blank": "blank, blanco, blank symbol, simbolo blanco",
    "stack": "stack, pila, start stack, initial stack, pila inicial",
    "variables": "variables, nonterminals, non terminals, no terminales",
}
HEADERS = {word: kind for kind, words in _HEADER_WORDS.items() for word in words.split(", ")}
"""The kind of header that each folded word opens. `tape` is Γ, the symbols of a tape or a stack."""

_HEADER = re.compile(r"\s*+([^\W\d][\w\u0300-\u036f -]{0,30}?)\s*+(?::=|:(?!:)|=(?![=>⇒]))\s*+")
_COMMENT = re.compile(r"""'[^'\s]{1,200}'|"[^"\s]{1,200}"|(//)""")
_SUBSCRIPT = re.compile(r"(?<=[^\W_])_(?:\{(\w+)\}|(?=[^\W_]))")
_UNKNOWN_SYMBOL = r"[^\W_](?:_\{\w+\}|_[0-9]+|_[^\W_]|[₀-₉]+)?'*|\S"


class Line(NamedTuple):
    number: int
    text: str
    """Repaired and without its comment. Index i is column i + 1 of the line as it was typed."""

    def error(self, message: Message, index: int | None = None) -> NotationError:
        """An error at an index of this line; without one, at its first character."""
        return NotationError(self.place(message, index))

    def place(self, message: Message, index: int | None = None) -> Message:
        return message.at(self.number, (len(self.text) - len(self.text.lstrip()) if index is None else index) + 1)


class Header(NamedTuple):
    kind: str
    """A value of `HEADERS`."""
    word: str
    """As it was typed: `S =` may open a header or a rule, and the reader decides."""
    value: str
    """All that follows the `:` or `=`, with its braces."""
    start: int
    """The index of the value in its line."""


def lines(text: str, symbols: Collection[Symbol] = ()) -> list[Line]:
    """The lines that hold something, without comments and what pasting left in them (see `paste_cleanup`).

    Where `/` is a symbol, `//` starts a comment only at the start of a line and before a space.
    """
    text = repair(text, symbols)
    limits.check(text.count("\n"), limits.MAX_LINES, "lines")
    slashes = "//" in text and any(symbol in ("/", "//") for symbol in symbols)
    found = []
    for number, line in enumerate(text.split("\n"), 1):
        if "//" in line:
            line = _without_comment(line, slashes)
        if line := unlatex(unwrap(line, symbols), symbols).rstrip():
            found.append(Line(number, line))
    return found


def _without_comment(line: str, slashes: bool) -> str:
    if slashes:
        return "" if line.lstrip().startswith("// ") else line
    return next((line[: found.start()] for found in _COMMENT.finditer(line) if found[1]), line)


def header(text: str) -> Header | None:
    """The header that a line is, such as `start: q0` or `F = {q1, q2}`."""
    found = _HEADER.match(text)
    if found and (kind := HEADERS.get(fold(found[1]))):
        return Header(kind, found[1], text[found.end() :].rstrip(), found.end())
    return None


def fold(words: str) -> str:
    """The words without case and accents, and with single spaces for hyphens, underscores and runs of spaces."""
    return " ".join(without_accents(words.casefold()).replace("-", " ").replace("_", " ").split())


def without_accents(text: str) -> str:
    return "".join(each for each in unicodedata.normalize("NFD", text) if not unicodedata.combining(each))


def is_empty_word(text: str, symbols: Collection[Symbol] = ()) -> bool:
    """Whether a whole token spells ε. One of the symbols never does."""
    spelled = text in EMPTY_WORDS or text in EMPTY_MARKS or text in ('""', "''")
    return (spelled or (len(text) > 2 and text.lower() in EMPTY_WORDS)) and text not in symbols


def is_empty_set(text: str, symbols: Collection[Symbol] = ()) -> bool:
    return text.replace(" ", "") in EMPTY_SETS and text not in symbols


def plain_name(name: str) -> str:
    """The one spelling of a name with a subscript: `q_0`, `q_{0}` and `q₀` are `q0`."""
    if "_" in name:
        name = _SUBSCRIPT.sub(lambda found: found[1] or "", name)
    return name if name.isascii() else name.translate(FROM_SUBSCRIPT)


def quote(symbol: Symbol) -> str:
    return f'"{symbol}"' if "'" in symbol else f"'{symbol}'"


def unquote(text: str) -> Symbol | None:
    """The symbol, if the whole text is one in quotes."""
    return text[1:-1] if QUOTED.fullmatch(text) else None


def any_of(spellings: Iterable[str]) -> str:
    """A pattern for the longest of these that stands at a place. With none, it never matches."""
    return "|".join(map(re.escape, sorted(set(filter(None, spellings)), key=lambda s: (-len(s), s)))) or "(?!)"


def split_glued(text: str, known: Collection[Symbol]) -> list[Symbol]:
    """Splits at spaces, quotes and the known symbols, longest first: `AZ0` is `A Z0` where `Z0` is known.

    Anything else is one character with its subscript and primes. `Z_0` and `Z₀` come back as `Z0`.
    """
    return [
        found["known"] or (found["quoted"] or "")[1:-1] or plain_name(found[0])
        for found in _glued(frozenset(known)).finditer(text)
    ]


@lru_cache(maxsize=64)
def _glued(known: frozenset[Symbol]) -> re.Pattern[str]:
    subscripted = "[₀-₉]" if "_" in known else r"[₀-₉]|_[\w{]"
    return re.compile(f"(?P<known>{any_of(known)})(?!{subscripted})|(?P<quoted>{QUOTED.pattern})|{_UNKNOWN_SYMBOL}")


def excerpt(text: str, most: int = 40) -> str:
    """Enough of a user's text for a message to point at it."""
    text = " ".join(text[: 20 * most].split())
    return text if len(text) <= most else text[: most - 1] + "…"
