"""What one transition of a Turing machine reads, writes and binds."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from grader.messages import Message
from grader.notation import limits
from grader.notation.expansion import ExpansionBudget
from grader.notation.jflap.drawing import Arc, State
from grader.notation.jflap.labels import Labels, typed_empty, visible
from grader.notation.lexicon import excerpt
from grader.notation.words import substituted
from grader.theory.machine import Direction
from grader.theory.turing.machine import Transition
from grader.theory.words import Symbol

BLANK = "□"
ANY = "~"
MAX_TAPES = 5

_MOVES: dict[str, Direction] = {"L": "L", "R": "R", "S": "S"}
_BINDING = re.compile(r"([^}]+)\}(.)", re.DOTALL)


class Test(NamedTuple):
    """A test that a cell holds one of `symbols` or, if negated, anything else."""

    symbols: tuple[Symbol, ...]
    negated: bool = False

    def meets(self, other: "Test") -> bool:
        if self.negated:
            return other.negated or other.meets(self)
        return any((symbol in other.symbols) != other.negated for symbol in self.symbols)


@dataclass(frozen=True)
class Rule:
    arc: Arc
    labels: tuple[str, ...]
    """What it reads on each tape, as it was typed."""
    tests: tuple[Test, ...]
    binds: str | None
    write: tuple[Symbol | None, ...]
    """None where the transition has no such field."""
    move: tuple[Direction, ...]

    @property
    def is_plain(self) -> bool:
        return all(len(test.symbols) == 1 and not test.negated for test in self.tests) and not self.binds


def read_rule(arc: Arc, tapes: int, blank: str, labels: Labels) -> Rule:
    """Reads one transition. `blank` is the file's own spelling of it."""

    def fields(tag: str) -> list[str]:
        """JFLAP 7 has `<read tape="1">`, and JFLAP 8 `<read0>`."""
        numbered = {field.attributes.get("tape", "1").strip(): field.text for field in arc.element.all(tag)}
        if stray := numbered.keys() - {str(tape + 1) for tape in range(tapes)}:
            raise arc.element.error(Message.of("jflap-tapes.unknown", tape=excerpt(min(stray)), tapes=tapes))
        texts = [numbered.get(str(tape + 1)) or arc.element.text_of(f"{tag}{tape}") for tape in range(tapes)]
        return [BLANK if text in ("", blank) else text for text in texts]

    reads = tuple(fields("read"))
    limits.check(max(map(len, reads)), limits.MAX_NAME, "name-characters", arc.element.line, arc.element.column)
    tests = tuple(_test(text, tapes, arc, labels) for text in reads)
    binding = _BINDING.match(reads[0]) if tapes == 1 and reads[0] not in labels.long else None
    binds = binding[2] if binding else None
    if arc.element.attributes.get("block", "").strip().lower() == "true":
        return Rule(arc, reads, tests, binds, (None,) * tapes, (_MOVES["S"],) * tapes)
    write = tuple(_written(text, arc, labels) for text in fields("write"))
    return Rule(arc, reads, tests, binds, write, tuple(_move(text, arc, labels) for text in fields("move")))


def _test(text: str, tapes: int, arc: Arc, labels: Labels) -> Test:
    if text in labels.alphabet and (text == ANY or (text == "!" and tapes == 1)):
        labels.note(arc.element.place(Message.of("jflap-tape.wildcard", symbol=text, where=arc.name)))
    if text == ANY:
        return Test((), negated=True)
    if text in labels.long:
        return Test((text,))
    if tapes > 1:
        if len(text) > 1 and (text[0] == "!" or "}" in text):
            labels.note(arc.element.place(Message.of("jflap-tape.one-tape-only", label=excerpt(text), where=arc.name)))
            return Test((text[0],))
    elif binding := _BINDING.match(text):
        return Test(tuple(dict.fromkeys(_first(item, arc, labels) for item in binding[1].split(",") if item)))
    elif text[0] == "!":
        return Test((_first(text[1:] or BLANK, arc, labels),), negated=True)
    return Test((_first(text, arc, labels),))


def _first(text: str, arc: Arc, labels: Labels) -> Symbol:
    """The symbol that a label tests for. JFLAP compares a cell with its first character, and drops the rest."""
    if text in labels.long:
        return text
    if len(text) > 1:
        message = Message.of("jflap-tape.first-only", label=visible(text), symbol=visible(text[0]), where=arc.name)
        labels.note(arc.element.place(message))
    return _cell(text[0], arc, labels)


def _written(text: str, arc: Arc, labels: Labels) -> Symbol:
    if len(text) > 1 and text not in labels.long:
        raise arc.element.error(Message.of("jflap-tape.write", label=visible(text), where=arc.name))
    return _cell(text, arc, labels)


def _cell(symbol: Symbol, arc: Arc, labels: Labels) -> Symbol:
    if (symbol.isspace() or typed_empty(symbol)) and symbol not in labels.alphabet:
        labels.note(arc.element.place(Message.of("jflap-tape.blank", symbol=visible(symbol), where=arc.name)))
    return symbol


def _move(text: str, arc: Arc, labels: Labels) -> Direction:
    if text == BLANK:
        labels.note(arc.element.place(Message.of("jflap-tape.no-move", where=arc.name)))
        return "R"
    if (move := _MOVES.get(text.strip().upper())) is None:
        raise arc.element.error(Message.of("jflap-tape.move", where=arc.name))
    return move


def with_symbols(rule: Transition, renamed: dict[Symbol, Symbol]) -> Transition:
    return rule._replace(read=substituted(rule.read, renamed), write=substituted(rule.write, renamed))


def overlap(rules: Iterable[Rule], allowance: ExpansionBudget) -> tuple[Rule, Rule] | None:
    """Two rules of one state that can apply together. Linear but for the rules that have wildcards."""
    of_state: dict[State, list[Rule]] = defaultdict(list)
    for rule in rules:
        of_state[rule.arc.source].append(rule)
    return next(filter(None, (_overlap(group, allowance) for group in of_state.values())), None)


def _overlap(rules: Sequence[Rule], allowance: ExpansionBudget) -> tuple[Rule, Rule] | None:
    plain: dict[tuple[Test, ...], Rule] = {}
    for rule in rules:
        if rule.is_plain:
            if (first := plain.setdefault(rule.tests, rule)) is not rule:
                return first, rule
            continue
        allowance.spend(sum(len(other.tests[0].symbols) + 1 for other in rules) * (len(rule.tests[0].symbols) + 1))
        for other in rules:
            if other is not rule and all(map(Test.meets, rule.tests, other.tests)):
                return rule, other
    return None
