"""The order in which a search finds the values of variables. Where there is none, a variable is unbounded.

Steps only propose values, and must propose all that could do; a goal is checked once its variables are known.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count

from grader.theory.budget import Budget, OutOfBudget
from grader.theory.sets import syntax as s
from grader.theory.sets.bounds import caps, factor_cap, harmless_caps, implied
from grader.theory.sets.linear import solve
from grader.theory.sets.shapes import Ranges, floors, lengths, pieces, unreversed

SUBJECT = s.WordVar("·")
"""The word that is tested against a builder."""

_EFFORT = 30_000


class Unbounded(Exception):
    def __init__(self, variable: s.Variable) -> None:
        super().__init__(variable)
        self.variable = variable


class TooIntricate(OutOfBudget):
    """There are too many goals, or alternatives among them, to put in order or to rewrite."""


@dataclass(frozen=True, slots=True)
class Check:
    goal: s.Condition


@dataclass(frozen=True, slots=True)
class Assign:
    name: str
    value: s.Term


@dataclass(frozen=True, slots=True)
class Fixed:
    piece: s.Expression


@dataclass(frozen=True, slots=True)
class Capture:
    name: str
    backwards: bool = False
    declared: bool = False
    """The author's variables hold symbols of the alphabet alone; our own hold any."""


@dataclass(frozen=True, slots=True)
class Tally:
    """Counts the repetitions of a base that is never empty."""

    base: s.Expression
    name: str


@dataclass(frozen=True, slots=True)
class Split:
    """A step that cuts a known word into parts, in every way."""

    word: s.Expression
    parts: tuple[Fixed | Capture | Tally, ...]


@dataclass(frozen=True, slots=True)
class Search:
    """A step that tries each number, or each word of each length, that the limits do not rule out."""

    variable: s.Variable
    limits: tuple[s.Compare, ...]
    floors: Ranges


@dataclass(frozen=True, slots=True)
class Branch:
    plans: tuple["Plan", ...]


Step = Check | Assign | Split | Search | Branch
Plan = tuple[Step, ...]


@lru_cache(maxsize=1024)
def plan_of(node: s.Builder | s.Quantified) -> Plan:
    """Finds the ways in which `SUBJECT` is in a builder, or the witnesses of a quantifier."""
    if isinstance(node, s.Quantified):
        return plan(s.witnessed(node), node.free)
    goals = [s.Relation("in", SUBJECT, node.head), *s.conjuncts(node.condition)]
    known = node.free | {SUBJECT.name}
    try:
        return plan(goals, known)
    except Unbounded:
        return plan(goals + harmless_caps(node, s.Length(SUBJECT)), known)


def plan(goals: Sequence[s.Condition], known: Iterable[str], needed: Sequence[s.Variable] = ()) -> Plan:
    """Finds every solution of the goals, each with a value for the needed variables. Raises Unbounded."""
    try:
        return _Planner(set(known), needed, count(), Budget(_EFFORT)).plan([], goals)
    except OutOfBudget:
        raise TooIntricate from None


def is_bounded(node: s.Node) -> bool:
    try:
        check_bounded(node)
    except (Unbounded, TooIntricate):
        return False
    return True


def check_bounded(node: s.Node) -> None:
    for inner in node.walk():
        if isinstance(inner, s.Builder | s.Quantified):
            plan_of(inner)


class _Planner:
    def __init__(self, known: set[str], needed: Sequence[s.Variable], serial: Iterator[int], effort: Budget) -> None:
        self.known = known
        self.needed = needed
        self.serial = serial
        self.effort = effort
        self.goals: list[s.Condition] = []
        self.floors: Ranges = {}

    def plan(self, inherited: list[s.Condition], goals: Sequence[s.Condition]) -> Plan:
        self.goals = inherited
        self.floors = floors([*inherited, *goals])
        for goal in goals:
            self._add(goal)
        steps: list[Step] = []
        while True:
            self.effort.spend(sum(1 + goal.size // 8 for goal in self.goals))
            steps += [Check(goal) for goal in self.goals if goal.free <= self.known]
            self.goals = [goal for goal in self.goals if not goal.free <= self.known]
            unknown = [v for v in s.variables_of([*self.goals, *self.needed]) if v.name not in self.known]
            if not unknown:
                return tuple(steps)
            step = self._assign(unknown) or self._split() or self._search(unknown, s.NumberVar)
            if not step and (branch := self._branch()):
                return (*steps, branch)
            step = step or self._search(unknown, s.WordVar)
            if step:
                steps.append(step)
            elif not self._cap_a_factor(unknown):
                raise Unbounded(unknown[0])

    def _cap_a_factor(self, unknown: list[s.Variable]) -> bool:
        factors = (v for v in unknown if isinstance(v, s.NumberVar) and v not in self.needed)
        cap = next(filter(None, (factor_cap(variable, self.goals, self.known) for variable in factors)), None)
        self.goals += [cap] if cap else []
        return cap is not None

    def _add(self, goal: s.Condition) -> None:
        self.goals.append(goal)
        if not goal.free <= self.known:
            self.goals += implied(goal, self.floors)

    def _assign(self, unknown: list[s.Variable]) -> Assign | None:
        for goal in self.goals:
            missing = goal.free - self.known
            for variable in unknown if len(missing) == 1 else ():
                if isinstance(variable, s.NumberVar) and (value := solve(goal, variable)):
                    self.known.add(variable.name)
                    return Assign(variable.name, value.to_term())
        return None

    def _split(self) -> Split | None:
        for goal in self.goals:
            if not isinstance(goal, s.Relation) or goal.kind == "!=":
                continue
            word, other = goal.word, goal.other
            if goal.kind == "=" and other.free <= self.known:
                word, other = other, word
            factors = pieces(other)
            whole = goal.kind in ("=", "in")
            if word.free <= self.known and not (whole and len(factors) == 1 and self._is_opaque(factors[0])):
                self.goals.remove(goal)
                before = [Capture(self._fresh())] * (goal.kind in ("contains", "ends"))
                after = [Capture(self._fresh())] * (goal.kind in ("contains", "starts"))
                return Split(word, (*before, *map(self._part, factors), *after))
        return None

    def _is_opaque(self, piece: s.Expression) -> bool:
        """Whether a cut tells nothing of its variables."""
        if isinstance(piece, s.Repeat):
            return not piece.inner.free <= self.known or lengths(piece.inner, {})[0] < 1
        return not isinstance(unreversed(piece)[0], s.WordVar)

    def _part(self, piece: s.Expression) -> Fixed | Capture | Tally:
        inner, backwards = unreversed(piece)
        if piece.free <= self.known:
            return Fixed(piece)
        if isinstance(inner, s.WordVar):
            self.known.add(inner.name)
            return Capture(inner.name, backwards, declared=True)
        if isinstance(piece, s.Repeat) and not self._is_opaque(piece):
            if isinstance(piece.times, s.NumberVar):
                self.known.add(piece.times.name)
                return Tally(piece.inner, piece.times.name)
            self._add(s.Compare("=", piece.times, s.NumberVar(name := self._fresh())))
            return Tally(piece.inner, name)
        self._add(s.Relation("in", s.WordVar(name := self._fresh()), piece))
        return Capture(name)

    def _fresh(self) -> str:
        self.known.add(name := f"·{next(self.serial)}")
        return name

    def _search(self, unknown: list[s.Variable], kind: type[s.Variable]) -> Search | None:
        for variable in unknown:
            limits = tuple(goal for goal in self.goals if isinstance(goal, s.Compare) and variable.name in goal.free)
            self.effort.spend(sum(goal.size for goal in limits) // 4)
            if isinstance(variable, kind) and any(caps(g, variable.name, self.known, self.floors) for g in limits):
                self.known.add(variable.name)
                return Search(variable, limits, self.floors)
        return None

    def _branch(self) -> Branch | None:
        for goal in self.goals:
            if isinstance(goal, s.Connective) and goal.kind == "or":
                rest = [other for other in self.goals if other is not goal]
                planners = (_Planner(set(self.known), self.needed, self.serial, self.effort) for _ in goal.parts)
                pairs = zip(planners, goal.parts, strict=True)
                return Branch(tuple(planner.plan(list(rest), s.conjuncts(part)) for planner, part in pairs))
        return None
