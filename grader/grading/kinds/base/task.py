"""The base class of all tasks, and of those whose answer is a text that is marked place by place."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from grader.grading.kinds.base.line_labels import LineLabels
from grader.grading.result import Result, Verdict
from grader.grading.spec import ProblemSpec
from grader.messages import Message
from grader.notation import limits
from grader.notation.errors import NotationError
from grader.notation.questions import OwnText
from grader.notation.source import decode
from grader.theory.budget import Budget, OutOfBudget
from grader.theory.words import Symbol

MARKING = 500_000
"""The budget for marking one answer at effort 1, in units of about a microsecond."""
MAX_BYTES = 100_000
MAX_CREDIT = 0.9


@dataclass(frozen=True)
class Task(ABC):
    """What an exercise asks, with all that is needed to grade it.

    It serves many answers, so grading changes nothing.
    """

    shape: ClassVar[str]
    passing: ClassVar[Verdict] = "correct"
    """The verdict on the computed solution."""

    prompt: Message
    """What to do, and how to write it. Students see it."""
    remark: Message | None = field(default=None, kw_only=True)
    """A sentence that follows the prompt, where the givens call for it."""

    @property
    def graded_as(self) -> ProblemSpec | None:
        """The language or function problem that the answer, or a part of it, is graded as; None for most tasks."""
        return None

    @abstractmethod
    def grade(self, problem: ProblemSpec, source: str | bytes, model: str | None, explain: bool) -> Result: ...

    @abstractmethod
    def form(self, lang: str) -> dict[str, Any]:
        """What a page needs to draw the answer's form. Students see it."""

    @abstractmethod
    def solution(self, lang: str = "en") -> str:
        """One right answer, in the text form."""


@dataclass(frozen=True)
class Mistake:
    """One mistake in an answer: where it is, and why it is wrong."""

    where: Message
    """Names the place, and has its line and column if something is written there."""
    why: Message
    place: Mapping[str, Any]
    """The same place for a form: `field`, or `row` and `column`, or `step`."""


@dataclass(frozen=True)
class Marks:
    """What marking one answer found."""

    understood: str
    mistake: Mistake | None = None
    """The first mistake, if there is any."""
    credit: float = 0.0
    """From 0 to 1: the share that is right, beyond what a blank or a guess would get."""
    essence: str = field(default="", compare=False)
    """A text that is the same for answers that differ only in names and order, where `understood` is not."""

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256((self.essence or self.understood).encode()).hexdigest()[:32]


def text_of(source: str | bytes) -> str:
    limits.check(len(source), MAX_BYTES, "bytes")
    if not (text := decode(source)).strip():
        raise NotationError(Message.of("empty-answer"))
    return OwnText(text) if isinstance(source, OwnText) else text


@dataclass(frozen=True)
class Worksheet(Task):
    """A task whose answer is a text, marked place by place. A new shape need only add `mark`, `form` and `solution`."""

    copies: tuple[str, ...] = field(default=(), kw_only=True)
    """Answers that only repeat the givens."""

    @property
    def symbols(self) -> Collection[Symbol]:
        """What the answer's values are made of, so that none is taken for a label or for the residue of pasting."""
        return ()

    @property
    def names(self) -> Collection[str]:
        """The states or options that may open a line."""
        return ()

    def naive_answers(self) -> Iterable[str]:
        """Answers that take no understanding. Partial credit counts from what the best of them would earn."""
        return self.copies

    @cached_property
    def _unearned(self) -> float:
        credits = [0.0]
        for text in self.naive_answers():
            with suppress(NotationError, OutOfBudget):
                marks = self.mark(text, Budget(MARKING))
                credits += [marks.credit] if marks.mistake and marks.credit < 1 else []
        return max(credits)

    @abstractmethod
    def mark(self, text: str, budget: Budget) -> Marks:
        """Marks one answer. Raises NotationError for what cannot be read.

        That costs no attempt, so it must not depend on the expected answer.
        """

    def grade(self, problem: ProblemSpec, source: str | bytes, model: str | None, explain: bool) -> Result:
        try:
            marks = self._marks(problem, source)
        except NotationError as error:
            return Result("invalid", score=0.0, messages=(error.message,))
        except OutOfBudget:
            return Result("undecided", messages=(Message.of("undecided.exercise"),), details={"method": self.shape})
        if marks.mistake is None:
            return Result("correct", "proved", score=1.0, understood=marks.understood, details={"method": self.shape})
        return self.failed(problem, marks, self._feedback(problem, marks) if explain else [])

    def failed(self, problem: ProblemSpec, marks: Marks, feedback: list[Message]) -> Result:
        """The result of marks that have a mistake."""
        mistake = marks.mistake
        assert mistake is not None
        messages, score = [mistake.where, mistake.why, *feedback], 0.0
        if problem.partial:
            earned = (marks.credit - self._unearned) / (1 - self._unearned) if marks.credit > 0 else 0.0
            score = round(MAX_CREDIT * min(1.0, max(0.0, earned)), 2)
            messages.append(Message.of("score.exercise", score=round(100 * score)))
        return Result(
            "incorrect",
            "proved",
            score=score,
            understood=marks.understood,
            messages=tuple(messages),
            details={"method": self.shape, "place": dict(mistake.place)},
            fingerprint=marks.fingerprint,
        )

    def _marks(self, problem: ProblemSpec, source: str | bytes) -> Marks:
        labels, work = LineLabels(text_of(source), self.symbols, self.names), round(MARKING * problem.effort)
        return labels.read(lambda text: self.mark(text, Budget(work)), indented=self.shape == "tree")

    def _feedback(self, problem: ProblemSpec, marks: Marks) -> list[Message]:
        """The teacher's words for this very answer."""
        for solution in problem.solutions:
            with suppress(NotationError):
                words, text = solution.feedback, OwnText(solution.text)
                if words and self._marks(problem, text).fingerprint == marks.fingerprint:
                    return [words.as_feedback()]
        return []
