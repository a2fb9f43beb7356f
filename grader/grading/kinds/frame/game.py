"""The shape of a game against the server. Nothing is stored: the answer is the student's moves, `name: value`."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from grader.grading.kinds.frame.fields import Fields
from grader.grading.kinds.frame.judging import Fault
from grader.grading.kinds.frame.pieces import Piece
from grader.grading.kinds.frame.task import MARKING, Marks, Mistake, text_of
from grader.grading.problem import Problem
from grader.grading.result import Result
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.theory.budget import Budget, OutOfBudget

Moves = Mapping[str, Any]
"""The student's, by name."""


class Part(NamedTuple):
    """A named stretch of a word that a turn shows."""

    name: str
    text: str
    stressed: bool = False


@dataclass(frozen=True)
class Turn:
    """What the server plays or says. Students see it without spending an attempt, so it never tells who is winning."""

    said: Message
    asks: str | None
    """The student's next move. None ends the game."""
    parts: tuple[Part, ...] = ()

    def to_dict(self, lang: str) -> dict[str, Any]:
        return {"text": self.said.text(lang), "parts": [part._asdict() for part in self.parts], "asks": self.asks}


class Foul(NamedTuple):
    """The last move is against the rules, so the server has no reply to it."""

    why: Message


@dataclass(frozen=True)
class Game(Fields):
    """Its `fields` are all the moves there are. Those of one won game have an expected value, and the others None."""

    shape = "game"

    @abstractmethod
    def turns(self, moves: Moves, budget: Budget) -> Iterator[Turn | Foul]:
        """Is resumed only once `moves` has the move that was asked for, and never after a foul."""

    @abstractmethod
    def first_fault(self, moves: Moves, budget: Budget) -> tuple[str, Fault] | None:
        """Of a game that was played to its end or to a foul: the first move that loses, and the game's credit."""

    @abstractmethod
    def moral(self, moves: Moves) -> Message:
        """What winning with these moves shows."""

    def form(self, lang: str) -> dict[str, Any]:
        (opening,), _ = self._played({}, Budget(MARKING))
        return {
            "moves": super().form(lang)["fields"],
            "opening": opening.to_dict(lang),
            "template": f"{opening.asks}: ",
        }

    def solution(self, lang: str = "en") -> str:
        return self.write({move.name: move.expected for move in self.fields if move.expected is not None})

    def reply(self, problem: Problem, text: str, lang: str) -> dict[str, Any]:
        """JSON for students: the server's turns up to the first move that is missing, unreadable or a foul."""
        moves: dict[str, Any] = {}
        turns, budget, error = [], Budget(round(MARKING * problem.effort)), None
        try:
            pieces = self._written(text_of(text)) if text.strip() else {}
        except NotationError as unread:
            pieces, error = {}, unread.message
        try:
            for turn in self.turns(moves, budget):
                if isinstance(turn, Foul):
                    error = turn.why
                    break
                turns.append(turn)
                if turn.asks not in pieces:
                    break
                moves |= self._read({turn.asks: pieces[turn.asks]})
        except NotationError as unread:
            error = unread.message
        except OutOfBudget:
            error = Message.of("game-too-long")
        return {"turns": [turn.to_dict(lang) for turn in turns], "error": error and error.to_dict(lang)}

    def grade(self, problem: Problem, source: str | bytes, model: str | None, explain: bool) -> Result:
        result = super().grade(problem, source, model, explain)
        if result.verdict != "correct":
            return result
        return replace(result, messages=(self.moral(self._read(self._written(text_of(source)))),))

    def mark(self, text: str, budget: Budget) -> Marks:
        pieces = self._written(text)
        moves = self._read(pieces)
        turns, foul = self._played(moves, budget)
        asked = [turn.asks for turn in turns]
        if not foul and asked[-1]:
            raise NotationError(Message.of("unfinished-game", move=asked[-1]))
        if not foul and (stray := next((name for name in pieces if name not in asked), None)):
            raise pieces[stray].error(Message.of("bad-layout.stray-move", move=stray))
        understood = self.write({name: move for name, move in moves.items() if name in asked})
        if (found := self.first_fault(moves, budget)) is None:
            return Marks(understood, None, 1.0)
        name, fault = found
        label = next(move.label for move in self.fields if move.name == name)
        assert isinstance(label, Message)
        where = pieces[name].place(Message.of("wrong-place.move", move=label.key.removeprefix("term.")))
        until_lost = self.write({each: moves[each] for each in asked[: asked.index(name) + 1] if each})
        return Marks(understood, Mistake(where, fault.why, {"field": name}), fault.credit, until_lost)

    def _written(self, text: str) -> dict[str, Piece]:
        return {name: piece for name, piece in self._pieces(text).items() if piece.text}

    def _read(self, pieces: Mapping[str, Piece]) -> dict[str, Any]:
        return {move.name: move.cell.at(pieces[move.name]) for move in self.fields if move.name in pieces}

    def _played(self, moves: Moves, budget: Budget) -> tuple[list[Turn], Foul | None]:
        turns: list[Turn] = []
        for turn in self.turns(moves, budget):
            if isinstance(turn, Foul):
                return turns, turn
            turns.append(turn)
            if turn.asks not in moves:
                break
        return turns, None
