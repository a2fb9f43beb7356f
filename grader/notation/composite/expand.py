"""From a flow chart to plain transitions: a state for each action and each value of the variables that matter there."""

from collections.abc import Iterator, Sequence

from grader.messages import Message
from grader.notation import limits
from grader.notation.composite.program import Point, Program, Test, Use
from grader.notation.expansion import Bindings, ExpansionBudget, Names, live_variables, with_bindings
from grader.theory.graphs import reachable
from grader.theory.machine import Direction
from grader.theory.turing.machine import Transition
from grader.theory.words import Symbol, Word

_State = tuple[Point, Bindings]
_STAY: tuple[Direction, ...] = ("S",)


def _uses(point: Point) -> Iterator[Use]:
    """The uses of variables that need a value on arrival at the point."""
    if isinstance(point.write, Use):
        yield point.write
    for tests, _ in point.ways:
        bound = set()
        for test in tests:
            yield from (item for item in test.items if isinstance(item, Use) and item.variable not in bound)
            bound.add(test.binds)


def _bound(tests: Sequence[Test]) -> list[str]:
    return [test.binds for test in tests if test.binds]


def _refuse_unbound(program: Program, variable: str) -> None:
    """Names a use that some path reaches without passing an arrow that binds the variable."""
    unbound = {p: [target for tests, target in p.steps() if variable not in _bound(tests)] for p in program.points}
    for point in reachable(unbound, [program.start]):
        if use := next((use for use in _uses(point) if use.variable == variable), None):
            raise use.token.error(Message.of("composite-unbound.sometimes", variable=use.token.text))


def tape_symbols(
    program: Program, inputs: Sequence[Symbol], blank: Symbol, allowance: ExpansionBudget
) -> list[list[Symbol]]:
    """What can be on each tape. A variable may carry any symbol from the tape that binds it to one that writes it."""
    tests = [test for point in program.points for way, _ in point.ways for test in way]
    count = 1 + max(item.tape for item in (*program.points, *tests) if isinstance(item, Point | Test))
    tapes = [dict.fromkeys((*inputs, blank) if tape == 0 else (blank,)) for tape in range(count)]
    origins: dict[str | None, dict[int, None]] = {}
    for test in tests:
        origins.setdefault(test.binds, {})[test.tape] = None
    flows: dict[tuple[int, int], None] = {}
    for point in program.points:
        if isinstance(point.write, Use):
            flows.update(((origin, point.tape), None) for origin in origins[point.write.variable])
        elif point.write:
            tapes[point.tape][point.write] = None
    for _ in range(count - 1):
        for origin, target in flows:
            allowance.spend(len(tapes[origin]))
            tapes[target] = tapes[target] | tapes[origin]
    return [list(tape) for tape in tapes]


class Expansion:
    """The states and transitions of a program. A step follows the matching arrows, and acts where they arrive."""

    def __init__(self, program: Program, symbols: Sequence[Sequence[Symbol]], allowance: ExpansionBudget) -> None:
        self._symbols, self._allowance, self._halt = symbols, allowance, program.halt
        uses = [(point, use.variable) for point in program.points for use in _uses(point)]
        steps = ((point, _bound(tests), target) for point in program.points for tests, target in point.steps())
        self._live = live_variables(uses, steps, allowance)
        if self._live[program.start]:
            _refuse_unbound(program, min(self._live[program.start]))
        self._fresh = Names()
        self._names: dict[_State, str] = {}
        self._pending: list[_State] = []
        self.fork: Point | None = None
        """A branch at which several arrows match, if there is one."""
        self.halt = self._fresh.fresh(program.halt.name)
        self.start = self._name(program.start, {})
        self.transitions: dict[Transition, None] = {}
        for state in self._pending:
            for read in allowance.readings(symbols):
                self.transitions.update((rule, None) for rule in self._leaving(state, read))
            limits.check(len(self.transitions), limits.MAX_TRANSITIONS, "transitions")
        self.states = (*self._names.values(), self.halt)

    def _state(self, point: Point, values: dict[str, Symbol]) -> _State:
        self._allowance.spend(len(values))
        return point, tuple(sorted(item for item in values.items() if item[0] in self._live[point]))

    def _name(self, point: Point, values: dict[str, Symbol]) -> str:
        point = self._settled(point)
        if point is self._halt:
            return self.halt
        if (state := self._state(point, values)) not in self._names:
            limits.check(len(self._names) + 2, limits.MAX_STATES, "states")
            self._names[state] = self._fresh.fresh(with_bindings(point.name, state[1]))
            self._pending.append(state)
        return self._names[state]

    def _settled(self, point: Point) -> Point:
        """The first point from here on that acts or chooses."""
        passed = set()
        while not point.acts and point not in passed:
            passed.add(point)
            steps = point.steps()
            only = next(steps, None)
            if only is None or only[0] or next(steps, None):
                break
            self._allowance.spend(len(passed) > 2)
            point = only[1]
        return point

    def _leaving(self, state: _State, read: Word) -> Iterator[Transition]:
        source = self._names[state]
        still = _STAY * len(read)
        arrivals = self._arrivals(state, read)
        if not arrivals:  # The arrows go round without ever acting.
            yield Transition(source, read, source, read, still)
        for point, bindings in arrivals:
            values, write, move = dict(bindings), list(read), list(still)
            if point.move:
                move[point.tape] = point.move
            elif point.write:
                write[point.tape] = values[point.write.variable] if isinstance(point.write, Use) else point.write
            target = self._name(point.otherwise or point, values)
            yield Transition(source, read, target, tuple(write), tuple(move))

    def _arrivals(self, state: _State, read: Word) -> list[_State]:
        """The actions, or the halt, that the matching arrows lead to."""
        found, pending, seen = [], [state], {state}
        for point, bindings in pending:
            if point.acts or point.otherwise is None:
                found.append((point, bindings))
                continue
            matches = ((target, self._match(tests, bindings, read)) for tests, target in point.ways)
            following = [self._state(target, values) for target, values in matches if values is not None]
            if len(set(following)) > 1:
                self.fork = self.fork or point
            self._allowance.spend(len(pending) > 1)
            for after in following or [self._state(point.otherwise, dict(bindings))]:
                if after not in seen:
                    seen.add(after)
                    pending.append(after)
        return found

    def _match(self, tests: Sequence[Test], bindings: Bindings, read: Word) -> dict[str, Symbol] | None:
        """The values of the variables after an arrow, if its tests hold."""
        values = dict(bindings)
        self._allowance.spend(1 + sum(len(test.items) for test in tests) // 4)
        for test in tests:
            listed = (values[item.variable] if isinstance(item, Use) else item for item in test.items)
            if (read[test.tape] in listed) == test.negated:
                return None
            if test.binds:
                values[test.binds] = read[test.tape]
        return values
