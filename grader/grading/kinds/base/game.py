"""The task of playing a game against the server. Nothing is stored: the answer is the moves, as `name: value`."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from grader.grading.kinds.base.fields import Fields
from grader.grading.kinds.base.judging import Fault
from grader.grading.kinds.base.pieces import Piece
from grader.grading.kinds.base.task import MARKING, Marks, Mistake, text_of
from grader.grading.result import Result
from grader.grading.spec import ProblemSpec
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.theory.budget import Budget, OutOfBudget

Moves = Mapping[str, Any]
"""The student's moves, by name."""


class WordPart(NamedTuple):
    """A named stretch of a word that a turn shows."""

    name: str
    text: str
    stressed: bool = False


@dataclass(frozen=True)
class Turn:
    """What the server plays or says. Students see it without spending an attempt, so it never tells who is winning."""

    said: Message
    asks: str | None
    """The name of the student's next move. None ends the game."""
    parts: tuple[WordPart, ...] = ()

    def to_dict(self, lang: str) -> dict[str, Any]:
        return {"text": self.said.text(lang), "parts": [part._asdict() for part in self.parts], "asks": self.asks}


class Foul(NamedTuple):
    """The outcome of a move against the rules, to which the server has no reply."""

    why: Message


class Won(NamedTuple):
    evidence: Message
    """A message that says what was tried. A win is never a proof."""


class Lost(NamedTuple):
    move: str
    """The first move that loses."""
    fault: Fault
    """What is wrong with the move. Its credit is that of the whole game."""


@dataclass(frozen=True)
class Game(Fields):
    """A game whose `fields` are all the possible moves.

    None has an expected value, since a game is judged as a whole.
    """

    shape = "game"

    @abstractmethod
    def turns(self, moves: Moves, budget: Budget) -> Iterator[Turn | Foul]:
        """Yields the server's turns. It is resumed only once `moves` has the move asked for, and never after a foul.

        It raises NotationError where that move cannot be read in the light of those before it.
        """

    @abstractmethod
    def outcome(self, moves: Moves, budget: Budget, explain: bool) -> Won | Lost | Result:
        """Judges a game that was played to its end or to a foul. A last move that is a construction gives a result."""

    @abstractmethod
    def won_moves(self) -> Moves:
        """The moves of one won game; empty if none is known."""

    @staticmethod
    def allowance(problem: ProblemSpec) -> int:
        """The budget for judging one game."""
        return round(2 * MARKING * problem.effort)

    def form(self, lang: str) -> dict[str, Any]:
        opening = next(self.turns({}, Budget(MARKING)))
        assert isinstance(opening, Turn)
        return {
            "moves": super().form(lang)["fields"],
            "opening": opening.to_dict(lang),
            "template": f"{opening.asks}: ",
        }

    def solution(self, lang: str = "en") -> str:
        return self.write(self.won_moves())

    def moves_in(self, text: str) -> Moves:
        """The moves that a text holds, by name. Raises NotationError."""
        pieces = self._written(text)
        return {move.name: move.cell.at(pieces[move.name]) for move in self.fields if move.name in pieces}

    def reply(self, problem: ProblemSpec, text: str, lang: str) -> dict[str, Any]:
        """JSON for students: the server's turns up to the first move that is missing, unreadable or a foul."""
        turns: list[Turn] = []
        try:
            pieces, error = self._written(text_of(text)) if text.strip() else {}, None
        except NotationError as unread:
            pieces, error = {}, unread.message
        try:
            if foul := self._play(pieces, {}, turns, Budget(self.allowance(problem))):
                error = foul.why
        except NotationError as unread:
            error = unread.message
        except OutOfBudget:
            error = Message.of("game-too-long")
        return {"turns": [turn.to_dict(lang) for turn in turns], "error": error and error.to_dict(lang)}

    def grade(self, problem: ProblemSpec, source: str | bytes, model: str | None, explain: bool) -> Result:
        try:
            pieces = self._written(text_of(source))
            moves = self._whole_game(pieces, Budget(self.allowance(problem)))
        except NotationError as error:
            return Result("invalid", score=0.0, messages=(error.message,))
        understood, details = self.write(moves), {"method": self.shape}
        try:
            outcome = self.outcome(moves, Budget(self.allowance(problem)), explain)
        except OutOfBudget:
            said = Message.of("undecided.exercise")
            return Result("undecided", understood=understood, messages=(said,), details=details)
        if isinstance(outcome, Result):
            last = list(moves)[-1]
            placed = tuple(pieces[last].place(said) if said.line else said for said in outcome.messages)
            understood = self.write({**moves, last: outcome.understood})
            return replace(outcome, understood=understood, messages=placed, model=None)
        if isinstance(outcome, Won):
            return Result("correct", "bounded", None, 1.0, understood, messages=(outcome.evidence,), details=details)
        label = next(move.label for move in self.fields if move.name == outcome.move)
        assert isinstance(label, Message)
        where = pieces[outcome.move].place(Message.of("wrong-place.move", move=label.key.removeprefix("term.")))
        until_lost = list(moves)[: list(moves).index(outcome.move) + 1]
        mistake = Mistake(where, outcome.fault.why, {"field": outcome.move})
        marks = Marks(understood, mistake, outcome.fault.credit, self._essence(moves, until_lost))
        return self.failed(problem, marks, self._advice(problem, marks, until_lost) if explain else [])

    def _whole_game(self, pieces: Mapping[str, Piece], budget: Budget) -> Moves:
        """The moves in the order of play, up to the end or a foul. Raises NotationError if they are no whole game."""
        moves: dict[str, Any] = {}
        turns: list[Turn] = []
        try:
            if self._play(pieces, moves, turns, budget):
                return moves
        except OutOfBudget:
            raise NotationError(Message.of("game-too-long")) from None
        if turns[-1].asks:
            raise NotationError(Message.of("unfinished-game", move=turns[-1].asks))
        if stray := next((name for name in pieces if name not in moves), None):
            raise pieces[stray].error(Message.of("bad-layout.stray-move", move=stray))
        return moves

    def _play(
        self, pieces: Mapping[str, Piece], moves: dict[str, Any], turns: list[Turn], budget: Budget
    ) -> Foul | None:
        """Plays the written moves, and returns the foul if there is one.

        Adds to `moves` and `turns` as it goes, so that the caller keeps them if a move cannot be read.
        """
        cells = {move.name: move.cell for move in self.fields}
        try:
            for turn in self.turns(moves, budget):
                if isinstance(turn, Foul):
                    return turn
                turns.append(turn)
                if turn.asks is None or turn.asks not in pieces:
                    break
                moves[turn.asks] = cells[turn.asks].read(pieces[turn.asks].text)
        except NotationError as error:
            raise pieces[turns[-1].asks or ""].error(error.message) from None
        return None

    def _advice(self, problem: ProblemSpec, marks: Marks, until_lost: list[str]) -> list[Message]:
        """The teacher's words for a game with the same moves, up to the one that loses."""
        for solution in problem.solutions:
            with suppress(NotationError):
                if solution.feedback and self._essence(self.moves_in(solution.text), until_lost) == marks.essence:
                    return [solution.feedback.as_feedback()] if solution.verdict == "incorrect" else []
        return []

    def _essence(self, moves: Moves, names: list[str]) -> str:
        """The text that the fingerprint hashes. It is a `repr`, so renaming a move's class changes stored results."""
        played = (move for move in self.fields if move.name in names and move.name in moves)
        return repr([move.cell.key(moves[move.name]) for move in played])

    def _written(self, text: str) -> dict[str, Piece]:
        """The text of each move, by its name.

        A move of several lines takes all that follows it but the opening, so a rule `I ::= a` is not the move i.
        """
        for long in (move for move in self.fields if move.cell.multiline):
            with suppress(NotationError):
                if long.name in (pieces := Fields(self.prompt, (self.fields[0], long))._pieces(text)):
                    return {name: piece for name, piece in pieces.items() if piece.text}
        return {name: piece for name, piece in self._pieces(text).items() if piece.text}
