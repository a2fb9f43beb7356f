"""What the author of a grammar probably meant by a sign that is no symbol, or by a variable that has no rule."""

import re
from collections.abc import Collection, Iterator, Sequence
from difflib import get_close_matches

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.grammar.scanner import Token
from grader.notation.lexicon import excerpt, fold
from grader.notation.passage import Passage
from grader.notation.symbols import unknown_symbol
from grader.theory.grammar import Grammar, Variable
from grader.theory.words import Word

MOST_NOTES = 8

_HINTS = {
    **dict.fromkeys("*∗⋆+⁺(){}[]", "bad-grammar.operator"),
    **dict.fromkeys(",;/∪\\", "bad-grammar.bar-sign"),
    **dict.fromkeys("'\"", "bad-grammar.quote"),
    **dict.fromkeys("^ⁿᵐᵏⁱʲ", "bad-grammar.exponent"),
    **dict.fromkeys("<>⟨⟩", "bad-grammar.angle"),
    "#": "bad-grammar.hash",
}
_WORD = re.compile(r"[^\W\d_]+")


def unknown(passage: Passage, token: Token, symbols: Word, variables: Collection[str]) -> NotationError:
    sign = token.value
    if sign in _HINTS and token.end - token.start == 1:
        return passage.error(Message.of(_HINTS[sign], sign=sign), token.start)
    if sign.upper() in variables and sign != "e":
        return passage.error(Message.of("bad-grammar.case", sign=sign, variable=sign.upper()), token.start)
    words = _WORD.finditer(passage.text, max(token.start - 40, 0), token.end + 40)
    word = next((found for found in words if found.start() <= token.start < found.end()), None)
    long = [name for name in variables if len(name) > 2][:200]
    if word and (near := get_close_matches(word[0], long, n=1, cutoff=0.7)) and near[0] not in word[0]:
        return passage.error(Message.of("bad-grammar.misspelled", word=word[0], variable=near[0]), word.start())
    if not symbols:
        return passage.error(Message.of("bad-grammar.sign", sign=ascii(sign)[1:-1]), token.start)
    return passage.error(unknown_symbol(sign, symbols), token.start)


def without_rules(
    passage: Passage, tokens: Sequence[Token], symbols: Word, heads: Collection[str]
) -> Iterator[Message]:
    """A note on the first use of each variable that no rule rewrites."""
    by_case = {name.lower(): name for name in (*heads, *symbols)}
    for token in tokens[:MOST_NOTES]:
        name = excerpt(token.value)
        if meant := by_case.get(token.value.lower()):
            note = Message.of("no-rule.case", variable=name, meant=meant)
        elif fold(name) in ("e", "ε", "empty", "null", "nil", "vacio", "vacia", "epsilon", "lambda"):
            note = Message.of("no-rule.epsilon", variable=name)
        else:
            note = Message.of("no-rule.plain", variable=name)
        yield passage.place(note, token.start)


def overlooked_start(grammar: Grammar) -> bool:
    """Whether the grammar has rules for S that its start never reaches."""
    usual = Variable("S")
    rights: dict[Variable, list[Variable]] = {}
    for left, right in grammar.rules:
        for head in left:
            if isinstance(head, Variable):
                rights.setdefault(head, []).extend(item for item in right if isinstance(item, Variable))
    if usual not in rights:
        return False
    pending = [grammar.start]
    while pending:
        pending += rights.pop(pending.pop(), ())
    return usual in rights
