"""The canonical text of a grammar."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import groupby

from grader.notation import limits
from grader.notation.grammar.names import key_of, tidy
from grader.notation.lexicon import EMPTY_SETS, is_empty_word, repair
from grader.notation.symbols import empty_words, in_quotes
from grader.theory.grammar import Form, Grammar, Rule, Variable
from grader.theory.words import Alphabet, Symbol

_LETTER = re.compile(r"[A-Z]'{0,9}")
_SUBSCRIPTED = re.compile(r"([A-Z])(?:([0-9]{1,9})|_([a-zA-Z]))('{0,9})")
_PLAIN = re.compile(r"\w[\w, '$#]*")
_SAFE_SIGNS = frozenset("+*()#@%")


@dataclass(frozen=True)
class Style:
    """How one grammar's symbols and variables are written."""

    spellings: dict[Variable | Symbol, str]
    space: str
    empty: str
    alphabet: Alphabet

    def form(self, form: Form) -> str:
        return self.space.join(self.spellings[item] for item in form) or self.empty

    def left(self, form: Form) -> str:
        """The text of a left side. Signs have quotes, since one at a line's start could be taken for a bullet."""
        return " ".join(
            in_quotes(item, self.alphabet) if isinstance(item, str) and not item.isalnum() else self.form((item,))
            for item in form
        )

    def rule(self, rule: Rule) -> str:
        return f"{self.left(rule.left)} -> {self.form(rule.right)}"


def write_grammar(grammar: Grammar, alphabet: Alphabet | None) -> str:
    """A text that reads back to an equal grammar, with its rules in the same order.

    The catch: a name that no text gives is written as the nearest that one does, so `S_1` reads back as `S1`.
    """
    style = style_of(grammar, alphabet)
    start = style.form((grammar.start,))
    bar = " | " if not any("|" in symbol for symbol in style.alphabet) else None
    rows = []
    if not any(rule.left == (grammar.start,) for rule in grammar.rules):
        rows.append(f"{start} -> {next(sign for sign in EMPTY_SETS if sign not in style.alphabet)}")
    elif grammar.rules[0].left != (grammar.start,):
        rows.append(f"start: {start}")
    for left, rules in groupby(grammar.rules, lambda rule: rule.left):
        head = f"{style.left(left)} -> "
        rows.append(head + (bar or f"\n{head}").join(style.form(rule.right) for rule in rules))
    return "\n".join(rows)


def style_of(grammar: Grammar, alphabet: Alphabet | None) -> Style:
    items = (item for rule in grammar.rules for item in rule.left + rule.right)
    terminals = tuple(dict.fromkeys(item for item in items if isinstance(item, str)))
    known = alphabet or ()
    ruled = {rule.left[0] for rule in grammar.rules if len(rule.left) == 1}
    has_digits = any(symbol[0].isdigit() for symbol in known)
    spellings: dict[Variable | Symbol, str] = {symbol: _terminal(symbol, alphabet) for symbol in terminals}
    for variable, name in zip(grammar.variables, _writable_names(grammar.variables), strict=True):
        spellings[variable] = _variable(name, known, marked=has_digits or variable not in ruled or alphabet is None)
    could_spell = alphabet is None and any(set(word.lower()) <= set(terminals) for word in ("eps", "lambda", "épsilon"))
    is_glued = all(len(text) == 1 for text in (*spellings.values(), *known)) and grammar.is_context_free
    capitals = "".join(spellings.values()).lower()
    is_glued &= not could_spell and not any(set(word) <= set(capitals) for word in ("eps", "lambda"))
    return Style(spellings, "" if is_glued else " ", next(iter(empty_words(known)), '""'), known)


def _terminal(symbol: Symbol, alphabet: Alphabet | None) -> str:
    if symbol in _SAFE_SIGNS:
        return symbol
    is_special = (
        is_empty_word(symbol) or symbol in EMPTY_SETS or not all(c.isalpha() or c in "0123456789" for c in symbol)
    )
    if is_special or (alphabet is None and (len(symbol) > 1 or symbol.isupper())):
        return in_quotes(symbol, alphabet or ())
    return symbol


def _writable_names(variables: Collection[Variable]) -> Iterator[str]:
    """Names that read back as themselves, and that no two variables share."""
    taken = set()
    for variable in variables:
        name = tidy(tidy(repair(variable.name))[: limits.MAX_NAME]) or "X"
        candidates = (name if not count else f"{name[:100].strip()} {count + 1}" for count in range(len(variables)))
        name = next(candidate for candidate in candidates if key_of(candidate) not in taken)
        taken.add(key_of(name))
        yield name


def _variable(name: str, alphabet: Alphabet, *, marked: bool) -> str:
    """A variable's text, which is bare where that has one reading. If `marked`, a subscript needs its underscore."""
    signs = set("".join(alphabet))
    if name[0] not in signs and ("'" not in name or "'" not in signs):
        if _LETTER.fullmatch(name):
            return name
        if (found := _SUBSCRIPTED.fullmatch(name)) and "_" not in signs:
            letter, digits, _, primes = found.groups()
            return f"{letter}_{digits}{primes}" if digits and marked else name
    return f"<{name}>" if _PLAIN.fullmatch(name) and "<" not in signs else f"⟨{name}⟩"


def show_rule(rule: Rule, grammar: Grammar, alphabet: Alphabet | None = None) -> str:
    """One rule, spelled as in the grammar's text. Without an alphabet, the grammar's terminals stand for it."""
    items = (item for left, right in (*grammar.rules, rule) for item in left + right)
    terminals = tuple(dict.fromkeys(item for item in items if isinstance(item, str)))
    return style_of(Grammar(grammar.start, (*grammar.rules, rule)), alphabet or terminals).rule(rule)
