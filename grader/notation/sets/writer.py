"""The canonical text of a set or a function, in English, with brackets wherever precedence could be doubted."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import TypeGuard

from grader.notation.lexicon import quote
from grader.notation.parsed import Context
from grader.notation.sets import phrases
from grader.notation.sets.names import CUSTOMARY
from grader.notation.sets.source import inferred
from grader.theory.sets import syntax as s
from grader.theory.sets.function import Case, WordFunction
from grader.theory.sets.language import SetLanguage
from grader.theory.sets.shapes import is_word
from grader.theory.words import Alphabet, Symbol

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SIGNS = {"!=": "≠", "<=": "≤", ">=": "≥", "in": "∈", "starts": "starts with", "ends": "ends with"}
_CONNECTIVES = {"and": "∧", "or": "∨", "not": "¬", "implies": "⇒", "iff": "⇔", "if": "|"}
_PARTS = {"starts": "prefix", "ends": "suffix", "contains": "substring"}
_LEVELS = {"+": 1, "-": 1, "∸": 1, "*": 2, "/": 2, "div": 2, "mod": 2, "^": 3, "!": 4}
_READS_OTHERWISE = re.compile(r"(?i)eps|lambda|sigma|bin|rev")


def write_set(value: SetLanguage, context: Context) -> str:
    declares = context.alphabet is None and value.alphabet != inferred([value.expression], context)
    writer = Writer([value.expression], value.alphabet if declares else context.alphabet, value.alphabet)
    return _declaration(value.alphabet) * declares + writer.language(value.expression)


def write_function(value: WordFunction, context: Context) -> str:
    inputs = [node for case in value.cases for node in (case.pattern, case.condition)]
    declares = context.alphabet is None and value.alphabet != inferred(
        inputs, context, without=context.conventions.blank
    )
    nodes = [*inputs, *(case.output for case in value.cases)]
    writer = Writer(nodes, value.alphabet if declares else context.alphabet, (*value.symbols, *context.symbols))
    return _declaration(value.alphabet) * declares + "\n".join(map(writer.case, value.cases))


def _declaration(alphabet: Alphabet) -> str:
    return f"Σ = {{{', '.join(symbol if symbol.isalnum() else quote(symbol) for symbol in alphabet)}}}\n"


def _name(variable: s.Variable) -> str:
    return variable.name.translate(_LOWERED)


class Writer:
    def __init__(self, nodes: Sequence[s.Node], alphabet: Alphabet | None, symbols: Iterable[Symbol]) -> None:
        self.alphabet = alphabet or ()
        self.stems = {node.name[0] for root in nodes for node in root.walk() if isinstance(node, s.Variable)}
        self.glues = all(len(symbol) == 1 for symbol in symbols)

    def case(self, case: Case) -> str:
        ending = (
            " otherwise"
            if case.otherwise
            else f" {self._word('if')} {self.condition(case.condition)}" * (case.condition != s.TRUE)
        )
        return f"{self.expression(case.pattern)} -> {self.expression(case.output)}{ending}"

    def language(self, node: s.Expression) -> str:
        """The text of a set, with braces around a fixed word."""
        return f"{{{self.expression(node)}}}" if is_word(node) and not node.free else self.expression(node)

    def expression(self, node: s.Expression) -> str:
        match node:
            case s.Concat(parts) if parts:
                runs = groupby(parts, key=lambda part: isinstance(part, s.Letter))
                return " ".join(
                    self._letters(run) if plain else " ".join(map(self._factor, run)) for plain, run in runs
                )
            case s.Union(parts) if parts and not _is_listed(node):
                return " ∪ ".join(map(self._operand, parts))
            case s.Intersection(left, right) | s.Minus(left, right):
                return f"{self._operand(left)} {'−' if isinstance(node, s.Minus) else '∩'} {self._operand(right)}"
        return self._factor(node)

    def _operand(self, node: s.Expression) -> str:
        return self.language(node) if is_word(node) or isinstance(node, s.Concat) else self._factor(node)

    def _factor(self, node: s.Expression) -> str:
        match node:
            case s.Repeat(inner, times):
                return f"{self._base(inner)}^{self._exponent(times)}"
            case s.Reverse(inner) if "R" in self.stems:
                return f"rev({self.expression(inner)})"
            case s.Reverse(inner):
                return f"{self._base(inner)}^R"
            case s.Star(inner):
                return self._base(inner) + ("^*" if any(symbol[0] == "*" for symbol in self.alphabet) else "*")
            case s.Plus(inner):
                return f"{self._base(inner)}^+"
            case s.Complement(inner):
                return "complement" + self._bracketed(self.language(inner))
        return self._base(node)

    def _base(self, node: s.Expression) -> str:
        match node:
            case s.Letter():
                return self._letters([node])
            case s.WordVar():
                return _name(node)
            case s.AnySymbol():
                return "Σ"
            case s.Concat(()):
                return next(name for name in ("ε", "λ", "''") if name not in self.alphabet)
            case s.Union(()):
                return "∅" if "∅" not in self.alphabet else "{}"
            case s.Union(parts) if _is_listed(node):
                return f"{{{', '.join(map(self.expression, parts))}}}"
            case s.Numeral(number):
                return f"bin({self.term(number)})"
            case s.At(word, position, from_end):
                return f"{self._base(word)}[{'-' + self._tight(position, 4) if from_end else self.term(position)}]"
            case s.Builder():
                return self._builder(node)
        return self._bracketed(self.expression(node))

    def _bracketed(self, text: str) -> str:
        return f"⟦{text}⟧" if any(symbol[0] in "()" for symbol in self.alphabet) else f"({text})"

    def _letters(self, letters: Iterable[s.Expression]) -> str:
        symbols = [letter.symbol for letter in letters if isinstance(letter, s.Letter)]
        shown = [symbol if self._is_bare(symbol) else quote(symbol) for symbol in symbols]
        glued = "".join(shown)
        new = set(symbols).difference(self.alphabet or symbols)
        misread = phrases.KEYWORD.search(glued) or _READS_OTHERWISE.search(glued) or len(new) > 2
        return glued if self.glues and shown == symbols and not misread and "#" not in glued else " ".join(shown)

    def _is_bare(self, symbol: Symbol) -> bool:
        if symbol in ("y", "o", "Y", "O") or phrases.KEYWORD.search(symbol):
            return False
        if symbol in self.alphabet:
            return symbol == "#" or (symbol.isalnum() and symbol not in self.stems)
        bare = "[A-QSU-Z01#]" if self.alphabet else "[A-Za-z0-9#]"
        return bool(re.fullmatch(bare, symbol)) and symbol not in self.stems and symbol not in CUSTOMARY + "rst"

    def _exponent(self, times: s.Term) -> str:
        text = self.term(times)
        bare = re.fullmatch("[0-9abd-qs-z]", text) or (
            text.isdigit() and not any(c[0].isdigit() for c in self.alphabet)
        )
        return text if bare else f"({text})"

    def _builder(self, node: s.Builder) -> str:
        head = self.expression(node.head)
        goals = list(node.condition.parts) if _is_and(node.condition) else [node.condition]
        match goals:
            case [s.Relation("in", s.WordVar() as word, within), *rest] if word == node.head and rest:
                head, goals = f"{head} ∈ {self.language(within)}", rest
        return f"{{ {head} | {self.condition(s.all_of(goals))} }}" if goals else f"{{ {head} }}"

    def term(self, node: s.Term) -> str:
        match node:
            case s.Number(value):
                return str(value)
            case s.NumberVar():
                return _name(node)
            case s.Length(word):
                return f"|{self.expression(word)}|"
            case s.Binary(word):
                return f"bin({self.expression(word)})"
            case s.Count(needle, word):
                text = self.expression(needle)
                return f"#{text if text.isalnum() and len(text) < 40 else f'_{{{text}}}'}({self.expression(word)})"
        return self._operation(node)

    def _operation(self, node: s.Operation) -> str:
        level, (first, *rest) = _LEVELS.get(node.operator), node.operands
        if level is None:
            return f"{node.operator}({', '.join(map(self.term, node.operands))})"
        if not rest:
            return f"{self._tight(first, 5)}!"
        if node.operator == "^":
            return f"{self._tight(first, 5)}^{self._tight(rest[0], 5)}"
        if node.operator == "*" and isinstance(first, s.Number) and isinstance(rest[0], s.NumberVar):
            return f"{first.value}{_name(rest[0])}"
        return f"{self._tight(first, level)} {node.operator} {self._tight(rest[0], max(level + 1, 3 * (level > 1)))}"

    def _tight(self, node: s.Term, level: int) -> str:
        """The text of a term, in brackets unless it binds at least this tightly. A remainder always has them."""
        loose = isinstance(node, s.Operation) and (_LEVELS.get(node.operator, 5) < level or node.operator == "mod")
        return f"({self.term(node)})" if loose else self.term(node)

    def condition(self, node: s.Condition) -> str:
        match node:
            case s.Compare(operator, left, right):
                return f"{self.term(left)} {_SIGNS.get(operator, operator)} {self._tight(right, 0)}"
            case s.Property(name, number):
                return f"{name}({self.term(number)})"
            case s.Relation(kind, word, other):
                shown = self.language(other) if kind == "in" else self.expression(other)
                first = other.parts[0] if isinstance(other, s.Concat) and other.parts else None
                if kind in _PARTS and " " in shown and isinstance(first, s.Letter):
                    shown = self._bracketed(shown)
                return f"{self.expression(word)} {_SIGNS.get(kind, kind)} {shown}"
            case s.Not(inner):
                return f"{self._word('not')} " + self._bracketed(self.condition(inner))
            case s.Connective("implies", (premise, claim)) if {"if", "then"}.isdisjoint(self.alphabet):
                return f"if {self._part(premise)} then {self._part(claim)}"
            case s.Connective(kind, parts):
                return f" {self._word(kind)} ".join(map(self._part, parts))
        return self._quantified(node)

    def _word(self, word: str) -> str:
        return _CONNECTIVES[word] if word in self.alphabet or word == "implies" else word

    def _part(self, node: s.Condition) -> str:
        return (
            self._bracketed(self.condition(node))
            if isinstance(node, s.Connective | s.Quantified)
            else self.condition(node)
        )

    def _quantified(self, node: s.Quantified) -> str:
        match node:
            case s.Quantified(True, (part,), s.Connective("implies", (s.Relation(kind, whole, other), claim))):
                if other == part and kind in _PARTS and part.name not in whole.free and isinstance(whole, s.WordVar):
                    return f"for every {_PARTS[kind]} {_name(part)} of {_name(whole)}: {self.condition(claim)}"
        return f"{'∀' if node.universal else '∃'}{', '.join(map(_name, node.bound))}: {self.condition(node.body)}"


def _is_listed(node: s.Union) -> bool:
    return not node.free and all(map(is_word, node.parts))


def _is_and(node: s.Condition) -> TypeGuard[s.Connective]:
    return isinstance(node, s.Connective) and node.kind == "and"
