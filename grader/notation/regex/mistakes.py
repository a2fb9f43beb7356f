"""What the author of a regular expression probably meant by a token that cannot stand where it does."""

import re
from collections.abc import Sequence

from grader.messages import Message
from grader.notation.lexicon import excerpt
from grader.notation.regex.tokens import BRACKETS, Kind, quoted_symbol
from grader.notation.symbols import stray_word, unknown_symbol
from grader.theory.words import Alphabet

_HINTS = {
    ".": "ambiguous.dot",
    **dict.fromkeys(("U", "u", "v", "V", "∨", "/", ",", ";"), "bad-regex.union-sign"),
    **dict.fromkeys(("∩", "&", "¬", "~", "-", "−", "∖", "\\", "ᴿ"), "bad-regex.set-operator"),
    **dict.fromkeys(("'", '"'), "bad-regex.quote"),
    **dict.fromkeys(("^", "ⁿ", "ᵐ", "ᵏ", "ⁱ", "ʲ"), "bad-regex.exponent"),
    "$": "bad-regex.anchor",
    "=": "bad-regex.equals",
}
_RANGE = re.compile(r"\[\w-\w")


def misplaced(
    tokens: Sequence[re.Match[str]], kinds: Sequence[Kind], at: int, alphabet: Alphabet | None
) -> tuple[Message, re.Match[str]]:
    """The message about the token at an index, or about the end, and the token at which it should point."""
    kind, before = kinds[at], kinds[at - 1] if at else None
    if kind is Kind.UNKNOWN or (kind is Kind.COMMA and before not in (Kind.COMMA, Kind.OPEN)):
        return _unknown(tokens[at], at, alphabet), tokens[at]
    if kind in (Kind.POSTFIX, Kind.POWER):
        return Message.of("bad-regex.nothing-to-repeat", operator=excerpt(tokens[at][0])), tokens[at]
    if before in (Kind.UNION, Kind.COMMA, Kind.CONCAT):
        sign = tokens[at - 1]
        if sign[0] == "+":
            return Message.of("bad-regex.plus-is-union"), sign
        return Message.of("bad-regex.nothing-after", operator=sign[0]), sign
    if kind is Kind.END:
        opening = tokens[at - 1]
        return Message.of("bad-regex.unclosed", opening=opening[0], closing=BRACKETS[opening[0]]), opening
    if kind is not Kind.CLOSE:
        return Message.of("bad-regex.nothing-before", operator=tokens[at][0]), tokens[at]
    if before is Kind.OPEN:
        return Message.of("bad-regex.empty-brackets"), tokens[at - 1]
    return Message.of("bad-regex.unopened", closing=tokens[at][0]), tokens[at]


def _unknown(token: re.Match[str], at: int, alphabet: Alphabet | None) -> Message:
    text = token[0]
    if text == "^" and at == 0:
        return Message.of("bad-regex.anchor", sign=text)
    if text in ("$", "^") and alphabet and token.string[: token.start()].rstrip()[-1:] in ("", "(", "|", "+", "∪"):
        return Message.of("unknown-symbol.epsilon", symbol=text, alphabet=alphabet)
    if text == "-" and _RANGE.match(token.string, max(token.start() - 2, 0)):
        return Message.of("bad-regex.range")
    if alphabet and (stray := stray_word(token.string, token.start(), alphabet)):
        return stray
    if text in _HINTS and not any(symbol.lower() == text.lower() for symbol in alphabet or ()):
        return Message.of(_HINTS[text], sign=text)
    symbol = quoted_symbol(text) or text
    if alphabet is None or (text[0] == "\\" and symbol == text):
        return Message.of("bad-regex.sign", sign=excerpt(ascii(text)[1:-1] if not text.isprintable() else text))
    return unknown_symbol(symbol, alphabet)
