"""Sorts the lines of a text into headers, rules, outputs, a table and a title."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.lexicon import ARROW, Line, fold
from grader.notation.machines.draft import Draft, Header, Output, Rule
from grader.notation.machines.formal import without_definition
from grader.notation.machines.headers import OPENING, header_without_colon, nearest_header, read_headers
from grader.notation.machines.locate import TITLE_LINES, find_table
from grader.notation.machines.marks import bare, role_of, unmarked, words_of
from grader.notation.machines.rules import CALL, read_rules, refuse_gaps
from grader.notation.machines.spans import PIECE, Span, span_of
from grader.notation.machines.statements import statements, tidied, without_labels
from grader.notation.machines.syntax import SYNTAX
from grader.notation.machines.tables import read_table
from grader.notation.parsed import ModelName
from grader.notation.passage import TITLE_WORDS, title_note
from grader.theory.words import Symbol

_PLAIN_RULE = re.compile(r"(?!δ)(\w++) (\w++(?:, ?\w++)*+) (?:->|→) (\w++(?:(?:, ?| / | )\w++)*+)")
"""By far the commonest line, and one that needs none of the care below."""

_FILLER = re.compile(
    r"""[\s,;|"]*+$|(?=.*(?:--|==|:-|[\u2500-\u257f]))[-+=:|\s\u2500-\u257f]*+$|"?sep=.?"?[,;\s]*+$"""
    r"|[\s\"#*]*+(?:transitions?|transiciones|rules|reglas|delta|δ|(?:transition )?table|tabla|outputs|salidas)"
    r"""\s*+[:=]?\s*+\{?[\s,;"*]*+$|\s*+[{}][.;]?$|\s*+\|(?: ?- ?\|){2,}$""",
    re.IGNORECASE,
)
_OUTPUT = re.compile(r"([^\s/]++)\s*+/\s*+([^,;|\t]*+)")
_LOST_SIGN = re.compile(r"^\?(?=\()|(?<=\w )\?(?= \w)")
_LIKE_A_RULE = re.compile(
    r"(?:[δΔ]|delta)\s*+\([^()]*+\)\s*+=|\(\(\w++,|\((?:\w{1,4}+, ?){2,6}+\w{1,4}+\)\W*+$(?<!F\))"
)
_CONVENTION = re.compile(
    r"(?<!two.)(?<!2.)(?<!dos )(?<!con )(?<!de )\b(?:stack|pila|tape|cinta)\b"
    r"|blan[kc]|\bhead\b|cabeza|vac[ií]a|\btop|cima",
    re.IGNORECASE,
)
_ORDINARY = re.compile(r"[0-9]+|[aAyeo]|[^\W\d_]{2,}")
_BOX_BARS = str.maketrans("┃║", "||")


def scan(lines: Sequence[Line], symbols: Collection[Symbol]) -> Draft:
    """Reads each line on its own into a draft. Lines that mean nothing alone stay loose, for `settle`."""
    draft = Draft()
    for line in without_labels(lines, symbols):
        number, text = line
        limits.check(len(text), limits.MAX_MACHINE_LINE, "line-characters", number)
        if plain := _PLAIN_RULE.fullmatch(text):
            source, label, result = plain.groups()
            left = Span(source, source, number, 1), Span(label, label, number, len(source) + 2)
            draft.rules.append(Rule(*left, Span(result, result, number, plain.start(3) + 1), "arrow"))
        elif not _FILLER.match(text):
            _scan_line(draft, span_of(line), symbols)
            limits.check(len(draft.rules), limits.MAX_TRANSITIONS, "transitions", number)
            limits.check(len(draft.headers), limits.MAX_RULES, "header-lines", number)
    return draft


def _scan_line(draft: Draft, whole: Span, symbols: Collection[Symbol]) -> None:
    line = tidied(whole, symbols)
    parts = statements(line, symbols)
    read = [read_headers(part) or read_rules(part) for part in parts]
    if len(parts) > 1 and not all(read):
        parts, read = [line], [read_headers(line) or read_rules(line)]
    for part, found in zip(parts, read, strict=True):
        if not found:
            draft.loose.append(Span(whole.text, whole.mask.translate(_BOX_BARS), whole.line, whole.column))
        elif not isinstance(found[0], Header):
            refuse_gaps(part)
        draft.headers += [item for item in found or () if isinstance(item, Header)]
        draft.rules += [item for item in found or () if isinstance(item, Rule)]
        draft.outputs += [item for item in found or () if isinstance(item, Output)]


def settle(draft: Draft, symbols: Collection[Symbol], model: ModelName) -> None:
    """Gives each loose line a meaning, or refuses it."""
    if not draft.loose:
        return
    lines = _without_outputs(draft, _without_headers(draft, draft.loose), symbols)
    lines = without_definition(draft, lines, model)
    states = _states(draft)
    first_rule = draft.rules[0].source.line if draft.rules else limits.MAX_LINES + 2
    if table := find_table(lines, symbols, states):
        head, grid = table
        read_table(draft, grid, symbols, model == "moore")
        lines, states = lines[:head], _states(draft)
        first_rule = min(first_rule, grid.head[-1].line)
    else:
        firsts = Counter(word for line in lines for word in words_of(line.text)[:1])
        later = {word for line in lines for word in words_of(line.text)[2:]}
        states |= {word for word in firsts if word in later and len(firsts) > 1}
    for index, whole in enumerate(lines):
        line = tidied(whole, symbols)
        if line.line < first_rule and index < TITLE_LINES and _is_prose(line, states, symbols):
            draft.note(
                title_note(Line(line.line, whole.text), doubtful=_speaks_of(line, {*states, *_targets(draft, symbols)}))
            )
        else:
            draft.rules.append(_bare_tuple(line, () if table else states, symbols, model))
            first_rule = min(first_rule, line.line)
    draft.rules.sort(key=lambda rule: rule.source.line * (rule.form != "cell"))


def _states(draft: Draft) -> set[str]:
    """Words that surely name states."""
    texts = [header.value.text for header in draft.headers if header.kind in ("start", "accept", "reject", "states")]
    texts += {state.text for state in (*draft.rows, *(rule.source for rule in draft.rules))}
    return {word for text in texts for word in words_of(text)}


def _targets(draft: Draft, symbols: Collection[Symbol]) -> set[str]:
    """Words that likely name states too: the first on each right side, and any in a flat tuple that is no symbol."""
    firsts = {word for text in {rule.result.text for rule in draft.rules if rule.result} for word in words_of(text)[:1]}
    flat = {word for rule in draft.rules if rule.result is None for word in words_of(rule.label.text)}
    return firsts | flat.difference(symbols)


def _without_headers(draft: Draft, lines: Sequence[Span]) -> list[Span]:
    """The lines but for headers like `start q0`, which go to the draft if `start` is no state and heads no column."""
    headers = {index: header for index, line in enumerate(lines) if (header := header_without_colon(line))}
    if headers:
        sides = [part for rule in draft.rules for part in (rule.source, rule.label, rule.result) if part]
        texts = (span.text for span in (*lines, *sides, *(header.value for header in draft.headers)))
        uses = Counter(word for text in texts for word in words_of(text))
        for index, header in list(headers.items()):
            values = words_of(header.value.text)
            met = all(uses[word] > 1 for word in values) or (len(values) == 1 and len(values[0]) < 3)
            if uses[header.word.text] > 1 or not met or any(len(word) > 1 and role_of(word) for word in values):
                del headers[index]
    draft.headers += headers.values()
    return [line for index, line in enumerate(lines) if index not in headers]


def _without_outputs(draft: Draft, lines: Sequence[Span], symbols: Collection[Symbol]) -> list[Span]:
    """The lines but for outputs, which go to the draft. `q0 / x y` is kept if it may be the row of a table."""
    found = [(line, _output(tidied(line, symbols)) if "/" in line.mask else None) for line in lines]
    no_table = bool(draft.rules) or all(output for _, output in found)
    kept = []
    for line, output in found:
        if output and (no_table or (" " not in output.word.mask and role_of(line.text) is None)):
            draft.outputs.append(output)
        else:
            kept.append(line)
    return kept


def _output(line: Span) -> Output | None:
    found = _OUTPUT.fullmatch(line.mask)
    if not found or not PIECE.fullmatch(found[1]) or found[1].endswith(":"):
        return None
    return Output(line.part(*found.span(1)), None, line.part(*found.span(2)))


def _is_prose(line: Span, states: Collection[str], symbols: Collection[Symbol]) -> bool:
    """Whether a line is a title. It may name a state, but is not mostly states and symbols, nor a misspelt header."""
    words = words_of(line.text)
    named = sum(word in states for word in words)
    if (opening := OPENING.match(line.mask)) and nearest_header(opening[1]) and len(words) < named + 4:
        return False
    if _LIKE_A_RULE.search(line.mask) or (named and (ARROW.search(line.mask) or _LOST_SIGN.search(line.mask))):
        return False
    if words and words[0] in states and len(words) <= 5 and all(len(word) < 4 for word in words[1:]):
        return False
    if opening and named and named == len(words_of(line.text[opening.end() :])) and not words[-1].isdigit():
        return False
    return not named or 2 * sum(word in states or word in symbols for word in words) <= len(words)


def _speaks_of(title: Span, states: Collection[str]) -> bool:
    """Whether a title names a state or a convention, and so may say something about it: "q2 accepts too".

    In "Exercise 1" and "A DFA for even lengths", states called 1, A or even are only numbers and words.
    """
    if _CONVENTION.search(title.text):
        return True
    words = words_of(title.text)
    words += [word.lower() for word in words[:1]]
    if TITLE_WORDS.isdisjoint(map(fold, words[:2])):
        return any(word in states for word in words)
    return any(word in states and not _ORDINARY.fullmatch(word) for word in words)


def _bare_tuple(line: Span, states: Collection[str], symbols: Collection[Symbol], model: ModelName) -> Rule:
    """Reads `q0 a q1`. Any other line is refused for its likeliest fault."""
    refuse_gaps(line)
    source, rest = line.first_and_rest()
    mask, example = line.mask, SYNTAX[model].example
    arrow = ARROW.search(mask)
    if (lost := _LOST_SIGN.search(mask)) and "?" not in symbols:
        raise line.part(lost.start()).error(Message.of("bad-transition.lost-sign"))
    if (opening := OPENING.match(mask)) and not arrow and (nearest := nearest_header(opening[1])):
        raise line.error(Message.of("bad-header.unknown", word=opening[1].strip(), nearest=nearest))
    if CALL.match(mask) or mask.startswith("("):
        if mask.count("(") > mask.count(")"):
            raise line.part(len(mask)).error(Message.of("bad-transition.open-bracket"))
        if CALL.match(mask):
            raise line.part(len(mask)).error(Message.of("bad-transition.no-target", example=example))
    if unmarked(line)[1] and len(rest.pieces()) > 0 and (not arrow or arrow.start() < 2):
        raise line.error(Message.of("bad-table.no-head"))
    if arrow and arrow.start() and len(line.cut(0, arrow.start()).pieces()) == 1:
        raise line.error(Message.of("bad-transition.no-symbol", example=example))
    known = bare(source.text) in states or any(word in states for word in words_of(line.text))
    if opening or (arrow and arrow.end() < len(mask)) or not known or len(rest.pieces()) < 2:
        raise _unreadable(line, example)
    return Rule(source, rest, None, "tuple")


def _unreadable(line: Span, example: str) -> NotationError:
    if line.text.startswith("#"):
        return line.error(Message.of("bad-transition.hash"))
    return line.error(Message.of("bad-transition.line", text=line.shown, example=example))
