"""What a comparison of two languages found."""

from dataclasses import dataclass

from grader.theory.words import Word


@dataclass(frozen=True, slots=True)
class Difference:
    missing: Word | None = None
    """A word of the reference that the answer lacks."""
    extra: Word | None = None
    """A word of the answer that the reference lacks."""
    checked_length: int | None = None
    """Every word up to this length was compared: -1 if not even ε, and None if all words of every length were."""

    @property
    def found(self) -> bool:
        return self.missing is not None or self.extra is not None
