"""A run laid out for a person to follow. One shape serves every model; a model leaves out what it lacks."""

from collections.abc import Iterable
from dataclasses import dataclass

from grader.theory.words import Word

KEPT = 100
"""How many steps are kept at each end of a long run."""

REACH = 60
"""How many cells are kept on each side of a head."""


def kept_numbers(count: int) -> Iterable[int]:
    """The numbers of the steps that are shown of a run of `count` steps."""
    return range(count) if count <= 2 * KEPT else (*range(KEPT), *range(count - KEPT, count))


@dataclass(frozen=True, slots=True)
class Tape:
    cells: Word
    """The written part of the tape and the scanned cell; of a long tape, the part around the head."""
    head: int
    """The scanned cell's index in `cells`."""
    offset: int = 0
    """The position of `cells[0]`, where the head's leftmost possible start is 0."""


@dataclass(frozen=True, slots=True)
class Step:
    """One configuration, or one sentential form."""

    number: int
    """0 for the first. Numbers jump where the middle of a long run is left out."""
    states: tuple[str, ...] = ()
    """One state on a single path; all the live ones where an NFA rejects."""
    read: int | None = None
    """How many input symbols have been read."""
    stack: Word | None = None
    """The top comes first."""
    tapes: tuple[Tape, ...] = ()
    output: Word | None = None
    form: Word | None = None
    stores: tuple[Word, ...] = ()
    """What each store of a `StoreMachine` holds. The top, or the front, comes first."""
    printed: tuple[Word, ...] | None = None
    """The latest words of an enumerator."""


@dataclass(frozen=True, slots=True)
class Node:
    """A node of a derivation tree. A variable without children derives ε."""

    label: str
    parent: int | None
    """An index in `Trace.tree`."""
    variable: bool


@dataclass(frozen=True, slots=True)
class Trace:
    steps: tuple[Step, ...] = ()
    tree: tuple[Node, ...] = ()
    """In preorder: flat, so that a deep tree needs no recursion."""
    dies_at: int | None = None
    """The index of the input symbol that no run or derivation gets past, if there is one."""
