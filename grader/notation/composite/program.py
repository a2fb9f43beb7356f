"""One flow chart of moves, writes and branches, with a copy of each submachine wherever it is used."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.messages import Message
from grader.notation import limits
from grader.notation.composite.node import SIGMA
from grader.notation.composite.standard import standard_machines
from grader.notation.composite.syntax import Action, Clause, Machine, Token
from grader.notation.expansion import ExpansionBudget
from grader.notation.lexicon import plain_name
from grader.theory.machine import Direction
from grader.theory.words import Symbol

BLANKS = ("□", "␣", "⊔")
_HALT = ("h", "halt")


class Use(NamedTuple):
    """A variable where it is written or tested. Each copy of a machine has variables of its own."""

    variable: str
    token: Token


class Test(NamedTuple):
    tape: int
    items: tuple[Symbol | Use, ...]
    negated: bool
    binds: str | None


@dataclass(eq=False)
class Point:
    """A point of the flow chart. It acts, then follows each way whose tests hold, or `otherwise` if none does.

    The point with no action and no `otherwise` is the halt.
    """

    name: str
    tape: int = 0
    move: Direction | None = None
    write: Symbol | Use | None = None
    ways: list[tuple[tuple[Test, ...], "Point"]] = field(default_factory=list)
    otherwise: "Point | None" = None
    origin: Token | None = None

    @property
    def acts(self) -> bool:
        return self.move is not None or self.write is not None

    def steps(self) -> Iterator[tuple[tuple[Test, ...], "Point"]]:
        yield from self.ways
        if self.otherwise and all(tests for tests, _ in self.ways):
            yield (), self.otherwise


@dataclass(frozen=True)
class _Copy:
    machine: Machine
    prefix: str
    tape: int | None
    """The tape that a call such as `B@2` gave it."""
    number: int
    variables: frozenset[str]
    callers: tuple[Machine, ...]
    standard: bool


class Program:
    """A composite machine's flow chart. A point that acts has no ways, so that a branch is a point of its own."""

    def __init__(
        self,
        main: Machine,
        machines: Mapping[str, Machine],
        symbols: Collection[Symbol],
        blanks: tuple[Symbol, ...],
        allowance: ExpansionBudget,
    ) -> None:
        """`symbols` are those that need no quotes. `blanks` are the blank and then its other spellings."""
        self._machines, self._symbols, self._blanks, self._allowance = machines, symbols, blanks, allowance
        self.points: list[Point] = []
        self.notes: list[Message] = []
        self.halt = self._point("h")
        self.start = self._machine(main, "", None, (), self.halt, standard=False)

    def _point(self, name: str, origin: Token | None = None) -> Point:
        self.points.append(Point(name[-limits.MAX_NAME :], origin=origin))
        limits.check(len(self.points), limits.MAX_STATES, "states")
        return self.points[-1]

    def _machine(
        self, machine: Machine, prefix: str, tape: int | None, callers: tuple[Machine, ...], end: Point, standard: bool
    ) -> Point:
        clauses = machine.clauses
        self._allowance.spend(sum(len(node.arrows) for node in machine.nodes.values()))
        self._allowance.spend(sum(1 + len(clause.items) for clause in clauses))
        variables = frozenset(clause.binds for clause in clauses if clause.binds)
        copy = _Copy(machine, prefix, tape, len(self.points), variables, (*callers, machine), standard)
        doors: dict[str, Point] = {}
        exits = []
        for name, node in machine.nodes.items():
            door = doors[name] = self._point(prefix + name, node.name)
            for position, action in enumerate(node.actions, 1):
                doors[f"{name}.{position}"] = door
                for _ in range(action.times):
                    after = self._point(f"{prefix}{name}.{position + 1}", node.name)
                    self._action(action, door, after, copy)
                    door = after
                self._allowance.spend()
            exits.append((door, node))
        for door, node in exits:
            door.otherwise = end
            for arrow in node.arrows:
                target = doors.get(plain_name(arrow.target.text)) or (end if arrow.target.among(*_HALT) else None)
                if target is None:
                    known = list(machine.nodes)[:12]
                    raise arrow.target.error(Message.of("composite-unknown.node", name=arrow.target.text, known=known))
                door.ways.append((tuple(self._test(clause, None, copy) for clause in arrow.clauses), target))
        return doors[next(iter(machine.nodes))]

    def _action(self, action: Action, point: Point, after: Point, copy: _Copy) -> None:
        point.tape = self._tape(action.tape, action.token, copy)
        point.otherwise = after
        if action.move:
            point.move = action.move
            if action.until:
                check = point.otherwise = self._point(point.name)
                check.ways, check.otherwise = [((self._test(action.until, point.tape, copy),), after)], point
        elif called := self._called(action.token, copy):
            if any(caller is called for caller in copy.callers):
                raise action.token.error(Message.of("composite-recursive", name=action.token.text))
            limits.check(len(copy.callers), limits.MAX_DEPTH, "levels", action.token.line.number)
            tape = copy.tape if action.tape is None else action.tape
            standard = action.token.text not in self._machines
            point.otherwise = self._machine(called, f"{point.name}.{called.name}.", tape, copy.callers, after, standard)
        elif action.token.among("l", "r") and action.token.text not in (*self._symbols, *copy.variables):
            letter = action.token.text
            raise action.token.error(Message.of("composite-move-or-symbol", letter=letter, move=letter.upper()))
        else:
            point.write = self._item(action.token, copy, Message.of("composite-unknown.action", text=action.token.text))

    def _called(self, token: Token, copy: _Copy) -> Machine | None:
        if token.quoted or token.text in copy.variables:
            return None
        if len(token.text) > 1 and token.text in self._symbols and token.text not in self._machines:
            return None
        called = self._machines.get(token.text) or standard_machines().get(token.text)
        if called and token.text in self._symbols and all(note.params["name"] != token.text for note in self.notes):
            self.notes.append(token.line.place(Message.of("composite-machine-or-symbol", name=token.text), token.start))
        return called

    def _tape(self, tape: int | None, token: Token | None, copy: _Copy) -> int:
        if tape is not None and copy.tape is not None:
            message = Message.of("composite-tape.submachine", name=copy.machine.name)
            raise (token or next(iter(copy.machine.nodes.values())).name).error(message)
        return tape or copy.tape or 0

    def _test(self, clause: Clause, scanned: int | None, copy: _Copy) -> Test:
        tape = self._tape(clause.tape, None, copy) if scanned is None or clause.tape is not None else scanned
        items = tuple(
            self._item(token, copy, Message.of("composite-unknown.symbol", text=token.text)) for token in clause.items
        )
        return Test(tape, items, clause.negated, clause.binds and f"{copy.number} {clause.binds}")

    def _item(self, token: Token, copy: _Copy, unknown: Message) -> Symbol | Use:
        text = token.text
        if not token.quoted and text in copy.variables:
            return Use(f"{copy.number} {text}", token)
        if copy.standard or (text in self._blanks and not (token.quoted and text in BLANKS)):
            return self._blanks[0]
        if token.quoted or text in self._symbols:
            return text
        if text == SIGMA:
            raise token.error(Message.of("composite-unbound.never", variable=text))
        if len(text) > 1:
            raise token.error(unknown)
        return text
