"""The game of either lemma.

In attack the student gives a word for every p and an exponent for every split. In defence the student gives a machine,
expression or grammar for the language. The free turns only show how the moves were read, on a split that is chosen
without looking at the language.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from grader.grading.compare.key import key_of
from grader.grading.kinds.base.game import Foul, Game, Lost, Moves, Turn, Won, WordPart
from grader.grading.kinds.base.judging import Fault
from grader.grading.kinds.pumping._attack import (
    MAX_TRIED,
    AttackTrial,
    Family,
    Instance,
    Loss,
    Strategy,
    Win,
    any_exponent,
    strategy_of,
)
from grader.grading.kinds.pumping._moves import briefly, check_names
from grader.grading.languages import grade_against, read_answer
from grader.grading.result import Result
from grader.grading.spec import ProblemSpec
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.parsed import ModelName
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.pumping import Split, pumped
from grader.theory.sets.matching import Matcher
from grader.theory.words import Word

_WINNING_WORD = 0.6
"""The credit for a word that wins with other exponents. One that merely keeps the rules earns nothing."""
_LONGEST_SHOWN = 2_000


@dataclass(frozen=True)
class Lemma:
    """What differs between the two pumping lemmas."""

    prompt: Message
    names: str
    """The names of a split's parts, a letter each."""
    splits: Callable[[Word, int], Iterator[Split]]
    sample: Callable[[Word], Split]
    """One split of a word that keeps the rules, for any p from 3 on."""
    witnesses: tuple[ModelName, ...]
    """The models that show a language to be in the class."""
    defence: Message
    """The message that asks for one of those."""


@dataclass(frozen=True, kw_only=True)
class Pumping(Game):
    lemma: Lemma
    trial: AttackTrial
    defence: ProblemSpec
    """The language problem that a witness is graded as."""
    winner: Callable[[], dict[str, Any]]
    """The moves of a won game; empty if none is known. It may have to search, so it is called only when needed."""
    in_class: bool
    """Whether the language is known to be regular or, in the context-free game, context-free."""

    @property
    def graded_as(self) -> ProblemSpec:
        return self.defence

    def won_moves(self) -> Moves:
        return self.winner()

    def turns(self, moves: Moves, budget: Budget) -> Iterator[Turn | Foul]:
        yield Turn(Message.of("game-turn.pumping.side"), "side")
        yield from self._attack(moves, budget) if moves["side"] == "attack" else self._defence(moves)

    def outcome(self, moves: Moves, budget: Budget, explain: bool) -> Won | Lost | Result:
        if moves["side"] == "defend":
            return self._defended(moves["witness"], explain)
        if self.in_class:
            return Lost("side", Fault(Message.of("wrong-pumping.in-class")))
        family = moves["word"]
        if why := self._opening(family, budget)[1]:
            return Lost("word", Fault(why))
        threshold = moves["i"].threshold(Matcher(self.trial.language.alphabet, budget))
        found = self.trial.run(family, self._strategy(moves), budget, threshold)
        if isinstance(found, Win):
            key = "whole" if not found.partly else "both" if found.whole else "partly"
            tried = {name: list(map(str, values)) for name, values in found._asdict().items()}
            return Won(Message.of(f"game-won.pumping.{key}", **tried))
        return self._lost(found, family, Budget(budget.limit))

    def _attack(self, moves: Moves, budget: Budget) -> Iterator[Turn | Foul]:
        p = self.trial.first
        yield Turn(Message.of("game-turn.pumping.word", p=p), "word")
        instance, why = self._opening(moves["word"], budget)
        if why:
            yield Foul(why)
        split, letter = self.lemma.sample(instance.word), moves["word"].letter.name
        asked = Message.of("game-turn.pumping.exponent", letter=letter, p=p, word=self._show(instance.word))
        yield Turn(asked, "i", self._parts(split))
        check_names(moves["i"], moves["word"], self.lemma.names)
        exponents = self._strategy(moves)(instance, split, budget)
        if not exponents or exponents[0] > _LONGEST_SHOWN:
            yield Turn(Message.of("game-turn.pumping.ready"), None)
        else:
            said = Message.of("game-turn.pumping.pumped", i=exponents[0], word=self._show(pumped(split, exponents[0])))
            yield Turn(said, None, self._parts(split, exponents[0]))

    def _defence(self, moves: Moves) -> Iterator[Turn]:
        yield Turn(self.lemma.defence, "witness")
        with key_of(self.defence) as key:
            model = read_answer(key, moves["witness"], None).model
        yield Turn(Message.of("game-turn.pumping.defended", model=model), None)

    def _defended(self, witness: str, explain: bool) -> Result:
        """The result for a witness. Only a language that has a witness gives credit for a near one."""
        with key_of(self.defence) as key:
            result = grade_against(key, witness, None, explain)
        if result.verdict == "correct" and not self.in_class and self.winner():
            return Result("undecided", messages=(Message.of("undecided.pumping"),), understood=result.understood)
        if result.verdict == "incorrect":
            return replace(result, details={**(result.details or {}), "place": {"field": "witness"}})
        return result

    def _strategy(self, moves: Moves) -> Strategy:
        return strategy_of(moves["i"], moves["word"], self.lemma.names, self.trial.language.alphabet)

    def _opening(self, family: Family, budget: Budget) -> tuple[Instance, Message | None]:
        """The word for the smallest p, and why it is against the rules, if it is.

        Raises NotationError for one such as `a^(p/2)`, which may be well meant but has no value for some p.
        """
        first, matcher = self.trial.first, Matcher(self.trial.language.alphabet, budget)
        for p in (first + 1, first):
            if (instance := next(family.at(p, matcher), None)) is None:
                raise NotationError(Message.of("bad-attack.no-value", letter=family.letter.name, p=p))
        assert instance is not None
        is_legal = len(instance.word) >= first and self.trial.has(instance.word, budget)
        return instance, None if is_legal else self._illegal(Loss(first, instance.word), family)

    def _illegal(self, loss: Loss, family: Family) -> Message:
        where: dict[str, Any] = {"letter": family.letter.name, "p": loss.p}
        if loss.word is None:
            return Message.of("wrong-pumping.no-word", **where)
        key = "wrong-pumping.too-short" if len(loss.word) < loss.p else "wrong-pumping.no-member"
        return Message.of(key, word=self._show(loss.word), **where)

    def _lost(self, loss: Loss, family: Family, budget: Budget) -> Lost:
        """Finds out whether other exponents would have won with this word, which decides the move to blame."""
        if loss.word is None or loss.split is None:
            return self._lost_word(loss, family)
        credit, where = 0.0, self._where(loss, family)
        with suppress(OutOfBudget):
            (held,) = self.trial.holding(Instance(loss.word, {}), loss.p, any_exponent, budget, loss.split)
            if isinstance(found := held or self.trial.run(family, any_exponent, budget), Loss):
                return self._lost_word(found, family)
            credit = _WINNING_WORD
        if not loss.exponents:
            return Lost("i", Fault(Message.of("wrong-pumping.no-exponent", **where), credit))
        exponent = loss.exponents[0]
        longer = self._show(pumped(loss.split, exponent))
        key = "wrong-pumping.stays-in" if len(loss.exponents) == 1 else "wrong-pumping.all-stay-in"
        return Lost("i", Fault(Message.of(key, i=exponent, pumped=longer, **where), credit))

    def _lost_word(self, loss: Loss, family: Family) -> Lost:
        if loss.split is None:
            return Lost("word", Fault(self._illegal(loss, family)))
        why = Message.of("wrong-pumping.can-pump", most=MAX_TRIED, **self._where(loss, family))
        return Lost("word", Fault(why))

    def _where(self, loss: Loss, family: Family) -> dict[str, Any]:
        parts = (f"{name} = {self._show(part)}" for name, part in zip(self.lemma.names, loss.split or (), strict=True))
        return {"letter": family.letter.name, "p": loss.p, "split": ", ".join(parts)}

    def _parts(self, split: Split, exponent: int = 1) -> tuple[WordPart, ...]:
        """The parts of a pumped word, to show.

        A pumped part stands once for each time that it is repeated, up to three, and else under its exponent.
        """
        copies, power = (exponent, "") if exponent <= 3 else (1, f"^{exponent}")
        return tuple(
            WordPart(name + power, self._show(part * (exponent if power else 1)), True)
            if index % 2
            else WordPart(name, self._show(part))
            for index, (name, part) in enumerate(zip(self.lemma.names, split, strict=True))
            for _ in range(copies if index % 2 else 1)
        )

    def _show(self, word: Word) -> str:
        text = briefly(word, self.trial.language.alphabet)
        return text if len(text) <= 200 else f"{text[:120]}…{text[-60:]}"
