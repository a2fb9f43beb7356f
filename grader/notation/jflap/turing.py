"""Turing machines, with blocks, wildcards and variables expanded into plain transitions.

JFLAP has two simulators. The deterministic one takes the first rule that matches, and knows blocks, `~`, `!` and
variables. If two rules of a top-level state overlap it uses the other, which follows every rule and knows none of that.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.messages import Message
from grader.notation import limits
from grader.notation.expansion import Bindings, ExpansionBudget, Names, live_variables, with_bindings
from grader.notation.jflap.blocks import Block, Place, flatten, read_blocks
from grader.notation.jflap.document import Element
from grader.notation.jflap.drawing import Drawing
from grader.notation.jflap.labels import Labels
from grader.notation.jflap.tape_rules import ANY, BLANK, MAX_TAPES, Rule, Test, overlap, read_rule, with_symbols
from grader.notation.lexicon import excerpt
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.words import Symbol, Word

_TEXTBOOK_BLANKS = ("_", "␣", "⊔", "B", "#", "Δ", "β")
"""The first three are hardly ever meant as anything else."""


def read_turing(drawing: Drawing, holder: Element, labels: Labels, tapes: Element | None, blank: str) -> TuringMachine:
    """Reads a Turing machine. `holder` has the bodies of the blocks, and `blank` is the file's spelling of it."""
    count = _tape_count(tapes)
    allowance = ExpansionBudget()
    blocks = read_blocks(drawing, holder, lambda arc: read_rule(arc, count, blank, labels))
    top = blocks[-1]
    clash = overlap(_rules([top]), allowance)
    _note_structure(blocks, clash, labels, allowance)
    if clash:
        literal = {state: [_literal(rule, labels) for rule in rules] for state, rules in top.rules.items()}
        blocks = [top := replace(top, rules=literal)]
    rules = _rules(blocks)
    symbols = _symbols(rules, count, labels, literal=bool(clash))
    ours = _blank(rules, labels)
    _note_symbols(rules, labels)
    symbols = [[symbol for symbol in tape if symbol != ours or ours == BLANK] for tape in symbols]
    if labels.context.alphabet is None and any(rule.tests[0].negated for rule in rules):
        labels.note(Message.of("wildcards-expanded", symbols=excerpt(" ".join(symbols[0]), 200)))
    start, places = flatten(top, allowance, enter=not clash)
    expansion = _Expansion(places, symbols, allowance, literal=bool(clash))
    first = expansion.name(start, ())
    transitions = tuple(dict.fromkeys(with_symbols(rule, {BLANK: ours}) for rule in expansion.transitions()))
    states = expansion.states()
    return TuringMachine(states, first, drawing.finals, transitions, tapes=count, blank=ours, output="from-head")


def _tape_count(element: Element | None) -> int:
    text = element.text.strip() if element else "1"
    if element and text not in [str(count + 1) for count in range(MAX_TAPES)]:
        raise element.error(Message.of("jflap-tapes.count", tapes=excerpt(text), most=MAX_TAPES))
    return int(text)


def _rules(blocks: Sequence[Block]) -> list[Rule]:
    return [rule for block in blocks for rules in block.rules.values() for rule in rules]


def _literal(rule: Rule, labels: Labels) -> Rule:
    """The rule with its labels taken literally, so that a label such as `!a` matches no cell."""
    plain = [text in labels.long or (len(text) == 1 and (text != "!" or len(rule.labels) > 1)) for text in rule.labels]
    tests = tuple(Test((text,) if held else ()) for text, held in zip(rule.labels, plain, strict=True))
    return replace(rule, tests=tests, binds=None)


def _symbols(rules: Sequence[Rule], tapes: int, labels: Labels, *, literal: bool) -> list[list[Symbol]]:
    """What can be on each tape. Without an alphabet, the input may hold whatever the first head looks for."""
    context = labels.context
    mentioned = [symbol for rule in rules for symbol in rule.tests[0].symbols]
    inputs = [*(mentioned if context.alphabet is None else context.alphabet), *context.symbols]
    found = []
    for tape in range(tapes):
        written = (
            symbol for rule in rules if (symbol := rule.write[tape]) and (literal or symbol not in (ANY, rule.binds))
        )
        found.append(list(dict.fromkeys([*(inputs if tape == 0 else ()), *written, BLANK])))
    return found


def _blank(rules: Sequence[Rule], labels: Labels) -> Symbol:
    """The blank: the problem's, which parts a function's arguments, or JFLAP's if the problem's is a symbol here."""
    blank = labels.context.conventions.blank
    used = any(blank in rule.write or any(blank in test.symbols for test in rule.tests) for rule in rules)
    return BLANK if used or blank in labels.alphabet else blank


def _note_structure(
    blocks: Sequence[Block], clash: tuple[Rule, Rule] | None, labels: Labels, allowance: ExpansionBudget
) -> None:
    top = blocks[-1]
    if not top.drawing.finals:
        labels.note(Message.of("jflap-no-final.machine"))
    for arc in top.drawing.arcs:
        if arc.source.final:
            labels.note(arc.element.place(Message.of("jflap-final.exit", where=arc.name)))
    if clash:
        if top.inner or not all(rule.is_plain and ANY not in rule.write for rule in _rules([top])):
            first, second = (excerpt(" ".join(rule.labels)) for rule in clash)
            message = Message.of("jflap-overlap.top", state=clash[0].arc.source.name, first=first, second=second)
            labels.note(clash[1].arc.element.place(message))
        return
    labels.note(*(s.element.place(Message.of("jflap-final.block", block=s.name)) for s in top.inner if s.final))
    for block in blocks[:-1]:
        if inner := overlap(_rules([block]), allowance):
            first, second = (excerpt(" ".join(rule.labels)) for rule in inner)
            message = Message.of("jflap-overlap.block", state=inner[0].arc.source.name, first=first, second=second)
            labels.note(inner[1].arc.element.place(message))


def _note_symbols(rules: Sequence[Rule], labels: Labels) -> None:
    variables = {rule.binds for rule in rules}
    fresh = {new for rule in rules for new, test in zip(rule.write, rule.tests, strict=True) if (new,) != test.symbols}
    told: set[Symbol] = set()
    for rule in rules:
        for symbol in (symbol for test in rule.tests for symbol in test.symbols if symbol not in told):
            told.add(symbol)
            absent = symbol not in fresh and symbol != BLANK and labels.stray([symbol]) is not None
            if symbol in variables:
                message = Message.of("jflap-tape.variable", symbol=symbol, where=rule.arc.name)
            elif (absent and symbol in _TEXTBOOK_BLANKS) or (
                symbol in _TEXTBOOK_BLANKS[:3] and symbol not in labels.alphabet
            ):
                message = Message.of("jflap-tape.blank", symbol=symbol, where=rule.arc.name)
            elif absent and symbol not in labels.context.symbols:
                message = Message.of("jflap-tape.absent", symbol=symbol, where=rule.arc.name)
            else:
                continue
            labels.note(rule.arc.element.place(message))


class _Expansion:
    """The machine whose states are a place and the values of the variables that matter there."""

    def __init__(
        self, places: Sequence[Place], symbols: Sequence[Sequence[Symbol]], allowance: ExpansionBudget, *, literal: bool
    ) -> None:
        self._symbols, self._allowance, self._literal = symbols, allowance, literal
        self._choices: dict[Place, list[tuple[Rule, Place]]] = {}
        for place in places:
            self._choices[place] = [] if place.accepts else place.choices()
            allowance.spend(len(self._choices[place]))
        steps = [(place, rule, target) for place, choices in self._choices.items() for rule, target in choices]
        variables = {rule.binds for _, rule, _ in steps if rule.binds}
        uses = [(p, name) for p, rule, _ in steps if (name := rule.write[0]) in variables and name != rule.binds]
        bindings = ((place, [rule.binds or ""], target) for place, rule, target in steps if uses)
        self._live = live_variables(uses, bindings, allowance)
        self._fresh = Names(place.name for place in places if place.parent is None)
        self._names: dict[tuple[Place, Bindings], str] = {}
        self._pending: list[tuple[Place, Bindings]] = []

    def name(self, place: Place, bindings: Bindings) -> str:
        if (key := (place, bindings)) not in self._names:
            limits.check(len(self._names) + 1, limits.MAX_STATES, "states")
            drawn = place.parent is None and not bindings
            self._names[key] = place.name if drawn else self._fresh.fresh(with_bindings(place.name, bindings))
            self._pending.append(key)
        return self._names[key]

    def states(self) -> tuple[str, ...]:
        """The names of the states, in the order of the file."""
        rank = {place: index for index, place in enumerate(self._choices)}
        return tuple(self._names[key] for key in sorted(self._names, key=lambda key: rank[key[0]]))

    def transitions(self) -> Iterator[Transition]:
        """The transitions that the start reaches, then those of the top-level states that it does not."""
        seen: set[Place] = set()
        unreached = (place for place in self._choices if place.parent is None and place not in seen)
        done = count = 0
        while done < len(self._pending) or ((place := next(unreached, None)) and self.name(place, ())):
            place, bindings = self._pending[done]
            done += 1
            seen.add(place)
            for transition in self._leaving(place, bindings):
                limits.check(count := count + 1, limits.MAX_TRANSITIONS, "transitions")
                yield transition

    def _leaving(self, place: Place, bindings: Bindings) -> Iterator[Transition]:
        source = self._names[place, bindings]
        taken: set[Word] = set()
        for rule, target in self._choices[place]:
            self._allowance.spend(1 + len(bindings))
            cells = [
                [symbol for symbol in tape if symbol not in test.symbols] if test.negated else test.symbols
                for test, tape in zip(rule.tests, self._symbols, strict=True)
            ]
            for read in self._allowance.readings(cells):
                if read in taken and not self._literal:
                    continue
                taken.add(read)
                values = dict(bindings) | ({rule.binds: read[0]} if rule.binds else {})
                write = tuple(
                    old if new is None or (new == ANY and not self._literal) else values.get(new, new)
                    for old, new in zip(read, rule.write, strict=True)
                )
                kept = tuple(sorted(item for item in values.items() if item[0] in self._live[target]))
                yield Transition(source, read, self.name(target, kept), write, rule.move)
