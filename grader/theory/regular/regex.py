"""A regular expression as a tree, with the operators its author used."""

from dataclasses import dataclass

from grader.theory.words import Symbol


@dataclass(frozen=True, slots=True)
class EmptySet:
    pass


@dataclass(frozen=True, slots=True)
class Epsilon:
    pass


@dataclass(frozen=True, slots=True)
class AnySymbol:
    """Σ: one symbol of the alphabet."""


@dataclass(frozen=True, slots=True)
class Letter:
    symbol: Symbol


@dataclass(frozen=True, slots=True)
class Union:
    parts: tuple["Regex", ...]
    """Two or more."""


@dataclass(frozen=True, slots=True)
class Concat:
    parts: tuple["Regex", ...]
    """Two or more."""


@dataclass(frozen=True, slots=True)
class Star:
    inner: "Regex"


@dataclass(frozen=True, slots=True)
class Plus:
    inner: "Regex"


@dataclass(frozen=True, slots=True)
class Option:
    inner: "Regex"


@dataclass(frozen=True, slots=True)
class Power:
    inner: "Regex"
    times: int


Regex = EmptySet | Epsilon | AnySymbol | Letter | Union | Concat | Star | Plus | Option | Power
"""Readers keep a tree at most 100 levels deep, so algorithms may recurse on it."""


def children(node: Regex) -> tuple[Regex, ...]:
    if isinstance(node, Concat | Union):
        return node.parts
    return (node.inner,) if isinstance(node, Star | Plus | Option | Power) else ()
