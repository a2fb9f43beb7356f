"""An answer as it was handed in."""

import hashlib
import json
from dataclasses import dataclass
from typing import Self

from grader.submissions.tables import Submission


@dataclass(frozen=True)
class Answer:
    content: bytes
    model: str | None = None
    filename: str | None = None

    @classmethod
    def typed(cls, text: str, model: str | None = None) -> Self:
        return cls(text.encode(errors="surrogatepass"), model)

    @classmethod
    def of(cls, submission: Submission) -> Self:
        return cls(submission.answer, submission.model, submission.filename)

    def for_grading(self) -> str | bytes:
        """The answer as the engine takes it: typed text as a string, and a file as bytes for the engine to decode."""
        return self.content.decode(errors="surrogatepass") if self.filename is None else self.content

    def digest(self, *context: object) -> str:
        """A digest of the context, and of everything in the answer that can alter a result."""
        heading = json.dumps([*context, self.model, self.filename is None])
        return hashlib.sha256(heading.encode() + self.content).hexdigest()
