"""The text of a state elimination: `remove q`, then `p -> r: label` for each edge, and perhaps `result: …`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from grader.grading.kinds.base.pieces import NameIndex, Piece, pieces_of, refuse_aside
from grader.grading.kinds.base.steps import MAX_WRITTEN
from grader.grading.kinds.regular._expressions import expression
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import ARROW, plain_name
from grader.notation.parsed import Context
from grader.notation.regex.writer import write_regex
from grader.theory.regular.regex import Regex

_NAME = r"[^\W_](?:_\{\w+\}|\w)*+'?"
_REMOVAL = re.compile(
    rf"(?:remov|elimin|delet|rip|quit|suprim)[a-z]*\s*:?\s+(?:(?:the |el )?(?:state|estado)\s+)?({_NAME})\s*[:.]?",
    re.IGNORECASE,
)
_EDGE = re.compile(rf"(?:[Rδ]?\()?({_NAME})\s*(?:{ARROW.pattern}|,)\s*({_NAME})\)?\s*[:=]")
_RESULT = re.compile(r"(?:result|resultado|answer|respuesta|regex|R|L)\s*[:=]", re.IGNORECASE)


class Removal(NamedTuple):
    state: str


class EdgeLabel(NamedTuple):
    source: str
    target: str
    regex: Regex


class FinalExpression(NamedTuple):
    regex: Regex


Entry = Removal | EdgeLabel | FinalExpression


@dataclass(frozen=True)
class EliminationNotation:
    states: Sequence[str]
    start: str
    end: str
    """The name of the new end state, as `start` is of the new start state.

    A student may call them anything else that is no state's name.
    """
    context: Context

    def write(self, entries: Sequence[Entry]) -> str:
        return "\n".join(map(self._line, entries))

    def read(self, text: str) -> list[tuple[Entry, Piece]]:
        """Each entry with the piece of text that a mistake in it points at."""
        lines = pieces_of(text, self.context.alphabet or ())
        if len(lines) > MAX_WRITTEN:
            raise lines[MAX_WRITTEN].error(Message.of("bad-layout.many-steps", most=MAX_WRITTEN))
        aliases: dict[str, str] = {}
        entries = [entry for line in lines for entry in self._entries(line, aliases)]
        for _, piece in entries:
            refuse_aside(piece, text)
        return entries

    def _line(self, entry: Entry) -> str:
        if isinstance(entry, Removal):
            return f"remove {entry.state}"
        head = f"{entry.source} -> {entry.target}" if isinstance(entry, EdgeLabel) else "result"
        return f"{head}: {write_regex(entry.regex, self.context.alphabet)}"

    def _entries(self, line: Piece, aliases: dict[str, str]) -> Iterator[tuple[Entry, Piece]]:
        if removal := _REMOVAL.match(line.text):
            name = line.part(*removal.span(1))
            yield Removal(self._state(name, None, aliases)), name
            if not (line := line.part(removal.end())).text:
                return
        if edge := _EDGE.match(line.text):
            source = self._state(line.part(*edge.span(1)), self.start, aliases)
            target = self._state(line.part(*edge.span(2)), self.end, aliases)
            yield EdgeLabel(source, target, self._regex(rest := line.part(edge.end()))), rest
        elif result := _RESULT.match(line.text):
            yield FinalExpression(self._regex(rest := line.part(result.end()))), rest
        else:
            raise line.error(Message.of("bad-layout.elimination"))

    def _state(self, piece: Piece, new: str | None, aliases: dict[str, str]) -> str:
        """The state that a piece names.

        The first name on each side of an arrow that is no old state's is the one name of that side's `new` state.
        """
        name, names = plain_name(piece.text), NameIndex([state] for state in self.states)
        if name in self.states:
            return name
        if name != new and (index := names.find(name)) is not None:
            if new is not None and len(name) == 1:
                raise piece.error(Message.of("ambiguous.new-state", name=name, state=self.states[index], new=new))
            return self.states[index]
        reserved = {self.start, self.end, *(alias for role, alias in aliases.items() if role != new)} - {new}
        if new is None or name in reserved or aliases.setdefault(new, name) != name:
            raise piece.error(NameIndex([state] for state in (*self.states, new) if state).unknown(piece.text))
        return new

    def _regex(self, piece: Piece) -> Regex:
        try:
            return expression(piece.text, self.context)
        except NotationError as error:
            raise piece.error(error.message) from None
