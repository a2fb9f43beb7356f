"""The error for a problem that cannot be used, and its causes."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from grader.messages import Message


@dataclass(frozen=True)
class Cause:
    """One thing that is wrong with a problem, and the field where it is."""

    field: str
    """The path of the field.

    Such as `solutions[2].text`, counting from 1; empty for the file as a whole. A line is a line of that field.
    """
    message: Message
    variant: int | None = None
    """The number of the variant in which it was found."""

    def text(self, lang: str = "en") -> str:
        place = ", ".join(filter(None, (self._which(lang), self.field, self.message.place(lang))))
        return f"{place}: {self.message.text(lang)}" if place else self.message.text(lang)

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        shown = {"field": self.field, **self.message.to_dict(lang)}
        if self.variant is None:
            return shown
        return shown | {"variant": self.variant, "text": f"{self._which(lang).capitalize()}: {shown['text']}"}

    def to_record(self) -> dict[str, Any]:
        return {"field": self.field, "variant": self.variant, **self.message.to_record()}

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Self:
        return cls(record["field"], Message.from_record(record), record.get("variant"))

    def _which(self, lang: str) -> str:
        return "" if self.variant is None else f"{Message.of('term.variant').text(lang)} {self.variant}"


class ProblemError(ValueError):
    """A problem that cannot be used, with every cause that was found."""

    def __init__(self, *causes: Cause) -> None:
        super().__init__(*causes)
        self.causes = causes

    def __str__(self) -> str:
        return "\n".join(cause.text() for cause in self.causes)
