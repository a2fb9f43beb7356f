"""A composite machine as it was typed: machines made of nodes, each with its actions and its arrows."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import Line, plain_name


class Token(NamedTuple):
    text: str
    """Without its quotes."""
    quoted: bool
    line: Line
    start: int

    def error(self, message: Message) -> NotationError:
        return self.line.error(message, self.start)

    def among(self, *spellings: str) -> bool:
        return not self.quoted and self.text in spellings


@dataclass(frozen=True)
class Clause:
    """A test that one head reads one of `items` or, if negated, none of them. An item is a symbol or a variable."""

    items: tuple[Token, ...]
    negated: bool
    tape: int | None
    """From 0; None where the text names none."""
    binds: str | None = None


@dataclass(frozen=True)
class Action:
    """A move, a scan or a bare word. Only the whole text shows if that word is a machine, a variable or a symbol."""

    token: Token
    tape: int | None
    move: Literal["L", "R"] | None = None
    until: Clause | None = None
    """Makes the move a scan."""
    times: int = 1


@dataclass(frozen=True)
class Arrow:
    clauses: tuple[Clause, ...]
    """All must hold."""
    target: Token


@dataclass
class Node:
    name: Token
    actions: list[Action]
    arrows: list[Arrow]


@dataclass
class Machine:
    name: str
    """Empty for the nodes that stand outside any `machine`."""
    nodes: dict[str, Node] = field(default_factory=dict)

    @property
    def clauses(self) -> list[Clause]:
        scans = [action.until for action in self.actions if action.until]
        return scans + [clause for node in self.nodes.values() for arrow in node.arrows for clause in arrow.clauses]

    @property
    def strays(self) -> list[Node]:
        """The nodes after the first that no arrow leads to."""
        arrows = (arrow for node in self.nodes.values() for arrow in node.arrows)
        targets = {plain_name(arrow.target.text).partition(".")[0] for arrow in arrows}
        return [node for name, node in self.nodes.items() if name not in targets and name != next(iter(self.nodes))]

    @property
    def actions(self) -> list[Action]:
        return [action for node in self.nodes.values() for action in node.actions]
