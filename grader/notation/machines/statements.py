"""Cuts the lines of a machine's text into statements: each is rules, or headers, and has no number or bullet."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from grader.notation.lexicon import ARROW, Line
from grader.notation.machines.headers import OPENING, kind_of, read_headers
from grader.notation.machines.rules import read_rules
from grader.notation.machines.spans import Span, hide, span_of, without_csv_quotes
from grader.notation.numbering import unnumbered
from grader.theory.words import Symbol

_ONE_CELL = re.compile(r'("(?:[^"]++|"")*+")(?:[\s,;]|"")*+$')
_LONE_COMMA = re.compile(r"(?<=\s),(?=[\s,)]|$)")
_SEMICOLON = re.compile(";")
_NUMBERED_STATE = re.compile(
    r"(?i:(?:start|initial|inicial|inicio|accept|final|states|estados)[a-z *]{0,9}[:= ]|\b(?:[sqf]|q_?[0₀]) ?[:=])"
    r"(?:[^\n(]{0,2000}?,)??[\s*{]*+[\[(]?[0-9]"
)
"""A header that names a state by a number."""
_BETWEEN = re.compile(r"[,;]\s*+(?:(?:and|y|with|con|where|donde)\s++)?|(?<=[)}])\.?\s++(?:(?:and|y)\s++)?")
_RULES = re.compile(r"(?:[δΔ]|[Dd]elta)\s*+(?:\(|[=:]\s*+[{(])")
_LONGEST_CHECKED = 2000


def without_labels(lines: Sequence[Line], symbols: Collection[Symbol]) -> Sequence[Line]:
    def is_rule(text: str) -> object:
        line = span_of(Line(0, text[:_LONGEST_CHECKED])).cut()
        return not read_headers(line) and read_rules(line)

    numbered_states = any(
        _NUMBERED_STATE.search(line.text[:_LONGEST_CHECKED]) for line in (*lines[:20], *lines[20:][-20:])
    )
    return unnumbered(lines, symbols, is_rule, numbers=not numbered_states)


def tidied(line: Span, symbols: Collection[Symbol]) -> Span:
    """The line without a spreadsheet's quotes and empty cells, or a full stop. Symbols like these are hidden."""
    line = line.cut()
    if line.text.startswith('"') and (cell := _ONE_CELL.match(line.text)):
        line = without_csv_quotes(line.part(*cell.span(1)))
    if "," in symbols or ";" in symbols:
        mask = _LONE_COMMA.sub(hide, line.mask) if "," in symbols else line.mask
        line = Span(line.text, _SEMICOLON.sub(hide, mask) if ";" in symbols else mask, line.line, line.column)
    end = len(line.mask.rstrip(",; \t"))
    if "." not in symbols and line.mask[end - 1 : end] == "." and line.mask[end - 2 : end - 1] not in " ,./":
        end -= 1
    return line if end == len(line.mask) else line.part(0, end)


def statements(line: Span, symbols: Collection[Symbol]) -> list[Span]:
    """The statements of a line: `s = p, δ(p, a) = q, F = {q}` has three. Rules joined by "and" are parted too."""
    mask = line.mask
    if "=" not in mask and ":" not in mask:
        return [line]
    edges, in_header = [0], _opens_header(mask, 0, symbols)
    for gap in _BETWEEN.finditer(mask):
        header = _opens_header(mask, gap.end(), symbols)
        rules = not header and _RULES.match(mask, gap.end()) is not None
        if (header and not in_header) or (rules and (in_header or gap[0].strip(",;. \t"))):
            edges += gap.span()
            in_header = header
    return [line.cut(*span) for span in list(pairwise((*edges, len(mask))))[::2]]


def _opens_header(mask: str, at: int, symbols: Collection[Symbol]) -> bool:
    found = OPENING.match(mask, at)
    if not found or not kind_of(found[1]) or ARROW.match(mask, found.end(1)) or found.end() == len(mask):
        return False
    return at == 0 or len(found[1]) > 2 or not any(sign in symbols for sign in found[0][len(found[1]) :])
