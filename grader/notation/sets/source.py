"""What sets and functions share around their parsers: the text as pasted and the alphabet."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.lexicon import Line, header, lines, split_glued
from grader.notation.parsed import Context
from grader.notation.passage import MAX_TITLES, Passage, is_title, title_note
from grader.notation.paste_cleanup import with_differences
from grader.notation.sets import phrases
from grader.notation.sets.scanner import Scanner
from grader.theory.sets import syntax as s
from grader.theory.sets.plan import TooIntricate, Unbounded
from grader.theory.words import Alphabet

_COMMANDS = {
    "≡": "equiv",
    "mod": "bmod mod",
    "∖": "setminus backslash smallsetminus",
    "¬": "overline bar complement",
    "≥": "geqslant",
    "≤": "leqslant",
    "<": "lt",
    ">": "gt",
    "⇒": "implies",
    "⇔": "iff Leftrightarrow leftrightarrow",
    "×": "times",
    ":": "colon",
    "|": "lvert rvert",
    "∤": "nmid",
    "…": "dots ldots cdots",
    "⌊": "lfloor",
    "⌋": "rfloor",
    "⌈": "lceil",
    "⌉": "rceil",
    "∸": "dotminus",
    "max": "max",
    "min": "min",
    "α": "alpha",
    "β": "beta",
    "γ": "gamma",
    "ω": "omega",
    "l": "ell",
    " ": "middle bigm",
}
_MEANINGS = {name: meaning for meaning, names in _COMMANDS.items() for name in names.split()}
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_FONT = re.compile(r"(\\(?:math(?:bb|cal)|operatorname|mbox)\s*+\{)([^{}\n]{0,200})\}")
_BRACED_ROOT = re.compile(r"\s*+\{(.*)\}\s*+")
_ITEM = re.compile(r"""'[^'\n]+'|"[^"\n]+"|[^\s,]+""")


@dataclass(frozen=True)
class Source:
    passage: Passage
    alphabet: Alphabet | None
    """The problem's, or else the one that a line `Σ = {…}` declares."""
    notes: list[Message]


def source_of(text: str, context: Context) -> Source:
    limits.check(len(text), limits.MAX_SET_CHARACTERS, "set-characters")
    alphabet, symbols = context.alphabet, context.alphabet or ()
    text = with_differences(text, symbols)
    found = [Line(line.number, _without_latex(line.text, "\\" in text, context)) for line in lines(text, symbols)]
    notes = []
    for _ in range(min(MAX_TITLES, len(found) - 1)):
        line = found[0]
        if (head := header(line.text)) and head.kind == "alphabet":
            alphabet = _declared(line, head.value, context)
        elif is_title(line.text, symbols) and not re.search("[{=↦]", line.text) and not _bears_on_it(line.text):
            notes.append(title_note(line, doubtful=False))
        else:
            break
        found = found[1:]
    if not any(line.text.strip() for line in found):
        raise NotationError(Message.of("empty-answer"))
    return Source(Passage.of(found), alphabet, notes)


def _bears_on_it(title: str) -> bool:
    """Whether a first line may be part of the statement, as "The complement of" is."""
    return bool(phrases.KEYWORD.search(title)) and not title.rstrip().rstrip(".:")[-1:].isdigit()


def _without_latex(text: str, is_latex: bool, context: Context) -> str:
    """Replaces the LaTeX commands that only sets use, and blanks dollars that are no symbols. Columns stay."""
    if any("\\" in symbol for symbol in context.alphabet or ()):
        return text
    if (
        is_latex
        if context.alphabet is None
        else not any("$" in s for s in (*context.alphabet, context.conventions.blank))
    ):
        text = re.sub(r"""(?<!['"])\$""", " ", text)
    text = _FONT.sub(lambda found: f"{' ' * len(found[1])}{found[2]} ", text)
    return _COMMAND.sub(lambda found: _MEANINGS.get(found[1], found[0]).rjust(len(found[0])), text).rstrip()


def _declared(line: Line, value: str, context: Context) -> Alphabet:
    inner = found[1] if (found := _BRACED_ROOT.fullmatch(value)) else value
    items = (split_glued(item, [item.strip("'\"")] * (item[0] not in "'\"")) for item in _ITEM.findall(inner))
    declared = tuple(dict.fromkeys(symbol for item in items for symbol in item))
    if context.alphabet is not None and set(declared) != set(context.alphabet):
        raise line.error(Message.of("bad-set.other-alphabet", alphabet=context.alphabet))
    return declared if context.alphabet is None else context.alphabet


def inferred(nodes: Iterable[s.Node], context: Context, *, without: str | None = None) -> Alphabet:
    """The alphabet if no problem gives one: the text's symbols (or else a and b) and those of the word to be run."""
    symbols: set[str] = set()
    for node in (inner for root in nodes for inner in root.walk()):
        symbols.update([node.symbol] if isinstance(node, s.Letter) else "01" * isinstance(node, s.Binary | s.Numeral))
    return tuple(sorted({*(symbols - {without} or "ab"), *context.symbols} - {without}))


def unsearchable(scanner: Scanner, fault: Unbounded | TooIntricate, start: int) -> NotationError:
    if isinstance(fault, TooIntricate):
        return scanner.error(Message.of("bad-set.intricate"), start)
    name, at = fault.variable.name, max(start, scanner.names.first_seen.get(fault.variable.name, 0))
    if isinstance(fault.variable, s.NumberVar):
        return scanner.error(Message.of("unbounded.number", name=name), at)
    return scanner.error(Message.of("unbounded.word", name=name), at)
