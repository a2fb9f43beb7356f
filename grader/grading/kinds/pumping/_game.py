"""The game of either lemma.

The server plays p, and the student takes a side. In attack the student plays a word, the server the hardest split, and
the student an exponent. In defence the server plays a word, the student a split, and the server any exponent that wins.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from grader.grading.kinds.frame.game import Foul, Game, Moves, Part, Turn
from grader.grading.kinds.frame.judging import Fault
from grader.grading.kinds.pumping._moves import briefly
from grader.messages import Message
from grader.notation.words import show_word
from grader.theory.budget import Budget
from grader.theory.pumping import MOST_PUMPED, Reply, Split, hardest, pumped, way_out
from grader.theory.sets.language import SetLanguage
from grader.theory.words import Alphabet, Word

_LEGAL, _WINNING = 0.25, 0.6
"""The credit, on the right side, for a word or split that keeps the rules, and for a word that could have won."""


@dataclass(frozen=True)
class Lemma:
    prompt: Message
    names: str
    """Of a split's parts, a letter each."""
    narrow: slice
    """The parts that together have at most p symbols."""
    splits: Callable[[Word, int], Iterator[Split]]
    most: int
    """The largest p that can be played."""


def membership(language: SetLanguage, budget: Budget) -> Callable[[Word], bool]:
    """Many splits pump to one word, which is looked up only once."""
    known = cache(lambda word: language.contains(word, budget))

    def has(word: Word) -> bool:
        budget.spend(4 + len(word) // 16)
        return known(word)

    return has


@dataclass(frozen=True, kw_only=True)
class Pumping(Game):
    lemma: Lemma
    language: SetLanguage
    alphabet: Alphabet
    p: int
    refutable: bool
    """Whether the attack is the side that wins."""
    served: Word
    """The server's word against the defence."""

    def turns(self, moves: Moves, budget: Budget) -> Iterator[Turn | Foul]:
        yield Turn(Message.of("game-turn.pumping.side", p=self.p), "side")
        yield from self._attack(moves, budget) if moves["side"] == "attack" else self._defence(moves)

    def first_fault(self, moves: Moves, budget: Budget) -> tuple[str, Fault] | None:
        # The turns were just worked out on this budget, so doing that again cannot run out of a whole one.
        has = membership(self.language, Budget(budget.limit))
        if moves["side"] == "defend":
            if self.refutable:
                return "side", Fault(Message.of("wrong-pumping.cannot-defend", p=self.p))
            return self._lost_defence(moves["split"], has)
        if (lost := self._lost_attack(moves, has)) and not self.refutable:
            return "side", Fault(Message.of("wrong-pumping.cannot-attack", p=self.p))
        return lost

    def moral(self, moves: Moves) -> Message:
        if moves["side"] == "attack":
            return Message.of("game-won.pumping.attack", p=self.p)
        return Message.of("game-won.pumping.defence")

    def _attack(self, moves: Moves, budget: Budget) -> Iterator[Turn | Foul]:
        yield Turn(Message.of("game-turn.pumping.word", p=self.p), "word")
        has = membership(self.language, budget)
        if why := self._foul_word(moves["word"], has):
            yield Foul(why)
        split = self._reply(moves["word"], has).split
        yield Turn(Message.of("game-turn.pumping.exponent"), "i", self._parts(split))
        said = Message.of("game-turn.pumping.pumped", i=moves["i"], word=self._show(pumped(split, moves["i"])))
        yield Turn(said, None, self._parts(split, moves["i"]))

    def _defence(self, moves: Moves) -> Iterator[Turn | Foul]:
        said = Message.of("game-turn.pumping.split", word=self._show(self.served), pattern=" | ".join(self.lemma.names))
        yield Turn(said, "split", (Part("w", show_word(self.served, self.alphabet)),))
        if why := self._foul_split(moves["split"]):
            yield Foul(why)
        yield Turn(Message.of("game-turn.pumping.defended"), None, self._parts(moves["split"]))

    def _lost_attack(self, moves: Moves, has: Callable[[Word], bool]) -> tuple[str, Fault] | None:
        if why := self._foul_word(moves["word"], has):
            return "word", Fault(why)
        split, exponent = self._reply(moves["word"], has)
        shown = ", ".join(f"{name} = {self._show(part)}" for name, part in zip(self.lemma.names, split, strict=True))
        if exponent is None:
            return "word", Fault(Message.of("wrong-pumping.pumps", split=shown, most=MOST_PUMPED), _LEGAL)
        if has(word := pumped(split, moves["i"])):
            why = Message.of("wrong-pumping.stays", split=shown, i=moves["i"], word=self._show(word))
            return "i", Fault(why, _WINNING)
        return None

    def _lost_defence(self, split: Split, has: Callable[[Word], bool]) -> tuple[str, Fault] | None:
        if why := self._foul_split(split):
            return "split", Fault(why)
        if (exponent := way_out(split, has)) is None:
            return None
        word = self._show(pumped(split, exponent))
        return "split", Fault(Message.of("wrong-pumping.leaves", i=exponent, word=word), _LEGAL)

    def _reply(self, word: Word, has: Callable[[Word], bool]) -> Reply:
        return hardest(self.lemma.splits(word, self.p), has)

    def _foul_word(self, word: Word, has: Callable[[Word], bool]) -> Message | None:
        if len(word) < self.p:
            return Message.of("wrong-pumping.short", p=self.p, length=len(word))
        return None if has(word) else Message.of("wrong-pumping.outside", word=self._show(word))

    def _foul_split(self, split: Split) -> Message | None:
        names, narrow = self.lemma.names, self.lemma.narrow
        if (whole := pumped(split, 1)) != self.served:
            return Message.of("wrong-pumping.other-word", word=self._show(whole))
        if not any(split[1::2]):
            return Message.of("wrong-pumping.nothing-pumped", parts=names[1::2])
        if (length := sum(map(len, split[narrow]))) > self.p:
            return Message.of("wrong-pumping.too-wide", parts=names[narrow], p=self.p, length=length)
        return None

    def _parts(self, split: Split, exponent: int = 1) -> tuple[Part, ...]:
        """A pumped part stands once for each time that it is repeated."""
        return tuple(
            Part(name, show_word(part, self.alphabet) or "ε", index % 2 == 1)
            for index, (name, part) in enumerate(zip(self.lemma.names, split, strict=True))
            for _ in range(exponent if index % 2 and part else 1)
        )

    def _show(self, word: Word) -> str:
        return briefly(word, self.alphabet)
