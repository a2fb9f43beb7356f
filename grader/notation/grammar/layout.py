"""Takes away all that surrounds the rules of a grammar: titles, numbering, and `G = (V, Σ, R, S)` with its parts."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.messages import Message
from grader.notation import limits
from grader.notation.lexicon import ARROW, HEADERS, Line, excerpt, fold, lines, plain_name, unquote
from grader.notation.numbering import unnumbered
from grader.notation.passage import MAX_TITLES, TITLE_WORDS, Passage, is_title, title_note, without_dollars
from grader.theory.words import Alphabet, Word

MAX_DECLARATIONS = 100

_KINDS = {
    **{word: kind for word, kind in HEADERS.items() if kind in ("start", "alphabet", "variables")},
    **dict.fromkeys(("v", "n", "nt", "vn", "σn"), "variables"),
    **dict.fromkeys(("t", "vt", "σt"), "alphabet"),
    **dict.fromkeys(("p", "r", "g", "rules", "productions", "reglas", "producciones", *TITLE_WORDS), "rules"),
}

_DECLARATION = re.compile(r"([^\W\d][\w\u0300-\u036f{} -]{0,30}?(?:(?<! )')?)[ \t]*+(?::=|:(?![:=])|=(?![=>⇒]))[ \t]*+")
_BETWEEN = re.compile(r"(?:[\s,;.]|(?:where|with|and|donde|con|y)\b:?)*+")
_START_AFTER_RULE = re.compile(r"[,;] ?(?=(?i:start|initial|inicial|axioma?)[\w ]{0,12}[:=])")
_SPACE = re.compile(r"\s*+")
_START = re.compile(r"\{?[ \t]*+(<[^<>\n]+>|⟨[^⟨⟩\n]+⟩|\[[^\[\]\n]+\]|(?:_\{[^{}\n]*\}|[^\s,;.{}])++)[ \t]*+\}?")
_ITEM = re.compile(r"""'[^'\s]+'|"[^"\s]+"|<\w[^<>]{0,200}>|⟨[^⟨⟩]{1,200}⟩|\[\w[^\[\]]{0,200}\]|(?:_\{\w*\}|[^\s,])+""")
_PUNCTUATION = re.compile(r"""(?<![\w'])'[^'\s]'|[{},)⟩>]""")
_IN_A_TITLE = re.compile(r"^[^{]*(?:\||ε|λ)|^(?=.*(?i:start|initial|inicial|axiom)).*\b[A-RT-Z]\b")
"""Alternatives, or a start other than S: the line may be a rule that has lost its arrow, or a declaration."""
_LAST_NUMBER = re.compile(r"(?<=\s)\([0-9]{1,4}\)$")
_ALIGNMENT = re.compile(rf"&(?=\s*+(?:{ARROW.pattern}))|^[ \t]*+&[ \t&]*+(?=\|)|(?:(?<=→)|(?<=→ ))&", re.MULTILINE)


class Start(NamedTuple):
    spelling: str
    line: int
    column: int


@dataclass
class Layout:
    passage: Passage
    """Once laid out, blank but for the rules."""
    start: Start | None = None
    variables: list[str] = field(default_factory=list)
    terminals: list[str] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)


def lay_out(text: str, alphabet: Alphabet | None) -> Layout:
    symbols = alphabet or ()
    if _has_dollar_marker(text):
        found = lines(text, (*symbols, "$"))
    else:
        found = lines(without_dollars(text, alphabet), symbols)
    limits.check(len(found), 2 * limits.MAX_RULES, "lines")
    if symbols and "(" not in symbols:
        found = [
            Line(number, _LAST_NUMBER.sub("", row)) if row.endswith(")") else Line(number, row) for number, row in found
        ]
    layout = Layout(Passage.of(unnumbered(found, symbols, ARROW.search)))
    rules = _Declarations(layout, symbols).without_them()
    if "&" in rules and "&" not in symbols:
        rules = _ALIGNMENT.sub(lambda m: " " * len(m[0]), rules)
    rows = _without_titles(Passage(rules, layout.passage.numbers).lines, layout, symbols)
    layout.passage = Passage.of(rows)
    return layout


def _has_dollar_marker(text: str) -> bool:
    """Whether `$` is part of the grammar, as in `S -> $A` and then `$A -> A$`. In `$S -> A$` it is LaTeX's."""
    if "$" not in text:
        return False
    sides = [ARROW.split(line, maxsplit=1) for line in text.split("\n", limits.MAX_LINES) if "$" in line]
    rules = [(left, right[0]) for left, *right in sides if right]
    return bool(rules) and "$" not in rules[0][0] and any("$" in left for left, _ in rules)


class _Declarations:
    """Finds declarations. They begin a line, follow another, or follow the last rule of a line and a comma."""

    def __init__(self, layout: Layout, symbols: Word) -> None:
        self.layout = layout
        self.symbols = symbols
        self.text = layout.passage.text
        self.spans: list[tuple[int, int]] = []
        self.tuple_start: Start | None = None

    def without_them(self) -> str:
        at = 0
        while at < len(self.text) and len(self.spans) < MAX_DECLARATIONS:
            begin = self._skip(_SPACE, at)
            end = self._declaration(begin)
            if end is None and (after := _START_AFTER_RULE.search(self.text, begin, self._line_end(begin))):
                end = None if after[0][0] in self.symbols else self._declaration(after.end())
            at = end if end is not None else self._line_end(begin) + 1
        self.layout.start = self.layout.start or self.tuple_start
        text = self.text
        for begin, end in self.spans:
            blank = "\n".join(" " * len(row) for row in text[begin:end].split("\n"))
            text = text[:begin] + blank + text[end:]
        return text

    def _declaration(self, begin: int) -> int | None:
        """Where the declaration at a place ends, if there is one."""
        found = _DECLARATION.match(self.text, begin)
        if not found or (found[0][-1] != " " and found[0][-1] in self.symbols and len(found[1]) < 4):
            return None
        word = fold(plain_name(found[1]))
        kind = _KINDS.get(word) or _KINDS.get(word.rstrip("0123456789' "))
        at = found.end()
        if kind == "rules":
            if self.text.startswith(("(", "⟨", "<"), at) and (end := self._tuple(at)):
                return self._blank(begin, self._skip(_BETWEEN, end))
            return self._rules(begin, at)
        if kind == "start" and word in _KINDS:
            end = self._start(at, found[1])
        elif kind in ("variables", "alphabet") and (len(word) > 3 or word == "σ" or self.text.startswith("{", at)):
            end = self._set(at, self.layout.variables if kind == "variables" else self.layout.terminals)
        else:
            return None
        return end and self._blank(begin, self._skip(_BETWEEN, end))

    def _start(self, at: int, word: str) -> int | None:
        found = _START.match(self.text, at)
        if not found or self.text[found.end() : found.end() + 1] not in ("", "\n", ",", ";", "."):
            if len(word) == 1:
                return None
            raise self.layout.passage.error(Message.of("bad-grammar.start"), min(at, self._line_end(at - 1)))
        if self.layout.start and plain_name(self.layout.start.spelling) != plain_name(found[1]):
            message = Message.of(
                "bad-grammar.two-starts", first=excerpt(self.layout.start.spelling), second=excerpt(found[1])
            )
            raise self.layout.passage.error(message, at)
        self.layout.start = Start(found[1], *self.layout.passage.locate(found.start(1)))
        return found.end()

    def _set(self, at: int, items: list[str]) -> int | None:
        end = self._closing(at) if self.text.startswith("{", at) else self._line_end(at)
        if ARROW.search(self.text, at, end):
            return None
        items += _items(self.text[at:end])
        return end

    def _rules(self, begin: int, at: int) -> int | None:
        """Blanks `P = {` and its closing brace, or a bare `Rules:`."""
        brace = self._skip(_SPACE, at)
        if self.text.startswith("{", brace) and (end := self._closing(brace)) and ARROW.search(self.text, brace, end):
            self._blank(end - 1, self._skip(_BETWEEN, end))
            return self._blank(begin, brace + 1)
        rest = self.text[at : self._line_end(at)]
        return self._blank(begin, at) if not rest or ARROW.search(rest) else None

    def _tuple(self, opening: int) -> int | None:
        """Reads `(V, Σ, R, S)`. The start is third or fourth, and the variables are the set that holds it."""
        parts: list[tuple[str, int]] = []
        at = opening + 1
        while len(parts) < 4:
            begin = at = self._skip(_SPACE, at)
            if self.text.startswith("{", at):
                at = self._closing(at)
            elif name := _START.match(self.text, at, at + limits.MAX_NAME):
                at = name.start(1) + len(name[1].rstrip(")⟩>") if name[1][0] not in "<⟨" else name[1])
            found = _PUNCTUATION.search(self.text, at)
            if not found or (found[0] == ",") != (len(parts) < 3):
                return None
            parts.append((self.text[begin : found.start()].rstrip(), begin))
            at = found.end()
        third, fourth = (text in ("P", "R", "δ") or bool(ARROW.search(text)) for text, _ in parts[2:])
        rules, start = (parts[3], parts[2]) if fourth and not third else (parts[2], parts[3])
        self.tuple_start = Start(start[0], *self.layout.passage.locate(start[1]))
        for text, _ in parts[:2]:
            items = _items(text) if text.startswith("{") else []
            (self.layout.variables if start[0] in items else self.layout.terminals).extend(items)
        if not rules[0].startswith("{"):
            return at
        self._blank(rules[1] + len(rules[0]) - 1, self._skip(_BETWEEN, at))
        return rules[1] + 1

    def _closing(self, brace: int) -> int:
        """The index just past the brace that closes this one."""
        level = 0
        for count, found in enumerate(_PUNCTUATION.finditer(self.text, brace)):
            level += (found[0] == "{") - (found[0] == "}")
            if not level:
                return found.end()
            limits.check(count, limits.MAX_GRAMMAR_SYMBOLS, "letters")
        raise self.layout.passage.error(Message.of("bad-grammar.unclosed"), brace)

    def _blank(self, begin: int, end: int) -> int:
        self.spans.append((begin, end))
        return end

    def _skip(self, pattern: re.Pattern[str], at: int) -> int:
        found = pattern.match(self.text, at)
        return found.end() if found else at

    def _line_end(self, at: int) -> int:
        end = self.text.find("\n", at)
        return end if end >= 0 else len(self.text)


def _items(text: str) -> list[str]:
    limits.check(len(text), limits.MAX_GRAMMAR_SYMBOLS, "letters")
    inner = text[1:-1] if text.startswith("{") and text.endswith("}") else text
    return [unquote(item) or item for item in _ITEM.findall(inner)]


def _without_titles(rows: list[Line], layout: Layout, symbols: Word) -> list[Line]:
    """The rows without titles. A line that begins with a variable of the rules is a rule that has lost its arrow."""
    rows = [row for row in rows if row.text.strip()]
    for _ in range(min(MAX_TITLES, len(rows) - 1)):
        title, rest = rows[0], rows[1:]
        if not is_title(title.text, symbols) or _is_used(title.text.split()[0], rest):
            break
        layout.notes.append(title_note(title, doubtful=_IN_A_TITLE.search(title.text) is not None))
        rows = rest
    return rows


def _is_used(word: str, rows: list[Line]) -> bool:
    return word.isalpha() and len(word) > 2 and any(word in row.text and ARROW.search(row.text) for row in rows)
