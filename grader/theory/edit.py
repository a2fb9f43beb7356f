"""One small change to an answer."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

Value = TypeVar("Value", covariant=True)

Part = Literal["edge", "accepting", "printing", "start", "output", "rule", "operator", "symbol"]
"""What an edit touches. `edge` is a transition of any machine, `rule` a production, the last two parts of a regex."""


@dataclass(frozen=True)
class Edit(Generic[Value]):
    result: Value
    part: Part
    place: str | tuple[int, ...]
    """Where to look: a state, a variable (or a rule's left side), or the path of child indices into a regex."""
