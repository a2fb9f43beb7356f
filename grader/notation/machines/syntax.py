"""How the texts of the machines differ, as far as the steps that all their readers share must know."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from grader.notation.parsed import ModelName


@dataclass(frozen=True)
class Syntax:
    example: str
    """One rule, for error messages."""
    headers: tuple[str, ...]
    """The kinds of header that it allows, besides `COMMON_HEADERS`."""
    left_fields: Callable[[int], int] = lambda count: 1
    """How many of so many fields after a flat tuple's first belong to the left side."""
    own_headers: Mapping[str, str] = field(default_factory=dict)
    """Words that open a header in this model only, each with the header's kind."""


def _tape_fields(count: int) -> int:
    return max(1, (count - 1) // 3)


COMMON_HEADERS = ("start", "accept", "states", "alphabet")
_STORES = ("reject", "stack", "tape", "acceptance", "marker")
_TAPES = ("reject", "blank", "tape", "tapes", "layout", "head")
_OUTPUTS = ("tape", "output", "outputs")

SYNTAX: dict[ModelName, Syntax] = {
    "dfa": Syntax("q0 a -> q1", ("reject",)),
    "nfa": Syntax("q0 a -> q1", ("reject",)),
    "pda": Syntax("q0 a, Z -> q1, AZ", _STORES, lambda count: 2),
    "tm": Syntax("q0 a -> q1 b R", (*_TAPES, "acceptance", "output", "outputs"), _tape_fields),
    "mealy": Syntax("q0 a -> q1 / x", _OUTPUTS),
    "moore": Syntax("q0 a -> q1", _OUTPUTS),
    "two-way": Syntax("q0 a -> q1 R", ("reject",)),
    "fst": Syntax("q0 a -> q1 / xy", ("tape", "outputs")),
    "two-stack": Syntax("q0 a, X, Y -> q1, AX, ε", _STORES, lambda count: 3, {"stacks": "stack", "pilas": "stack"}),
    "queue": Syntax(
        "q0 a, X -> q1, AB",
        _STORES,
        lambda count: 2 if count > 3 else 1,
        {"queue": "stack", "cola": "stack", "queue alphabet": "tape", "alfabeto de cola": "tape"},
    ),
    "enumerator": Syntax(
        "q0 _ -> q1 a R",
        (*_TAPES, "print"),
        _tape_fields,
        dict.fromkeys(("print", "prints", "printing", "imprime", "imprimir", "impresion"), "print"),
    ),
}
