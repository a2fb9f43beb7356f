"""A Turing machine with JFLAP's conventions: a two-way tape, the head on the input, acceptance by final state.

No wildcard is used, since JFLAP ignores them in a nondeterministic machine.
"""

from collections.abc import Iterable, Sequence
from itertools import product

from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.expansion import ExpansionBudget, Names
from grader.notation.jflap.export.characters import check_input, legend, shorten, spare_characters
from grader.notation.jflap.tape_rules import ANY, BLANK, MAX_TAPES, with_symbols
from grader.notation.parsed import Context
from grader.theory.machine import Direction
from grader.theory.turing.machine import Transition, TuringMachine
from grader.theory.words import Symbol

_END, _VISITED = "⊢", "·"
_RESERVED = (ANY, "!", "}", BLANK)
_YES = ("S", "Y")

_Step = tuple[str, Iterable[Symbol], str, Symbol | None, Direction]
"""A rule for the first tape: its source, what it may read, its target, what it writes if anything, and its move."""


def for_jflap(machine: TuringMachine, context: Context, *, function: bool) -> tuple[TuringMachine, list[Message]]:
    """Returns an equivalent machine for JFLAP, and notes for its user. A function ends at the start of its output."""
    if machine.tapes > MAX_TAPES:
        raise NotationError(Message.of("cannot-export.tapes", most=MAX_TAPES))
    sweeps = machine.accept == "answer" or (function and machine.output != "from-head")
    given = dict.fromkeys(context.known_symbols)
    if machine.blank in given and (sweeps or machine.head == "after"):
        raise NotationError(Message.of("cannot-export.arguments"))
    given.pop(machine.blank, None)
    check_input(given, _is_unfit)
    stops = machine.accepting | machine.rejecting
    rules = [rule for rule in machine.transitions if rule.source not in stops]
    symbols = dict.fromkeys(symbol for rule in rules for symbol in rule.read + rule.write if symbol != machine.blank)
    renamed = shorten(filter(_is_unfit, symbols), [*symbols, *given, *_YES], spare_characters(), str.isalnum)
    spelled = {**renamed, machine.blank: BLANK}
    rules = [with_symbols(rule, spelled) for rule in rules]
    inputs = [rule.read[0] for rule in rules] if context.alphabet is None else []
    building = _Building(machine, rules, [symbol for symbol in (*inputs, *given) if symbol != BLANK])
    notes = legend(renamed)
    if machine.head == "after":
        building.start_after_the_input()
    if machine.tape != "two-way":
        building.mark_the_left_ends()
        notes.append(Message.of("jflap-export.left-end", mark=building.end))
    if sweeps:
        building.mark_visited_blanks()
        notes.append(Message.of("jflap-export.visited", mark=building.visited))
        if machine.accept == "answer" and machine.output == "exact":
            building.check_the_framed_answer()
        if function or machine.output != "exact":
            building.rewind_to_the_output()
        if machine.accept == "answer" and machine.output != "exact":
            building.check_the_bare_answer()
    return building.built(), notes


def _is_unfit(symbol: Symbol) -> bool:
    return len(symbol) > 1 or symbol in _RESERVED or not symbol.isprintable()


class _Building:
    """The exported machine as it is built. Each method adds what stands in for one convention of the original."""

    def __init__(self, original: TuringMachine, rules: list[Transition], inputs: Sequence[Symbol]) -> None:
        self._original, self._rules, self._inputs = original, rules, list(dict.fromkeys(inputs))
        self._states, self._start = list(original.states), original.start
        self._finals = [state for state in original.states if state in original.accepting]
        self._names, self._allowance = Names(original.states), ExpansionBudget()
        self._others = original.tapes - 1
        used = {*inputs, *(symbol for rule in rules for symbol in rule.read + rule.write), *_YES}
        self.end, self.visited = shorten((_END, _VISITED), used, spare_characters(), lambda mark: True).values()

    def built(self) -> TuringMachine:
        limits.check(len(self._rules), limits.MAX_TRANSITIONS, "transitions")
        states = tuple(dict.fromkeys((self._start, *self._states)))
        rules = tuple(dict.fromkeys(self._rules))
        return TuringMachine(states, self._start, frozenset(self._finals), rules, tapes=self._others + 1, blank=BLANK)

    def _state(self, name: str) -> str:
        self._states.append(self._names.fresh(name))
        return self._states[-1]

    def _on_tape(self, tape: int) -> list[Symbol]:
        written = (rule.write[tape] for rule in self._rules)
        return list(dict.fromkeys((*(self._inputs if tape == 0 else ()), *written, BLANK)))

    def _add(self, steps: Iterable[_Step], *, fresh: bool) -> None:
        """Adds rules that apply whatever the other tapes hold. Those are `fresh`, so blank, until the original runs."""
        others = [[BLANK] if fresh else self._on_tape(tape + 1) for tape in range(self._others)]
        still: tuple[Direction, ...] = tuple("S" for _ in others)
        for source, symbols, target, new, move in steps:
            for read in self._allowance.readings([list(symbols), *others]):
                self._rules.append(Transition(source, read, target, (new or read[0], *read[1:]), (move, *still)))

    def start_after_the_input(self) -> None:
        skip = self._state("skip")
        self._add([(skip, self._inputs, skip, None, "R"), (skip, [BLANK], self._start, None, "S")], fresh=True)
        self._start = skip
        if self._original.tape != "two-way":  # The tape begins one cell before the input.
            self._start = self._state("enter")
            self._add([(self._start, [BLANK], skip, None, "R")], fresh=True)

    def mark_the_left_ends(self) -> None:
        """Marks each tape's left end. A head there steps back or, where falling off hangs, finds no rule."""
        tapes = self._others + 1
        self._look_before_accepting()
        if self._original.tape == "one-way":
            self._step_back_from_the_marks()
        first, mark = self._state("begin"), self._state("mark")
        blanks = (BLANK,) * tapes
        left: tuple[Direction, ...] = tuple("L" for _ in blanks)
        right: tuple[Direction, ...] = tuple("R" for _ in blanks)
        reads = [(symbol, *blanks[1:]) for symbol in (*self._inputs, BLANK)]
        back = first
        if self._original.head == "after":
            back, reads = self._state("back"), [blanks]
            self._add([(first, [*self._inputs, BLANK], back, None, "L")], fresh=True)
        self._rules += (Transition(back, read, mark, read, left) for read in reads)
        self._rules.append(Transition(mark, blanks, self._start, (self.end,) * tapes, right))
        self._start = first

    def _look_before_accepting(self) -> None:
        """Adds a check before each accepting state that a move to the left enters, as that move may leave the tape."""
        finals = set(self._finals)
        doors: dict[str, str] = {}
        for index, rule in enumerate(self._rules):
            if rule.target in finals and "L" in rule.move:
                doors[rule.target] = doors.get(rule.target) or self._state(f"{rule.target}'")
                self._rules[index] = rule._replace(target=doors[rule.target])
        self._add([(door, self._on_tape(0), final, None, "S") for final, door in doors.items()], fresh=False)

    def _step_back_from_the_marks(self) -> None:
        leftward = {(rule.target, tape) for rule in self._rules for tape, move in enumerate(rule.move) if move == "L"}
        for rule in list(self._rules):
            cells = [(s, self.end) if (rule.source, tape) in leftward else (s,) for tape, s in enumerate(rule.read)]
            for read in product(*cells):
                if self.end in read:
                    self._allowance.spend()
                    move: tuple[Direction, ...] = tuple("R" if symbol == self.end else "S" for symbol in read)
                    self._rules.append(Transition(rule.source, read, rule.source, read, move))

    def mark_visited_blanks(self) -> None:
        """Writes marks in place of blanks, so that a sweep finds the first tape's content between true blanks."""
        rules = []
        for rule in self._rules:
            write = (self.visited, *rule.write[1:]) if rule.write[0] == BLANK else rule.write
            reads = [rule.read, (self.visited, *rule.read[1:])] if rule.read[0] == BLANK else [rule.read]
            rules += [rule._replace(read=read, write=write) for read in reads]
        self._rules = rules

    def check_the_framed_answer(self) -> None:
        """Accepts on `#S#` or `#Y#`, with the head on the last blank."""
        visited, blanks = [self.visited], [self.visited, BLANK]
        letter, before, back, after, yes = map(self._state, ("letter", "before", "back", "after", "yes"))
        steps: list[_Step] = [
            *((final, blanks, letter, self.visited, "L") for final in self._finals),
            (letter, _YES, before, None, "L"),
            (back, visited, back, None, "R"),
            (back, _YES, after, None, "R"),
            (after, visited, after, None, "R"),
            (after, [BLANK], yes, None, "S"),
        ]
        if self._original.tape == "two-way":
            steps += [(before, visited, before, None, "L"), (before, [BLANK], back, None, "R")]
        else:
            edge = self._state("edge")
            steps += [(before, visited, edge, None, "L"), (edge, [self.end], back, None, "R")]
        self._add(steps, fresh=False)
        self._finals = [yes]

    def rewind_to_the_output(self) -> None:
        """Clears the marks on both sides of what is written, and stops on its first symbol."""
        marks = [self.visited] if self._original.tape == "two-way" else [self.visited, self.end]
        letters = [symbol for symbol in self._on_tape(0) if symbol not in (*marks, BLANK)]
        right, tail, left, lead, done = map(self._state, ("sweep", "trim", "rewind", "seek", "done"))
        steps: list[_Step] = [
            *((final, [*letters, *marks], right, None, "R") for final in self._finals),
            *((final, [BLANK], right, self.visited, "R") for final in self._finals),
            (right, [*letters, *marks], right, None, "R"),
            (right, [BLANK], tail, None, "L"),
            (tail, marks, tail, BLANK, "L"),
            (tail, [BLANK], done, None, "S"),
            (tail, letters, left, None, "L"),
            (left, [*letters, *marks], left, None, "L"),
            (left, [BLANK], lead, None, "R"),
            (lead, marks, lead, BLANK, "R"),
            (lead, letters, done, None, "S"),
        ]
        self._add(steps, fresh=False)
        self._finals = [done]

    def check_the_bare_answer(self) -> None:
        """After the rewind, accepts if `S` or `Y` is all that is written."""
        after, yes = self._state("after"), self._state("yes")
        self._add([(self._finals[0], _YES, after, None, "R"), (after, [BLANK], yes, None, "L")], fresh=False)
        self._finals = [yes]
