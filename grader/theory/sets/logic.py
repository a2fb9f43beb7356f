"""Rewriting conditions until each atom is one that a counter or a set can decide."""

from itertools import count, islice
from typing import cast

from grader.theory.budget import Budget
from grader.theory.sets import syntax as s
from grader.theory.sets.linear import constant, difference, linear, solve
from grader.theory.sets.matching import Matcher
from grader.theory.sets.plan import TooIntricate, Unbounded, is_bounded, plan
from grader.theory.sets.shapes import is_whole, pieces, reverse
from grader.theory.words import Alphabet

MAX_CASES = 64
"""A variable with no more values than this is taken value by value."""

_LARGEST = 3000
"""Rewriting can double a condition at each step. Past this many nodes, plain matching does better."""

_ZERO, _ONE = s.Number(0), s.Number(1)


class Logic:
    """Rewrites conditions over one alphabet.

    It relies on no binder sharing its name with another around it: see `renamed`.
    """

    def __init__(self, alphabet: Alphabet, budget: Budget) -> None:
        self.alphabet = alphabet
        self.budget = budget
        self._serial = count()

    @property
    def matcher(self) -> Matcher:
        return Matcher(self.alphabet, self.budget)

    def fresh(self) -> str:
        return f"§{next(self._serial)}"

    def renamed(self, node: s.N) -> s.N:
        """The node with a new name for each bound variable."""
        if isinstance(node, s.Builder | s.Quantified):
            names = {variable.name: type(variable)(self.fresh()) for variable in node.bound}
            return cast(s.N, node.map(lambda child: self.renamed(s.substitute(child, names))))
        self.budget.spend(8)
        return node.map(self.renamed)

    def simplified(self, condition: s.Condition) -> s.Condition:
        """The same condition in `and`, `or`, `not` and ∃ alone, with as little as possible under each ∃."""
        self.budget.spend(4)
        match condition:
            case s.Not(inner):
                return s.Not(self.simplified(inner))
            case s.Connective("implies", (premise, claim)):
                return self.simplified(s.any_of((s.Not(premise), claim)))
            case s.Connective("iff", parts):
                if sum(isinstance(node, s.Connective) and node.kind == "iff" for node in condition.walk()) > 4:
                    raise TooIntricate
                return self.simplified(s.any_of((s.all_of(parts), self.renamed(s.all_of(map(s.Not, parts))))))
            case s.Connective():
                return condition.map(self.simplified)
            case s.Quantified(universal, bound):
                found = self.exists(bound, s.witnessed(condition))
                return s.Not(found) if universal else found
            case s.Property("even" | "odd" as parity, number):
                return s.Compare("=", s.operation("mod", number, s.Number(2)), s.Number(int(parity == "odd")))
            case s.Relation("=" | "!=" as kind, word, other) if other.free and not word.free:
                return s.Relation(kind, other, word)
            case s.Relation("=" | "!=" as kind, s.At() as word, s.At() as other):
                return s.any_of(
                    s.all_of((s.Relation("=", word, s.Letter(symbol)), s.Relation(kind, other, s.Letter(symbol))))
                    for symbol in self._symbols(word)
                )
        return condition

    def _symbols(self, word: s.At) -> list[str]:
        extra = [node.symbol for node in word.walk() if isinstance(node, s.Letter)]
        digits = "01" if any(isinstance(node, s.Numeral) for node in word.walk()) else ""
        return list(dict.fromkeys([*self.alphabet, *extra, *digits]))

    def exists(self, variables: tuple[s.Variable, ...], goals: list[s.Condition]) -> s.Condition:
        """Simplifies "for some values of the variables, all the goals hold"."""
        size = sum(goal.size for goal in goals)
        if size > _LARGEST:
            raise TooIntricate
        self.budget.spend(8 * size)
        variables = tuple(variable for variable in s.variables_of(goals) if variable in variables)
        if not variables:
            return s.all_of(map(self.simplified, goals))
        linked = _linked(variables, goals)
        if len(linked) < len(goals):
            return s.all_of(
                (self.exists(variables, linked), self.exists(variables, [g for g in goals if g not in linked]))
            )
        if solved := _eliminated(variables, goals):
            return self.exists(variables, solved)
        names = {variable.name for variable in variables}
        whole = s.Quantified(False, variables, s.all_of(goals))
        for goal in goals:
            if isinstance(goal, s.Connective) and goal.kind == "or":
                rest = [other for other in goals if other is not goal]
                one_subject = len(whole.free) == 1 and any(_about(other, names) for other in rest)
                if not one_subject or any(part.free.isdisjoint(names) for part in goal.parts):
                    cases = [[*map(self.renamed, rest), *s.conjuncts(part)] for part in goal.parts]
                    return s.any_of(self._exists_anew(variables, case) for case in cases)
        for variable in variables:
            if isinstance(variable, s.WordVar) and (values := self.values(variable, goals)) is not None:
                cases = [
                    [self.renamed(s.substitute(goal, {variable.name: value})) for goal in goals] for value in values
                ]
                return s.any_of(self._exists_anew(variables, case) for case in cases)
        return whole

    def _exists_anew(self, variables: tuple[s.Variable, ...], goals: list[s.Condition]) -> s.Condition:
        names = {variable.name: type(variable)(self.fresh()) for variable in variables}
        return self.exists(tuple(names.values()), [s.substitute(goal, names) for goal in goals])

    def values(self, variable: s.Variable, goals: list[s.Condition]) -> list[s.Node] | None:
        """All that the goals about this variable alone allow it, if they are few."""
        own = [goal for goal in goals if goal.free == {variable.name}]
        if not all(map(is_bounded, own)):
            return None
        try:
            steps = plan(own, (), (variable,))
        except Unbounded:
            return None
        found = [values[variable.name] for values in islice(self.matcher.solutions(steps, {}), MAX_CASES + 1)]
        if len(found) > MAX_CASES:
            return None
        return [s.Number(value) if isinstance(value, int) else s.spelling(value) for value in dict.fromkeys(found)]

    def as_membership(self, atom: s.Condition) -> tuple[s.WordVar, s.Expression] | None:
        """A variable and a fixed set such that the atom says that the one is in the other."""
        if len(atom.variables) != 1 or not isinstance(subject := atom.variables[0], s.WordVar):
            return None
        if isinstance(atom, s.Quantified):
            goals = s.witnessed(atom)
            opened = self._by_cuts(subject, goals) or self._by_position(subject, atom.bound, goals)
            if opened is None:
                return None
            return subject, self.renamed(s.Builder(s.variables_of(opened), subject, s.all_of(opened)))
        if not isinstance(atom, s.Relation) or atom.other.free:
            return None
        if atom.kind == "!=" and self.matcher.spell(atom.other, {}) is None:
            return subject, s.EMPTY_SET
        if not all(node.symbol in self.alphabet for node in atom.word.walk() if isinstance(node, s.Letter)):
            return None
        before = [s.ALL_WORDS] * (atom.kind in ("contains", "ends"))
        after = [s.ALL_WORDS] * (atom.kind in ("contains", "starts"))
        allowed = s.Complement(atom.other) if atom.kind == "!=" else s.concat((*before, atom.other, *after))
        found = _preimage(atom.word, allowed)
        return None if found is None else (subject, found)

    def _by_cuts(self, subject: s.WordVar, goals: list[s.Condition]) -> list[s.Condition] | None:
        """`∃u: w starts with u, …` is about the words u z."""
        for goal in goals:
            if isinstance(goal, s.Relation) and goal.kind != "!=":
                word, other = (
                    (goal.other, goal.word) if goal.kind == "=" and goal.other == subject else (goal.word, goal.other)
                )
                if word == subject and other.free and subject.name not in other.free:
                    before = [s.WordVar(self.fresh())] * (goal.kind in ("contains", "ends"))
                    after = [s.WordVar(self.fresh())] * (goal.kind in ("contains", "starts"))
                    cut = s.Relation("in", subject, s.concat((*before, other, *after)))
                    return [cut, *(other_goal for other_goal in goals if other_goal is not goal)]
        return None

    def _by_position(
        self, subject: s.WordVar, bound: tuple[s.Variable, ...], goals: list[s.Condition]
    ) -> list[s.Condition] | None:
        """`∃i: w[i+1] = a, …` is about the words x y with |x| = i and y[1] = a."""
        index = bound[0]
        if len(bound) > 1 or not isinstance(index, s.NumberVar) or not any(_inside(g, index, subject) for g in goals):
            return None
        front, back = s.WordVar(self.fresh()), s.WordVar(self.fresh())

        def local(node: s.Node) -> s.Node | None:
            offset = _offset(node, index, subject)
            if offset is None:
                return s.Length(front) if node == index else None
            return s.At(back, s.Number(offset)) if offset > 0 else s.At(front, s.Number(1 - offset), from_end=True)

        return [s.Relation("in", subject, s.Concat((front, back))), *(s.rewrite(goal, local) for goal in goals)]


def _linked(variables: tuple[s.Variable, ...], goals: list[s.Condition]) -> list[s.Condition]:
    """The goals that the variables tie to the first of them."""
    names = {variable.name for variable in variables}
    reached = {variables[0].name}
    for _ in variables:
        reached.update(*(goal.free & names for goal in goals if goal.free & reached))
    return [goal for goal in goals if goal.free & reached]


def _about(goal: s.Condition, names: set[str]) -> bool:
    """Whether the goal finds these variables in a word."""
    return isinstance(goal, s.Relation) and goal.kind != "!=" and bool(goal.free & names and goal.free - names)


def _eliminated(variables: tuple[s.Variable, ...], goals: list[s.Condition]) -> list[s.Condition] | None:
    """The goals without one number variable that an equation gives: `n = 2k` leaves that n/2 is a natural number."""
    options = [
        (form.denominator, len(form.multiples), variable.name, goal, form)
        for goal in goals
        for variable in variables
        if isinstance(variable, s.NumberVar) and (form := solve(goal, variable))
    ]
    if not options:
        return None
    _, _, name, equation, form = min(options, key=lambda option: option[:2])
    value = form.to_term()
    rest = [s.substitute(goal, {name: value}) for goal in goals if goal is not equation]
    whole = [] if is_whole(value) else [s.Compare("=", s.operation("mod", value, _ONE), _ZERO)]
    return [*rest, s.Compare(">=", value, _ZERO), *whole]


def _offset(node: s.Node, index: s.NumberVar, word: s.WordVar) -> int | None:
    """The c of `w[i + c]`."""
    if isinstance(node, s.At) and node.word == word and not node.from_end:
        return constant(s.operation("-", node.position, index))
    return None


def _inside(goal: s.Condition, index: s.NumberVar, word: s.WordVar) -> bool:
    """Whether the goal implies i <= |w|."""
    if isinstance(goal, s.Relation):
        return any(
            (offset := _offset(side, index, word)) is not None and offset >= 0 for side in (goal.word, goal.other)
        )
    if not isinstance(goal, s.Compare) or goal.operator in ("=", "!="):
        return False
    form = difference(goal if "<" in goal.operator else s.Compare("<", goal.right, goal.left))
    return form.multiples == {index: 1, s.Length(word): -1} and form.constant >= -(len(goal.operator) == 1)


def _preimage(word: s.Expression, allowed: s.Expression) -> s.Expression | None:
    """The values of the word's one variable for which the word is allowed."""
    match pieces(word):
        case [s.WordVar()]:
            return allowed
        case [s.Reverse(inner)]:
            return _preimage(inner, reverse(allowed))
        case [s.At(inner, position, from_end)]:
            place, form = constant(position), linear(position)
            if form.multiples == {s.Length(inner): 1} and form.denominator == 1:
                place, from_end = 1 - int(form.constant), not from_end
            if place is not None:
                skipped = s.Repeat(s.AnySymbol(), s.Number(place - 1))
                found = s.Concat((skipped, s.Intersection(s.AnySymbol(), allowed), s.ALL_WORDS))
                return _preimage(inner, reverse(found) if from_end else found)
    return None
