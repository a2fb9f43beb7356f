"""Decides which left sides are one variable, and so how glued text is split.

`Expr` and `S1` may be one variable, and `CB` and `A0` several symbols. A left side is several if it can be split into
symbols and capital letters, and either begins with a terminal or has only variables that also stand on their own. Once
one left side is several, the grammar is not context-free, and so is every other left side that can be split.
"""

import re
from collections.abc import Iterator, Sequence

from grader.messages import Message
from grader.notation import limits
from grader.notation.grammar.layout import Layout
from grader.notation.grammar.names import BARE, BRACKETED, key_of, name_of
from grader.notation.grammar.scanner import Kind, Scanner, Token
from grader.notation.lexicon import ARROW, excerpt, is_empty_word
from grader.notation.parsed import ModelName
from grader.theory.words import Word

MAX_SHOWN = 8

_LANDMARK = re.compile(
    rf"""(?P<arrow>{ARROW.pattern})|(?P<stop>[,;\n])|(?<![\w'])'[^'\s]{{1,200}}'|"[^"\s]{{1,200}}"|⟨[^⟨⟩\n]{{1,200}}⟩"""
    r"|<\w[\w, '$#]{0,199}>|\[\w[\w, '$#]{0,199}\]|_\{[^{}\n]{1,60}\}"
)
_NUMBERED = re.compile(r"([^\W\d_])[0-9]+'*")
_HAS_NUMBER = re.compile(r"[^\W\d_](?:_\{?)?[0-9₀-₉]")
_LOWER_CASE_RUN = re.compile(r"[a-z]{2}")


def find_heads(
    layout: Layout, symbols: Word, closed: bool, models: Sequence[ModelName]
) -> tuple[Scanner, list[Message]]:
    text = layout.passage.text
    lefts = dict(reversed(list(_left_sides(text, symbols))))
    lefts = dict(sorted(lefts.items(), key=lambda item: item[1]))
    declared = [name for name in layout.variables if name not in symbols and name not in layout.terminals]
    limits.check(len(declared), limits.MAX_RULES, "rules")
    start = layout.start.spelling if layout.start else next(iter(lefts), "")
    given = {*declared, *[start] * bool(layout.start or _NUMBERED.fullmatch(start))}
    candidates = [left for left in lefts if _is_name(left, symbols, closed)]
    splitter = Scanner(symbols, closed, declared, numbered=closed)
    splits = {left: list(splitter.tokens(left)) for left in candidates if len(left) > 1 and left not in given}
    splits = {left: split for left, split in splits.items() if len(split) > 1 and not BRACKETED.fullmatch(left)}
    several: list[str] = []
    if splits:
        evidence = _Evidence(text, Scanner(symbols, closed, [*declared, *candidates]), lefts)
        splits = {left: split for left, split in splits.items() if evidence.can_split(left, split)}
        mixed = any(left not in candidates for left in lefts)
        several = _several(layout, lefts, splits, evidence, candidates, mixed, models)
    heads = [*declared, *(left for left in candidates if left not in several)]
    unrestricted = len(heads) - len(declared) < len(lefts)
    markers = _markers(text, lefts, heads, splitter) if unrestricted and closed else []
    apart, notes = _glued_subscripts(layout, heads, splitter, unrestricted)
    numbered = closed and any(_HAS_NUMBER.search(left) for left in (*declared, *lefts))
    words = [h for h in heads if h not in given and (h in splits or (h.isalpha() and name_of(h) == h != h[0].upper()))]
    for key, names in (
        ("assumed.one-variable", words),
        ("assumed.several-symbols", [left for left in several if _NUMBERED.fullmatch(left)]),
        ("assumed.markers", markers),
    ):
        if names:
            at = lefts[names[0]] if names[0] in lefts else text.index(names[0])
            notes.append(layout.passage.place(Message.of(key, names=names[:MAX_SHOWN]), at))
    return Scanner(symbols, closed, [*heads, *markers], apart, numbered), notes


def _left_sides(text: str, symbols: Word) -> Iterator[tuple[str, int]]:
    """What stands between each arrow and the line's start or the `,` or `;` before it, and where."""
    begin: int | None = 0
    first, arrows = True, 0
    for count, found in enumerate(_LANDMARK.finditer(text)):
        limits.check(count, limits.MAX_GRAMMAR_TOKENS, "tokens")
        if found["stop"] == "\n":
            begin, first = found.end(), True
        elif found["stop"] and found["stop"] not in symbols and not first:
            begin = found.end()
        elif found["arrow"] and begin is not None:
            limits.check(arrows := arrows + 1, limits.MAX_RULES, "rules")
            left = text[begin : found.start()]
            if left.strip():
                yield left.strip(), begin + len(left) - len(left.lstrip())
            begin, first = None, False


def _is_name(left: str, symbols: Word, closed: bool) -> bool:
    """Whether a left side may be one variable."""
    if left in symbols or is_empty_word(left) or left in "|'\"":
        return False
    return bool(BRACKETED.fullmatch(left) or BARE.fullmatch(left)) or (
        len(left) == 1 and (closed or not left.isdigit())
    )


class _Evidence:
    """What the rules show when every left side that may be one variable is read as one."""

    def __init__(self, text: str, scanner: Scanner, lefts: dict[str, int]) -> None:
        self.closed = scanner.closed
        places = set(lefts.values())
        self.variables: set[str] = set()
        self.used: set[str] = set()
        self.terminals: set[str] = set()
        previous = None
        for token in scanner.tokens(text + "\n"):
            if previous and previous.kind is Kind.VARIABLE:
                self.variables.add(key_of(previous.value))
                if token.kind is not Kind.ARROW and previous.start not in places:
                    self.used.add(key_of(previous.value))
            elif previous and previous.kind is Kind.OTHER:
                self.terminals.add(previous.value)
            previous = token

    def can_split(self, left: str, split: list[Token]) -> bool:
        """Whether the split is possible. With no alphabet, a letter is no terminal if it stands only inside a word."""
        unknown = [token.value for token in split if token.kind not in (Kind.VARIABLE, Kind.TERMINAL)]
        if unknown and self.closed:
            return False
        any_letter = any(token.kind is Kind.VARIABLE for token in split) and not _LOWER_CASE_RUN.search(left)
        return all(value in self.terminals or (any_letter and value.isalpha()) for value in unknown)

    def stand_alone(self, split: list[Token]) -> list[bool]:
        return [key_of(token.value) in self.variables for token in split if token.kind is Kind.VARIABLE]


def _several(
    layout: Layout,
    lefts: dict[str, int],
    splits: dict[str, list[Token]],
    evidence: _Evidence,
    candidates: list[str],
    mixed: bool,
    models: Sequence[ModelName],
) -> list[str]:
    """The left sides, among those that can be split, that are several symbols. `S1` is one variable if `S2` must be."""
    sure = [name_of(left) for left in candidates if left not in splits]
    stems = {found[1] for name in sure if (found := _NUMBERED.fullmatch(name))}
    splits = {left: split for left, split in splits.items() if not (_NUMBERED.fullmatch(left) and left[0] in stems)}
    doubtful = []
    for left, split in splits.items():
        alone = evidence.stand_alone(split)
        if _NUMBERED.fullmatch(left):
            if all(alone) and left in evidence.used and left[0] in sure:
                doubtful.append(left)
            else:
                mixed |= all(alone)
        elif split[0].kind is not Kind.VARIABLE or all(alone) or ("cfg" not in models and len(alone) > 1):
            mixed = True
    if mixed or (doubtful and "cfg" not in models):
        return list(splits)
    if doubtful and "grammar" in models:
        left = doubtful[0]
        message = Message.of("ambiguous.left-side", left=left, variable=left[0], rest=left[1:])
        raise layout.passage.error(message, lefts[left])
    return []


def _markers(text: str, lefts: dict[str, int], heads: list[str], splitter: Scanner) -> list[str]:
    """Signs outside the alphabet, such as `#` or `[`, that some rule writes and some left side takes away."""
    names = set(heads)
    several = [left for left in lefts if left not in names]
    limits.check(sum(map(len, several)), limits.MAX_GRAMMAR_TOKENS, "tokens")
    signs = (token.value for left in several for token in splitter.tokens(left) if token.kind is Kind.OTHER)
    signs = (sign for sign in dict.fromkeys(signs) if len(sign) == 1 and not sign.isalnum() and sign not in "'\",;_")
    written = {character for line in text.split("\n") for character in "".join(ARROW.split(line, maxsplit=1)[1:])}
    return [sign for sign in signs if sign in written and sign.isprintable() and sign not in names]


def _glued_subscripts(
    layout: Layout, heads: list[str], splitter: Scanner, unrestricted: bool
) -> tuple[set[str], list[Message]]:
    """The spellings that are no variable, with notes. `S1` is `S₁`, unless it splits and right sides have `S₁` too."""
    text, names = layout.passage.text, set(heads)
    apart: set[str] = set()
    notes: list[Message] = []
    for head in heads:
        glued = key_of(name_of(head))
        if glued in names or not head[0].isalpha() or not (unrestricted or head[0] in names):
            continue
        split = list(splitter.tokens(glued))
        if len(split) == 1 or (splitter.closed and any(token.kind is Kind.OTHER for token in split)):
            continue
        if len(notes) >= MAX_SHOWN:
            apart.add(glued)
        elif (at := text.find(glued)) >= 0:
            if re.search(rf"{re.escape(head)}(?![ \t]*(?:{ARROW.pattern}))", text):
                apart.add(glued)
                note = Message.of("assumed.not-subscript", glued=glued, variable=excerpt(head))
            else:
                note = Message.of("assumed.subscript", glued=glued, variable=excerpt(head))
            notes.append(layout.passage.place(note, at))
    return apart, notes
