"""What the author of a grammar probably meant by a sign that is no symbol, or by a variable that has no rule."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from difflib import get_close_matches

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.grammar.names import key_of, name_of
from grader.notation.grammar.rules import Production, Side
from grader.notation.grammar.scanner import Kind, Token
from grader.notation.lexicon import excerpt, fold
from grader.notation.passage import Passage
from grader.notation.symbols import EMPTY_NAMES, LIKE_EPSILON, is_word, stray_word, unknown_symbol
from grader.theory.grammar import Grammar, Variable
from grader.theory.graphs import reachable
from grader.theory.words import Word

MAX_NOTES = 8

_HINTS = {
    **dict.fromkeys("*∗⋆+⁺(){}[]", "bad-grammar.operator"),
    **dict.fromkeys(",;/∪\\", "bad-grammar.bar-sign"),
    **dict.fromkeys("'\"", "bad-grammar.quote"),
    **dict.fromkeys("^ⁿᵐᵏⁱʲ", "bad-grammar.exponent"),
    **dict.fromkeys("<>⟨⟩", "bad-grammar.angle"),
    "#": "bad-grammar.hash",
}
_EBNF = frozenset("()[]{}*+?")
_EMPTY_NAMES = ("e", "ε", "λ", "eps", "epsilon", "lambda", *EMPTY_NAMES)
_NUMBERED = re.compile(r"([^\W\d_])([0-9]+)")
_PAIR = re.compile(r"[A-Z]_?(?:[a-z][0-9]*,?[a-z][0-9]*|[0-9],?[0-9])")
"""Sipser's variable for a pair of states."""
_WORD = re.compile(r"[^\W\d_]+")


def unknown(passage: Passage, token: Token, symbols: Word, variables: Collection[str]) -> NotationError:
    sign = token.value
    if symbols and sign in "-.…" and (stray := stray_word(passage.text, token.start, symbols)):
        return passage.error(stray, token.start)
    if sign == "^" and symbols and passage.text[: token.start].rstrip()[-1:] in ("|", ">", "→"):
        return passage.error(Message.of("unknown-symbol.epsilon", symbol=sign, alphabet=symbols), token.start)
    if sign in _HINTS and token.end - token.start == 1:
        return passage.error(Message.of(_HINTS[sign], sign=sign), token.start)
    if sign in ("$", "@") and symbols:
        return passage.error(Message.of("unknown-symbol.epsilon", symbol=sign, alphabet=symbols), token.start)
    if sign.upper() in variables and sign != "e":
        return passage.error(Message.of("bad-grammar.case", sign=sign, variable=sign.upper()), token.start)
    words = _WORD.finditer(passage.text, max(token.start - 40, 0), token.end + 40)
    word = next((found for found in words if found.start() <= token.start < found.end()), None)
    long = [name for name in variables if len(name) > 2][:200]
    if word and (near := get_close_matches(word[0], long, n=1, cutoff=0.7)) and near[0] not in word[0]:
        return passage.error(Message.of("bad-grammar.misspelled", word=word[0], variable=near[0]), word.start())
    if not symbols:
        return passage.error(Message.of("bad-grammar.sign", sign=ascii(sign)[1:-1]), token.start)
    return passage.error(stray_word(passage.text, token.start, symbols) or unknown_symbol(sign, symbols), token.start)


def without_rules(
    passage: Passage, tokens: Sequence[Token], symbols: Word, heads: Collection[str], declared: Collection[str]
) -> Iterator[Message]:
    """A note on the first use of each variable that no rule rewrites.

    One that is declared is meant, and so is a triple such as `[pXq]`: most of those that a PDA gives have no rule.
    """
    by_case = {name.lower(): name for name in (*heads, *symbols)}
    keys = {key_of(name_of(spelling)) for spelling in declared}
    notes = []
    for token in tokens:
        name = excerpt(token.value)
        is_triple = passage.text[token.start] == "[" or token.value.count(",") == 2
        if key_of(token.value) in keys or is_triple or _PAIR.fullmatch(token.value):
            note = Message.of("no-rule.declared", variable=name)
        elif token.value in LIKE_EPSILON or fold(name) in _EMPTY_NAMES:
            note = Message.of("no-rule.epsilon", variable=name)
        elif meant := by_case.get(token.value.lower()):
            note = Message.of("no-rule.case", variable=name, meant=meant)
        else:
            note = Message.of("no-rule.plain", variable=name)
        notes.append((note, token.start))
    notes.sort(key=lambda placed: placed[0].key == "no-rule.declared")
    return (passage.place(*placed) for placed in notes[:MAX_NOTES])


def operators_or_terminals(passage: Passage, found: Sequence[Production]) -> Iterator[Message]:
    """A question on each bare bracket or star of the alphabet that may be meant as in EBNF.

    So it is if the author quotes other terminals, or if a pair of brackets has a bar between alternatives inside it.
    """
    terminals = [t for rule in found for side in rule.rights for t in side.tokens if t.kind is not Kind.VARIABLE]
    bare = [token for token in terminals if token.value in _EBNF and token.end - token.start == 1]
    quoted = {t.value for t in terminals if passage.text[t.start] in "'\"" and t.end - t.start > 2} - set("|,;.")
    doubts = bare if quoted else [token for rule in found for token in _around_bars(rule)] if bare else []
    for token in doubts:
        yield passage.place(Message.of("ambiguous.ebnf", sign=token.value), token.start)


def _around_bars(rule: Production) -> Iterator[Token]:
    """Opening brackets that a later alternative closes, with something on both sides of the bar."""
    opened: list[tuple[Token, Side]] = []
    for side in rule.rights:
        for token in side.tokens:
            if token.kind is not Kind.TERMINAL:
                continue
            if token.value in ("(", "[", "{") and token is not side.tokens[-1]:
                opened.append((token, side))
            elif token.value in (")", "]", "}") and token is not side.tokens[0] and opened:
                opening, earlier = opened.pop()
                if earlier is not side:
                    yield opening


def stops_or_terminals(passage: Passage, found: Sequence[Production]) -> Iterator[Message]:
    """A question on each `,`, `;` or `.` of the alphabet that ends a rule and may only part it from the next.

    Statements often end in `;`, so that sign and `.` are in doubt only if every rule but perhaps the last ends so.
    """
    lasts = [rule.rights[-1].tokens for rule in found[:-1]]
    ends = [tokens[-1] for tokens in lasts if len(tokens) > 1 and tokens[-1].end - tokens[-1].start == 1]
    alike = len(ends) == len(lasts) and len({token.value for token in ends}) == 1
    for token in ends:
        if token.kind is Kind.TERMINAL and (token.value == "," or (alike and token.value in (";", "."))):
            yield passage.place(Message.of("ambiguous.stop", sign=token.value), token.start)


def glued_numbers(passage: Passage, found: Sequence[Production], symbols: Word) -> Iterator[Message]:
    """A question on each `S1` among terminals that may as well be S and 1, since S and S1 both have rules.

    In the rules of S1 and S2 themselves, as in `S1 -> 0S11`, it is plainly the variable.
    """
    heads = {rule.left.tokens[0].value for rule in found if len(rule.left.tokens) == 1}
    for rule in found:
        head = rule.left.tokens[0].value
        for side in rule.rights:
            for before, token, after in zip((None, *side.tokens), side.tokens, (*side.tokens[1:], None), strict=False):
                parts = token.kind is Kind.VARIABLE and _NUMBERED.fullmatch(passage.text, token.start, token.end)
                if not parts or parts[1] not in heads or not is_word(parts[2], symbols):
                    continue
                glued = (before and before.kind is Kind.TERMINAL and before.end == token.start) or (
                    after and after.kind is Kind.TERMINAL and after.start == token.end
                )
                if glued and not (_NUMBERED.fullmatch(head) and head[0] == parts[1]):
                    message = Message.of("ambiguous.left-side", left=parts[0], variable=parts[1], rest=parts[2])
                    yield passage.place(message, token.start)


def overlooked_start(grammar: Grammar) -> Variable | None:
    """A variable that is more likely meant as the start, if the first rule's never reaches it.

    That is S, or else a variable that reaches the first rule's. If S comes first, only `S0` and its like count.
    """
    rights: dict[Variable, list[Variable]] = defaultdict(list)
    for left, right in grammar.rules:
        for head in left:
            if isinstance(head, Variable):
                rights[head].extend(item for item in right if isinstance(item, Variable))
    usual = Variable("S")
    if grammar.start == usual and not any(map(_is_named_as_a_start, rights.keys() - {usual})):
        return None
    reached = reachable(rights, [grammar.start])
    if usual in rights and usual not in reached:
        return usual
    others = [head for head in rights if head not in reached]
    named = [head for head in others if _is_named_as_a_start(head)]
    candidates = named if grammar.start == usual else [*named, *reversed(others)]
    return next((head for head in candidates[:20] if grammar.start in reachable(rights, [head])), None)


def _is_named_as_a_start(variable: Variable) -> bool:
    return fold(variable.name) in ("s0", "s'", "start", "inicio", "axioma")
