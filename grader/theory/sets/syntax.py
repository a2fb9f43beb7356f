"""Set-builder notation as a tree: numbers, words and sets, and conditions on them.

A word stands for the set that holds it alone, so one kind of expression serves for both. Numbers are exact rationals.
What has no value (`a^(-1)`, `n div 0`, `w[9]` in a shorter word) matches no word, and a comparison of it is false.
Readers keep a tree shallow, so algorithms may recurse on it.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Literal, Self, TypeVar, cast

from grader.theory.words import Symbol


@dataclass(frozen=True, eq=False)
class Node:
    """A node of the syntax tree. Trees are keys of many tables, so a node keeps its hash."""

    @cached_property
    def _values(self) -> tuple[Any, ...]:
        return tuple(getattr(self, field.name) for field in fields(self))

    @cached_property
    def _hash(self) -> int:
        return hash((type(self), self._values))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            type(other) is type(self) and hash(self) == hash(other) and self._values == other._values
        )

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...]]:
        return type(self), self._values

    @cached_property
    def children(self) -> tuple["Node", ...]:
        items = (item for value in self._values for item in (value if isinstance(value, tuple) else (value,)))
        return tuple(item for item in items if isinstance(item, Node))

    @cached_property
    def size(self) -> int:
        return 1 + sum(child.size for child in self.children)

    @cached_property
    def depth(self) -> int:
        return 1 + max((child.depth for child in self.children), default=0)

    @cached_property
    def variables(self) -> tuple["Variable", ...]:
        """The free variables, in the order in which they are met."""
        if isinstance(self, NumberVar | WordVar):
            return (self,)
        bound = self.bound if isinstance(self, Builder | Quantified) else ()
        return tuple(variable for variable in variables_of(self.children) if variable not in bound)

    @cached_property
    def free(self) -> frozenset[str]:
        return frozenset(variable.name for variable in self.variables)

    def map(self, change: Callable[[Any], "Node"]) -> Self:
        """The same node over changed children."""

        def changed(value: Any) -> Any:
            if isinstance(value, tuple):
                return tuple(map(changed, value))
            return change(value) if isinstance(value, Node) else value

        return type(self)(*map(changed, self._values)) if self.children else self

    def walk(self) -> Iterator["Node"]:
        pending: list[Node] = [self]
        while pending:
            yield (node := pending.pop())
            pending.extend(reversed(node.children))


@dataclass(frozen=True, eq=False)
class Number(Node):
    value: int


@dataclass(frozen=True, eq=False)
class NumberVar(Node):
    """A variable that ranges over 0, 1, 2, …"""

    name: str


@dataclass(frozen=True, eq=False)
class Operation(Node):
    operator: str
    """A key of `arithmetic.OPERATORS`."""
    operands: tuple["Term", ...]


@dataclass(frozen=True, eq=False)
class Length(Node):
    word: "Expression"


@dataclass(frozen=True, eq=False)
class Count(Node):
    """The places at which one word occurs in another, overlaps included."""

    needle: "Expression"
    word: "Expression"


@dataclass(frozen=True, eq=False)
class Binary(Node):
    """The number that a word of 0s and 1s spells; 0 for ε."""

    word: "Expression"


@dataclass(frozen=True, eq=False)
class Letter(Node):
    symbol: Symbol


@dataclass(frozen=True, eq=False)
class AnySymbol(Node):
    """Σ."""


@dataclass(frozen=True, eq=False)
class WordVar(Node):
    """A variable that ranges over Σ*."""

    name: str


@dataclass(frozen=True, eq=False)
class Numeral(Node):
    """A number in binary, without leading zeros."""

    number: "Term"


@dataclass(frozen=True, eq=False)
class At(Node):
    """One symbol of a word. Positions count from 1."""

    word: "Expression"
    position: "Term"
    from_end: bool = False


@dataclass(frozen=True, eq=False)
class Concat(Node):
    parts: tuple["Expression", ...]


@dataclass(frozen=True, eq=False)
class Repeat(Node):
    inner: "Expression"
    times: "Term"


@dataclass(frozen=True, eq=False)
class Reverse(Node):
    inner: "Expression"


@dataclass(frozen=True, eq=False)
class Star(Node):
    inner: "Expression"


@dataclass(frozen=True, eq=False)
class Plus(Node):
    inner: "Expression"


@dataclass(frozen=True, eq=False)
class Union(Node):
    parts: tuple["Expression", ...]


@dataclass(frozen=True, eq=False)
class Intersection(Node):
    left: "Expression"
    right: "Expression"


@dataclass(frozen=True, eq=False)
class Minus(Node):
    left: "Expression"
    right: "Expression"


@dataclass(frozen=True, eq=False)
class Complement(Node):
    inner: "Expression"


@dataclass(frozen=True, eq=False)
class Builder(Node):
    """The words of the head, over all values of the bound variables that meet the condition."""

    bound: tuple["Variable", ...]
    head: "Expression"
    condition: "Condition"


@dataclass(frozen=True, eq=False)
class Compare(Node):
    operator: str
    """A key of `arithmetic.COMPARISONS`."""
    left: "Term"
    right: "Term"


@dataclass(frozen=True, eq=False)
class Property(Node):
    name: str
    """A key of `arithmetic.PROPERTIES`."""
    number: "Term"


RelationKind = Literal["=", "!=", "in", "contains", "starts", "ends"]


@dataclass(frozen=True, eq=False)
class Relation(Node):
    kind: RelationKind
    word: "Expression"
    other: "Expression"
    """A word for `=` and `!=`; else any set, some word of which is meant."""


@dataclass(frozen=True, eq=False)
class Not(Node):
    inner: "Condition"


@dataclass(frozen=True, eq=False)
class Connective(Node):
    kind: Literal["and", "or", "implies", "iff"]
    parts: tuple["Condition", ...]


@dataclass(frozen=True, eq=False)
class Quantified(Node):
    universal: bool
    bound: tuple["Variable", ...]
    body: "Condition"


Variable = NumberVar | WordVar
Term = Number | NumberVar | Operation | Length | Count | Binary
_Word = Letter | WordVar | Numeral | At | Concat | Repeat | Reverse
Expression = _Word | AnySymbol | Star | Plus | Union | Intersection | Minus | Complement | Builder
Condition = Compare | Property | Relation | Not | Connective | Quantified

EMPTY_WORD = Concat(())
EMPTY_SET = Union(())
ALL_WORDS = Star(AnySymbol())
TRUE = Connective("and", ())

N = TypeVar("N", bound=Node)


def variables_of(nodes: Iterable[Node]) -> tuple[Variable, ...]:
    return tuple(dict.fromkeys(variable for node in nodes for variable in node.variables))


def substitute(node: N, values: Mapping[str, Node]) -> N:
    """The node with these in place of its free variables.

    The caller sees to it that no variable of theirs is captured.
    """
    if node.free.isdisjoint(values):
        return node
    if isinstance(node, NumberVar | WordVar):
        return cast(N, values[node.name])
    free = {name: value for name, value in values.items() if name in node.free}
    return node.map(lambda child: substitute(child, free))


def rewrite(node: N, change: Callable[[Node], Node | None]) -> N:
    """From the root down, with each node replaced for which `change` gives one."""
    return cast(N, change(node) or node.map(lambda child: rewrite(child, change)))


def operation(operator: str, *operands: Term) -> Operation:
    return Operation(operator, operands)


def concat(parts: Iterable[Expression]) -> Expression:
    flat = tuple(piece for part in parts for piece in (part.parts if isinstance(part, Concat) else (part,)))
    return flat[0] if len(flat) == 1 else Concat(flat)


def union(parts: Iterable[Expression]) -> Expression:
    flat = tuple(piece for part in parts for piece in (part.parts if isinstance(part, Union) else (part,)))
    return flat[0] if len(flat) == 1 else Union(flat)


def spelling(word: Iterable[Symbol]) -> Expression:
    return concat(map(Letter, word))


def all_of(parts: Iterable[Condition]) -> Condition:
    return _joined("and", parts)


def any_of(parts: Iterable[Condition]) -> Condition:
    return _joined("or", parts)


def _joined(kind: Literal["and", "or"], parts: Iterable[Condition]) -> Condition:
    flat: list[Condition] = []
    for part in parts:
        flat += part.parts if isinstance(part, Connective) and part.kind == kind else (part,)
    return flat[0] if len(flat) == 1 else Connective(kind, tuple(flat))


def conjuncts(condition: Condition) -> list[Condition]:
    """Conditions that together say the same, with negations moved inside connectives."""
    match condition:
        case Connective("and", parts):
            return [goal for part in parts for goal in conjuncts(part)]
        case Connective("implies", (premise, claim)):
            return [any_of((Not(premise), claim))]
        case Not(Not(inner)):
            return conjuncts(inner)
        case Not(Connective("or", parts)):
            return [goal for part in parts for goal in conjuncts(Not(part))]
        case Not(Connective("and", parts)):
            return [any_of(map(Not, parts))]
        case Not(Connective("implies", (premise, claim))):
            return conjuncts(premise) + conjuncts(Not(claim))
    return [condition]


def witnessed(quantified: Quantified) -> list[Condition]:
    """What a witness meets: an example of an ∃, or a counterexample to a ∀."""
    return conjuncts(Not(quantified.body) if quantified.universal else quantified.body)
