"""A builder as a row of pieces with goals on them: the form from which counters and layouts both start."""

from collections.abc import Iterator
from dataclasses import dataclass

from grader.theory.sets import syntax as s
from grader.theory.sets.shapes import pieces, reverse, unreversed


@dataclass(frozen=True)
class Row:
    pieces: tuple[s.Expression, ...]
    goals: tuple[s.Condition, ...]
    aliases: dict[str, range]
    """Word variables that stand for a run of the pieces, as w does in `{ w | w = a^n b^n }`."""

    @property
    def hidden(self) -> tuple[s.Variable, ...]:
        """The variables that only the goals mention."""
        shown = {variable.name for variable in s.variables_of(self.pieces)}
        return tuple(v for v in s.variables_of(self.goals) if v.name not in shown and v.name not in self.aliases)


def row_of(builder: s.Builder) -> Row:
    """The builder as a row of pieces. No two binders in the builder may share a name."""
    factors = pieces(builder.head)
    goals = list(_opened(builder.condition))
    for piece in list(factors):
        inner, backwards = unreversed(piece)
        if backwards and isinstance(inner, s.WordVar) and _occurs_once(inner, factors):
            factors[factors.index(piece)] = inner
            goals = [s.substitute(goal, {inner.name: piece}) for goal in goals]
    aliases: dict[str, range] = {}
    for goal in 2 * goals:
        for variable, value in _definitions(goal) if goal in goals else ():
            taken = {variable.name, *aliases}
            if variable in factors and _occurs_once(variable, factors) and value.free and value.free.isdisjoint(taken):
                at, parts = factors.index(variable), pieces(value)
                factors[at : at + 1] = parts
                grown = len(parts) - 1
                aliases = {
                    n: range(r.start + grown * (r.start > at), r.stop + grown * (r.stop > at))
                    for n, r in aliases.items()
                }
                aliases[variable.name] = range(at, at + len(parts))
                goals.remove(goal)
                break
    return Row(tuple(factors), tuple(goals), aliases)


def _opened(condition: s.Condition) -> Iterator[s.Condition]:
    """The goals with each ∃ removed.

    The builder binds whatever its goals leave free, so an ∃ among them adds nothing.
    """
    for goal in s.conjuncts(condition):
        if isinstance(goal, s.Quantified) and not goal.universal:
            yield from _opened(goal.body)
        else:
            yield goal


def _occurs_once(variable: s.WordVar, factors: list[s.Expression]) -> bool:
    return sum(variable.name in piece.free for piece in factors) == 1


def _definitions(goal: s.Condition) -> Iterator[tuple[s.WordVar, s.Expression]]:
    if isinstance(goal, s.Relation) and goal.kind in ("=", "in"):
        for side, value in ((goal.word, goal.other), (goal.other, goal.word))[: 1 + (goal.kind == "=")]:
            variable, backwards = unreversed(side)
            if isinstance(variable, s.WordVar):
                yield variable, reverse(value) if backwards else value
