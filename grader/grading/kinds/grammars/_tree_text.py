"""Derivation trees as text: a node a line under its parent, or in brackets, as `S(a S(ε) b)` or `[S a [S ε] b]`."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.grading.kinds.base.pieces import Piece, pieces_of
from grader.grading.kinds.grammars._spelling import Spelling
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.grammar.scanner import Kind, Token
from grader.theory.grammar import Form, Variable

MAX_NODES = 500

_PAIRS = ("()", "[]", "{}")
_TWIGS = "│├└┬─|+`-*•"
"""The characters that `tree` commands and lists put before a node."""


class TreeNode(NamedTuple):
    """A node of a tree. Trees are lists of nodes in preorder, and each node of depth 0 begins a tree."""

    label: Form
    """One symbol; none for ε."""
    depth: int


def write_trees(spelling: Spelling, nodes: Sequence[TreeNode]) -> str:
    return "\n".join("  " * depth + spelling.show(*label) for label, depth in nodes)


def read_trees(spelling: Spelling, text: str) -> tuple[list[TreeNode], list[Piece]]:
    """The nodes, and where each is written. A bracket that is a terminal is one, unless the text also quotes it."""
    lines = list(_without_twigs(pieces_of(text, spelling.symbols), spelling))
    typed = text.split("\n")
    indents = {line: typed[line.line - 1][: line.column - 1] for line in lines if line.line <= len(typed)}
    tabbed = [line for line, indent in indents.items() if "\t" in indent]
    if tabbed and any(indent.endswith("  ") and "\t" not in indent for indent in list(indents.values())[1:]):
        raise tabbed[0].error(Message.of("ambiguous.parent"))
    free = (p for p in _PAIRS if all(s not in spelling.alphabet or f"'{s}'" in text or f'"{s}"' in text for s in p))
    reader = _TreeReader(spelling, "".join(free))
    for line in lines:
        reader.take_line(line)
    if reader.opened:
        raise reader.opened[-1].error(Message.of("bad-tree.unclosed"))
    if not reader.nodes:
        raise NotationError(Message.of("empty-answer"))
    return reader.nodes, reader.pieces


def _without_twigs(lines: Sequence[Piece], spelling: Spelling) -> Iterator[Piece]:
    twigs = "".join(sign for sign in _TWIGS if not any(symbol.startswith(sign) for symbol in spelling.alphabet))
    for line in lines:
        bare = line.part(len(line.text) - len(line.text.lstrip(twigs + " \t")))
        if bare.text and not re.fullmatch("-{3,}", line.text):
            yield bare


class _TreeReader:
    def __init__(self, spelling: Spelling, brackets: str) -> None:
        self._spelling, self._brackets = spelling, brackets
        self.nodes: list[TreeNode] = []
        self.pieces: list[Piece] = []
        self.opened: list[Piece] = []
        self._indents: list[int] = []
        self._widths: set[int] = set()
        """By how many columns children have stood further in than their parents."""
        self._parents = 0
        """How many nodes of the last line could be the parent of the next."""
        self._label_first: bool | None = None
        """Whether a parent stands before its bracket. The text's first token tells."""
        self._after: str = ""
        """What the token before was: `label`, `open`, `parent` (a label just inside its bracket) or `close`."""

    def take_line(self, line: Piece) -> None:
        if not self.opened and self._label_first and line.text[0] in self._brackets[::2]:
            if not any(isinstance(item, Variable) for node in self.nodes[-1:] for item in node.label):
                raise line.error(Message.of("ambiguous.parent"))
        elif not self.opened:
            self._indent(line)
        before = len(self.nodes)
        for token in self._spelling.tokens(line.text):
            self._take(token, line)
        outer = [node.label for node in self.nodes[before:] if node.depth == len(self._indents) - 1]
        self._parents = 1 + sum(isinstance(item, Variable) for label in outer[:-1] for item in label)

    def _indent(self, line: Piece) -> None:
        """Asks about a line that lines up with no level above it, or is one stray space off, or is under several."""
        if self._indents and line.column > self._indents[-1]:
            self._widths.add(line.column - self._indents[-1])
            doubtful = self._parents > 1 or (1 in self._widths and len(self._widths) > 1)
        else:
            doubtful = line.column not in self._indents and any(indent < line.column for indent in self._indents)
        if doubtful:
            raise line.error(Message.of("ambiguous.parent"))
        self._indents = [*(indent for indent in self._indents if indent < line.column), line.column]

    def _take(self, token: Token, line: Piece) -> None:
        piece = line.part(token.start, token.end)
        index = self._brackets.find(piece.text) if len(piece.text) == 1 else -1
        if self._label_first is None:
            self._label_first = index < 0
        is_glued = line.text[: token.start][-1:].strip() and line.text[token.end :].startswith(" ")
        if token.kind is Kind.TERMINAL and piece.text == "," and self.opened and is_glued:
            raise piece.error(Message.of("ambiguous.comma-leaf"))
        if index >= 0:
            (self._close if index % 2 else self._open)(piece)
        elif not (token.kind is Kind.OTHER and token.value in (",", ";")):
            try:
                label = self._spelling.item(token)
            except NotationError as error:
                raise line.error(error.message) from None
            is_parent = self._after == "open" and not self._label_first
            self._add(label, piece, up=is_parent)
            self._after = "parent" if is_parent else "label"

    def _open(self, piece: Piece) -> None:
        if self._after != "label" if self._label_first else self._after == "open":
            raise piece.error(Message.of("bad-tree.no-parent"))
        self.opened.append(piece)
        self._after = "open"

    def _close(self, piece: Piece) -> None:
        """Ends a bracket. Brackets with no child in them stand for ε, but `[a]` is a leaf."""
        if not self.opened or self.opened[-1].text + piece.text not in _PAIRS:
            raise piece.error(Message.of("bad-tree.unopened"))
        if self._after == "open" and not self._label_first:
            raise piece.error(Message.of("bad-tree.no-parent"))
        if self._after in ("open", "parent") and not all(isinstance(item, str) for item in self.nodes[-1].label):
            self._add((), piece)
        self.opened.pop()
        self._after = "close"

    def _add(self, label: Form, piece: Piece, *, up: bool = False) -> None:
        if len(self.nodes) == MAX_NODES:
            raise piece.error(Message.of("bad-tree.many-nodes", most=MAX_NODES))
        self.nodes.append(TreeNode(label, len(self._indents) - 1 + len(self.opened) - up))
        self.pieces.append(piece)
