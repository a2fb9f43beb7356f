"""Lines that are rules on their own: with an arrow, as a value of δ, or as tuples."""

import re

from grader.messages import Message
from grader.notation.lexicon import ARROW
from grader.notation.machines.draft import Form, Output, Rule
from grader.notation.machines.spans import GROUP, Span, joined

_OUTPUT_NAMES = ("λ", "ω", "g", "G", "out", "output", "salida", "lambda")
CALL = re.compile(rf"([δΔ](?:_?\w)?'?|[Dd]elta|[dfT]|{'|'.join(_OUTPUT_NAMES)})\s*+\(")
_NEXT_CALL = re.compile(r"(?<=[\s,;=])(?=(?:[δΔλ]|[Dd]elta)\s*+\(|(?<!=)(?<!= )[df]\()")
_EQUALS = re.compile(rf"\)\s*+(?:{ARROW.pattern}|:?=|[∋↦⊢])")

_RELATION = re.compile(r"(?:(?:[δΔ]|[Dd]elta)\s*+[=:]\s*+)?\{?\s*+(?=\()")
_BETWEEN_TUPLES = re.compile(r"(?<=[^\s,]\))\s*+[,;]?\s*+(?=\(\(?\w)")
_BETWEEN_PAIRS = re.compile(r"(?<=\)\))\s*+[,;]?\s*+(?=\(\()")
_BETWEEN_SIDES = re.compile(r"\)\s*+[,;]\s*+\((?!\s*[,)])")

_DASHED = re.compile(r"(?:(\S++)\s++[-−–—]{1,2}\s*+|(?=\S++$)(\S+?)[-−–—]{1,2})(?=[^\s,])")
_LABELLED = re.compile(r"([^\s:]++)\s*+:\s*+(?=\S)")
_IN_LABEL = re.compile(rf"(?<=.)(?:{ARROW.pattern}|[/;])")
_SEMICOLON = re.compile(";")
_NO_LEFT_SIDE = re.compile(r"[|,;*δ]|[^|;\t]*+[|;\t][^|;\t]*+[|;\t]|.*(?:,$|: )")
"""A row of a table or a title, where an arrow marks the start or moves a head."""
_IN_A_CELL = re.compile(r"\s*+[|,;)]")
_PLAIN_TUPLE = re.compile(r"\((\w++), ?(\w++(?:, ?\w++)++)\)")
_GAP = re.compile(r",\s*+,")


def read_rules(line: Span) -> list[Rule | Output] | None:
    """What a line states, or None if it has none of these forms."""
    if flat := _PLAIN_TUPLE.fullmatch(line.mask):
        return [Rule(line.part(*flat.span(1)), line.part(*flat.span(2)), None, "tuple")]
    if CALL.match(line.mask) and (calls := _calls(line)):
        return calls
    if "(" in line.mask and (tuples := _tuples(line)):
        return tuples
    parts = line.split(_SEMICOLON) if 0 < line.mask.count(";") < len(ARROW.findall(line.mask)) else [line]
    if len(parts) > 1 and all(ARROW.search(part.mask) for part in parts):
        rules: list[Rule | Output] = [rule for part in parts if (rule := _arrow(part))]
        if len(rules) == len(parts):
            return rules
    return [rule] if (rule := _arrow(line)) else None


def refuse_gaps(line: Span) -> None:
    """Refuses an empty place between commas. It could be ε, the blank or a slip, and would shift all that follows."""
    if gap := _GAP.search(line.mask):
        raise line.part(gap.start() + 1).error(Message.of("bad-transition.gap"))


def _rule(left: Span, right: Span, form: Form) -> Rule:
    return Rule(*left.first_and_rest(), right, form)


def _calls(line: Span) -> list[Rule | Output] | None:
    """Reads `δ(q0, a) = q1`, several of them, or a chain `δ(…) = δ(…) = q1`."""
    found: list[Rule | Output] = []
    chained: list[tuple[str, Span]] = []
    calls = line.split(_NEXT_CALL) if line.mask.count("=") > 1 else [line]
    for call in calls:
        opening, equals = CALL.match(call.mask), _EQUALS.search(call.mask)
        if not opening or not equals:
            return None
        chained.append((opening[1], call.cut(opening.end(), equals.start())))
        result = call.cut(equals.end(), len(call.mask.rstrip(",;")))
        if result.text or call is calls[-1]:
            for name, arguments in chained:
                state, label = arguments.first_and_rest()
                if name in _OUTPUT_NAMES:
                    found.append(Output(state, label if label.text else None, result))
                else:
                    found.append(Rule(state, label, result, "call"))
            chained.clear()
    return found


def _tuples(line: Span) -> list[Rule | Output] | None:
    """Reads one or more tuples, perhaps as part of `Δ = { … }`."""
    opening = _RELATION.match(line.mask)
    if not opening:
        return None
    body = line.cut(opening.end(), len(line.mask.removesuffix("}").rstrip(" ,")))
    if equals := _EQUALS.search(body.mask):
        left = body.part(0, equals.start() + 1).inside("()")
        return [_rule(left, line.cut(opening.end() + equals.end()), "call")] if left else None
    nested = body.mask.startswith("((") and body.mask.endswith("))")
    found = [_tuple(part) for part in body.split(_BETWEEN_PAIRS if nested else _BETWEEN_TUPLES)]
    rules: list[Rule | Output] = [rule for rule in found if rule]
    return rules if len(rules) == len(found) else None


def _tuple(text: Span) -> Rule | None:
    inner = text.inside("()")
    if inner is None:
        return None
    if inner.mask.count(";") == 1:
        left, right = inner.split(_SEMICOLON)
        return _rule(left, right, "tuple")
    if inner.mask.startswith("("):
        fields = inner.fields()
        if len(fields) == 2 and GROUP.fullmatch(fields[0].mask):
            return _rule(fields[0].unwrapped("()"), fields[1], "tuple")
        if inner.mask.endswith(")") and (middle := _BETWEEN_SIDES.search(inner.mask)):
            return _rule(inner.cut(1, middle.start()), inner.cut(middle.end() - 1), "tuple")
    return Rule(*inner.first_and_rest(), None, "tuple") if len(inner.pieces()) > 2 else None


def _arrow(line: Span) -> Rule | None:
    """Reads `q0 a -> q1`, `q0 -a-> q1` or `q0 -> q1 : a`."""
    arrow = ARROW.search(line.mask)
    if not arrow:
        return None
    left, right = line.cut(0, arrow.start()), line.cut(arrow.end())
    if _is_in_table(line.mask, left.mask, arrow):
        return None
    source, label = left.first_and_rest()
    if dashed := _DASHED.match(left.mask):
        return _labelled(left.part(*dashed.span(1 if dashed[1] else 2)), left.part(dashed.end()), right)
    if label.text:
        return Rule(source, label, right, "arrow")
    if source.text and (labelled := _LABELLED.match(right.mask)):
        return _labelled(source, right.part(labelled.end()), right.part(*labelled.span(1)))
    return None


def _is_in_table(line: str, left: str, arrow: re.Match[str]) -> bool:
    before, after = line[arrow.start() - 1 : arrow.start()], line[arrow.end() : arrow.end() + 1]
    marks_a_state = before in ("\t", "|", ";") and after.strip() != ""
    ends_a_cell = _IN_A_CELL.match(line, arrow.end()) is not None
    return marks_a_state or ends_a_cell or _NO_LEFT_SIDE.match(left.replace("\t", " ", 2)) is not None


def _labelled(source: Span, label: Span, target: Span) -> Rule:
    """An edge as it is drawn, whose label may go on to what is pushed, written or put out: `a, Z / AZ`."""
    if middle := _IN_LABEL.search(label.mask):
        return Rule(source, label.cut(0, middle.start()), joined([target, label.cut(middle.end())]), "arrow")
    return Rule(source, label, target, "arrow")
