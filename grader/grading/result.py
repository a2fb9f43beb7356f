"""The result of grading one answer."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, Self, get_args

from grader.messages import Level, Message

ENGINE = "2"
"""The version of the grading engine, which is stored with each result.

Raise it with any change that can alter a result: results of another engine are not reused.
"""

Verdict = Literal["correct", "incorrect", "invalid", "undecided", "error"]
Certainty = Literal["proved", "bounded", "manual"]
Got = Literal["accept", "reject", "loops", "hangs", "step-limit"]

Feedback = Literal["verdict", "counterexample", "trace", "hints"]
"""How much of a result is shown. Each includes those before it."""


@dataclass(frozen=True)
class Counterexample:
    word: str
    expected: Literal["accept", "reject"]
    got: Got
    expected_output: str | None = None
    output: str | None = None
    trace: Mapping[str, Any] | None = None
    """The answer's run on the word, as JSON."""

    def to_dict(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}


@dataclass(frozen=True)
class Result:
    verdict: Verdict
    certainty: Certainty | None = None
    checked_length: int | None = None
    score: float | None = None
    understood: str | None = None
    counterexamples: tuple[Counterexample, ...] = ()
    messages: tuple[Message, ...] = ()
    model: str | None = None
    """The model that the answer was read as."""
    details: Mapping[str, Any] | None = None
    """Figures behind the verdict and the score, as JSON."""
    fingerprint: str | None = None
    """A hash shared by wrong answers to one problem that have the same language, as far as they were compared."""
    lang: str = "en"

    def to_dict(self) -> dict[str, Any]:
        """The public JSON, with messages in `lang`."""
        return self._plain() | {"messages": [message.to_dict(self.lang) for message in self.messages]}

    def to_record(self) -> dict[str, Any]:
        """JSON for storing, in no language."""
        return self._plain() | {"messages": [m.to_record() for m in self.messages], "fingerprint": self.fingerprint}

    @classmethod
    def from_record(cls, record: Mapping[str, Any], lang: str = "en") -> Self:
        parts: dict[str, Any] = {
            "counterexamples": tuple(Counterexample(**found) for found in record["counterexamples"]),
            "messages": tuple(map(Message.from_record, record["messages"])),
        }
        return cls(**{**record, **parts}, lang=lang)

    def limited_to(self, feedback: Feedback) -> Self:
        """This result without the parts that give away more than `feedback` allows."""
        if feedback == "hints":
            return self
        ladder = get_args(Level)
        levels = ladder[: ladder.index(feedback) + 1]
        found = {
            "verdict": (),
            "counterexample": tuple(replace(found, trace=None) for found in self.counterexamples),
            "trace": self.counterexamples,
        }[feedback]
        messages = tuple(message for message in self.messages if message.level in levels)
        # A form outlines the place that a message at this level names in words.
        place = (self.details or {}).get("place") if "counterexample" in levels else None
        return replace(self, counterexamples=found, messages=messages, details=place and {"place": place})

    def _plain(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "certainty": self.certainty,
            "checked_length": self.checked_length,
            "score": self.score,
            "model": self.model,
            "understood": self.understood,
            "counterexamples": [found.to_dict() for found in self.counterexamples],
            "details": self.details,
        }
