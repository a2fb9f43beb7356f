"""Which models a text is shaped like, before any reader has tried it."""

import re
from collections.abc import Sequence

from grader.notation.lexicon import ARROW, Line, header, lines
from grader.notation.numbering import unnumbered
from grader.notation.parsed import Context, ModelName
from grader.notation.passage import MAX_TITLES, is_title
from grader.theory.words import Word

_MACHINE_HEADERS = ("accept", "reject", "states", "tape", "blank", "stack")

_OPENING = r"(?:.*[:={]\s*+)?"
_HEAD = r"(?:<[^<>]{1,200}>|⟨[^⟨⟩]{1,200}⟩|\[[^\[\]]{1,200}\]|[^\W\d](?:_\{[^{}]{1,60}\}|[\w'-]){0,40}?)"
_RULE = re.compile(rf"[\s$`]*+{_OPENING}\s*+({_HEAD})[\s$&]*+(?:{ARROW.pattern})")
_FUNCTION = re.compile(rf"↦|\|->|^\s*\w{{1,20}}\(.*\)\s*+=|(?:[\^ⁿᵐ]|bin\().*(?:{ARROW.pattern})|[\w)](?:\^\{{?R|ᴿ)")
_CASE = re.compile(rf"\s*+([u-z])(?:\s*+\S\s*+[u-z])*\s*+(?:{ARROW.pattern})")
_SET = re.compile(r"[{]")
_BUILDER = re.compile(r"[{].*(?:[|:/∈ⁿᵐ]|\^\s*+[({]?[a-zR]|\bin\b)|∩|[{][^{}]*[}]\s*$")
_TRANSITION = re.compile(r"\s*+(?:[δΔ]|delta)\s*+\(", re.IGNORECASE)
_MACHINE_SIGN = re.compile(rf"[,:=]|{ARROW.pattern}")
"""A line with none of these is no machine, so the readers of machines need not be loaded to say so."""
_SAMPLE = 300


def shapes(text: str, context: Context) -> tuple[ModelName, ...]:
    """The models that the text looks like, likeliest first. Any grammar is `cfg`, and an automaton `dfa` or `nfa`."""
    symbols = context.alphabet or ()
    found = [Line(line.number, line.text[:_SAMPLE]) for line in lines(text, symbols)]
    for _ in range(min(MAX_TITLES, len(found) - 1)):
        if not is_title(found[0].text, symbols) or header(found[0].text):
            break
        found = found[1:]
    if not found:
        return ()
    bare = unnumbered(found, symbols, ARROW.search, numbers=not any(map(_has_a_numbered_start, found)))
    if not any(_is_machine_header(line) for line in bare) and (rules := _rule_shapes(bare, symbols)):
        return rules
    if len(found) == 1 and not _MACHINE_SIGN.search(found[0].text):
        return _expression_shapes(found)
    from grader.notation.machines.shapes import machine_models

    return machine_models(text, context) or _expression_shapes(found)


def _is_machine_header(line: Line) -> bool:
    found = header(line.text)
    return found is not None and found.kind in _MACHINE_HEADERS and not ARROW.search(found.value)


def _has_a_numbered_start(line: Line) -> bool:
    return (found := header(line.text)) is not None and found.kind == "start" and found.value[:1] in "0123456789["


def _rule_shapes(found: Sequence[Line], symbols: Word) -> tuple[ModelName, ...]:
    """The models, if the lines look like a grammar or a function. A rule has one name before its arrow, not two."""
    first = next((line.text for line in found if ARROW.search(line.text)), "")
    if _TRANSITION.match(found[0].text) or _TRANSITION.match(first):
        return ()
    rule = _RULE.match(first)
    is_function = _FUNCTION.search(first or found[0].text) and (first or not _SET.search(found[0].text))
    if rule and ";" in first[: rule.end()]:
        return ()
    if rule and not (rule[1][0].islower() and (_CASE.match(first) or is_function or rule[1] in symbols)):
        return ("cfg", "function")
    if rule or _CASE.match(first):
        return (
            ("function", "cfg") if not any("|" in line.text for line in found) or is_function else ("cfg", "function")
        )
    starts = any((head := header(line.text)) and head.kind == "start" for line in found)
    if is_function and not starts and (first or "=" in found[0].text or "↦" in found[0].text):
        return ("function",)
    return ()


def _expression_shapes(found: list[Line]) -> tuple[ModelName, ...]:
    if any(ARROW.search(line.text) for line in found):
        return ("cfg", "function")
    text = " ".join(line.text for line in found[:20])[: 2 * _SAMPLE]
    if _BUILDER.search(text):
        return ("set", "regex")
    return ("regex", "set") if _SET.search(text) else ("regex",)
