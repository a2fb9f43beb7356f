"""The configuration of a Turing machine with one tape, and the ways in which textbooks write it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import dropwhile
from typing import NamedTuple

from grader.grading.kinds.base import cells
from grader.grading.kinds.base.cells import Cell
from grader.grading.kinds.base.pieces import Piece
from grader.grading.kinds.runs._computation import parts_of
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import FROM_SUBSCRIPT, plain_name, unquote
from grader.theory.turing.machine import TuringMachine
from grader.theory.words import Alphabet, Word

_LONGEST_TEXT = 1_000
_BLANKS = "□⊔␣BΔ#"
_SCANNED = re.compile(r"([^\[\]]*)\[([^\[\]]+)\]([^\[\]]*)")


class TapeConfiguration(NamedTuple):
    state: str
    left: Word
    right: Word
    """The tape from the scanned cell on."""


@dataclass(frozen=True)
class TapeNotation:
    """Reads and shows the configurations of one Turing machine."""

    machine: TuringMachine
    alphabet: Alphabet

    def configuration(self, state: str, left: Word, right: Word) -> TapeConfiguration:
        """A configuration without the blanks that say nothing.

        On a one-way tape, those on the left say where the end is.
        """
        blank = self.machine.blank
        if self.machine.tape == "two-way":
            left = tuple(dropwhile(blank.__eq__, left))
        return TapeConfiguration(state, left, tuple(dropwhile(blank.__eq__, right[::-1]))[::-1] or (blank,))

    def writing(self, here: TapeConfiguration) -> Word:
        """The tape from its first symbol to its last."""
        cells = tuple(dropwhile(self.machine.blank.__eq__, here.left + here.right))
        return self.configuration(here.state, (), cells).right

    @cached_property
    def symbols(self) -> Word:
        used = (symbol for rule in self.machine.transitions for symbol in rule.read + rule.write)
        return tuple(dict.fromkeys((*self.alphabet, self.machine.blank, *used)))

    @cached_property
    def is_plain(self) -> bool:
        """Whether `u q v` can have only one reading: no state is spelled by symbols, and none needs quotes."""
        names = (*self.machine.states, *self.symbols)
        if not all(re.fullmatch(r"[\w#$□⊔␣]+", name) for name in names):
            return False
        return all(self._cells(state) is None for state in self.machine.states)

    @property
    def layout(self) -> str:
        return "run-layout.tape" if self.is_plain else "run-layout.triple"

    @property
    def cell(self) -> Cell[TapeConfiguration]:
        return Cell("configuration", self._read, self._show, symbols=(*self.symbols, *self.machine.states))

    @cached_property
    def _word(self) -> Cell[Word]:
        return cells.word(self.symbols)

    @cached_property
    def _state(self) -> Cell[str]:
        return cells.choice(self.machine.states)

    def _show(self, here: TapeConfiguration) -> str:
        left, state, right = self._word.show(here.left), self._state.show(here.state), self._word.show(here.right)
        if not self.is_plain:
            return f"({left}, {state}, {right})"
        return f"{left} {state} {right}" if here.left else f"{state} {right}"

    def _read(self, text: str) -> TapeConfiguration:
        named = "".join((*self.symbols, *self.machine.states))
        if text.startswith("B") and "B" not in named and "b" in self.symbols:  # A word processor's capital, perhaps.
            raise NotationError(Message.of("ambiguous.blank", blank=self.machine.blank))
        if text[0] in "λΛ" and text[0] not in named and self.machine.tape != "two-way":
            raise NotationError(Message.of("ambiguous.blank-or-nothing", sign=text[0], blank=self.machine.blank))
        if self.machine.blank != "_" and "_" not in named:
            text = re.sub(r"(?<![^\W_])_|_(?![\w{])", lambda _: self.machine.blank, text)
        text = text.translate({ord(sign): self.machine.blank for sign in _BLANKS if sign not in named})
        if len(text) > _LONGEST_TEXT:
            raise NotationError(Message.of("bad-cell.configuration", layout=self.layout))
        if "," in text and len(parts := parts_of(text)) in (2, 3):
            return self._from_parts(parts)
        found = set(self._spaced(text)) or set(self._glued(text))
        if len(found) > 1:
            raise NotationError(Message.of("bad-cell.two-configurations"))
        if not found:
            raise NotationError(Message.of("bad-cell.tape", states=self.machine.states[:30], symbols=self.symbols[:30]))
        return found.pop()

    def _from_parts(self, parts: list[Piece]) -> TapeConfiguration:
        """The configuration written as `(u, q, av)` or `(q, u[a]v)`."""
        if len(parts) == 2 and (marked := _SCANNED.fullmatch(parts[1].text)):
            left, scanned, rest = (self._at(parts[1].part(*marked.span(group))) for group in (1, 2, 3))
            if len(scanned) == 1 and parts[0].text:
                return self.configuration(self._state.at(parts[0]), left, scanned + rest)
        if len(parts) == 2 or not parts[1].text:
            raise NotationError(Message.of("bad-cell.configuration", layout=self.layout))
        return self.configuration(self._state.at(parts[1]), self._at(parts[0]), self._at(parts[2]))

    def _at(self, piece: Piece) -> Word:
        return self._word.at(piece) if piece.text else ()

    def _spaced(self, text: str) -> Iterator[TapeConfiguration]:
        for token in re.finditer(r"\S+", text):
            with suppress(NotationError):
                state = self._state.read(token[0])
                if self._spells(token[0], state) and (not self.is_plain or self._cells(token[0]) is None):
                    yield from self._around(state, text[: token.start()], text[token.end() :])
                    if "_" in token[0] and token[0] != state:  # `q_0` may also be q, a blank and 0.
                        yield from self._glued(text)

    def _spells(self, text: str, state: str) -> bool:
        """Whether a text is the state alone. Names are read loosely, which would lose the blank of `_q`."""
        return (unquote(text) or plain_name(text)).casefold() in (state.casefold(), plain_name(state).casefold())

    def _glued(self, text: str) -> Iterator[TapeConfiguration]:
        for spelled in dict.fromkeys((text, text.translate(FROM_SUBSCRIPT))):
            for state in self.machine.states:
                for found in re.finditer(f"(?={re.escape(state)})", spelled):
                    yield from self._around(state, spelled[: found.start()], spelled[found.start() + len(state) :])

    def _around(self, state: str, before: str, after: str) -> Iterator[TapeConfiguration]:
        if (left := self._cells(before)) is not None and (right := self._cells(after)) is not None:
            yield self.configuration(state, left, right)

    def _cells(self, text: str) -> Word | None:
        if text.strip() == "e" and "e" not in self.symbols:  # Here it is part of a state's name, and not ε.
            return None
        return self._word.value_of(text.strip()) if text.strip() else ()
