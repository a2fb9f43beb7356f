"""The text of an equation between languages, whose unknowns stand for an automaton's states."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.grading.kinds.base.cells import Cell
from grader.grading.kinds.regular._arden_steps import Strides
from grader.grading.kinds.regular._expressions import expression
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import EMPTY_WORDS, QUOTED, any_of, plain_name
from grader.notation.parsed import Context
from grader.notation.regex.writer import write_regex
from grader.notation.symbols import is_word
from grader.theory.regular.regex import Regex
from grader.theory.words import Alphabet

_PREFIXES = "XLREQ"


class Equation(NamedTuple):
    unknown: str
    """The unknown on the left. As it is read, it is empty in a line that goes on from the one above."""
    sides: tuple[Regex, ...]
    """All that follows an `=`. An unknown is one more letter in them."""
    backward: bool = False
    """Whether the unknowns are the words that lead to the states. This and the rest come from the other steps."""
    first: bool = False
    """Whether no earlier step has this unknown on its left."""
    strides: Strides | None = None
    """What the steps of its answer have reached. Each adds to it as it is checked, in order."""
    progress: float = 0.0


def unknowns_for(states: Sequence[str], alphabet: Alphabet) -> dict[str, str]:
    """An unknown for each state, as a mapping from the unknown to the state."""
    prefix = next((letter for letter in _PREFIXES if not any(letter in symbol for symbol in alphabet)), "Ξ")
    return {prefix + state: state for state in states}


def _spellings(unknowns: Mapping[str, str], whole: str, alphabet: Alphabet) -> dict[str, str]:
    """The unknown that each spelling means.

    `Xq1` is also `q1`, `X1`, `L1` and so on, unless that is a word, or spells another unknown too.
    """

    def ways(state: str) -> Iterator[str]:
        prefixes = (letter for letter in _PREFIXES + "x" if letter not in alphabet)
        endings = {state, re.sub(r"^\D+(?=\d)", "", state)}
        return iter({state.upper(), *(prefix + ending for prefix in prefixes for ending in endings)})

    claims: dict[str, set[str]] = {}
    for unknown, state in unknowns.items():
        for way in ways(state):
            claims.setdefault(way, set()).add(unknown)
    loose = {way: min(owners) for way, owners in claims.items() if len(owners) == 1}
    loose |= {state: unknown for unknown, state in unknowns.items()}
    plain = {way: unknown for way, unknown in loose.items() if not is_word(way, alphabet) and not way.isdigit()}
    return plain | {name: name for name in (*unknowns, whole)}


def equation_cell(unknowns: Mapping[str, str], whole: str, context: Context) -> Cell[Equation]:
    """A cell for one equation. `whole` names the language, and stands on the left only."""
    alphabet = context.alphabet or ()
    spellings, wider = _spellings(unknowns, whole, alphabet), replace(context, alphabet=(*alphabet, *unknowns))
    tokens = re.compile(f"{QUOTED.pattern}|{any_of((*spellings, *alphabet, *EMPTY_WORDS))}")

    def respelled(token: re.Match[str]) -> str:
        """An unknown by its one name, apart from the symbols beside it. Spaces beside an operator would change it."""
        if token[0] not in spellings:
            return token[0]
        before, after = token.string[: token.start()][-1:], token.string[token.end() :][:1]
        return " " * before.isalnum() + spellings[token[0]] + " " * after.isalnum()

    def read(text: str) -> Equation:
        text = text if "_" in alphabet else plain_name(text)
        head, *sides = text.split("=", 1 if "=" in alphabet else -1)
        head = head.strip()
        if not sides or (unknown := spellings.get(head) if head else "") is None:
            raise NotationError(Message.of("bad-cell.equation", unknowns=[*unknowns, whole]))
        named = (tokens.sub(respelled, side) for side in sides)
        try:
            return Equation(unknown, tuple(expression(side, wider) for side in named))
        except NotationError as error:  # Its column is one of the respelled text.
            raise NotationError(error.message.at(None)) from None

    def show(equation: Equation) -> str:
        return " = ".join([equation.unknown, *(write_regex(side, wider.alphabet) for side in equation.sides)])

    return Cell("equation", read, show, symbols=(*unknowns, "=", *alphabet, *"|*()"), runs_on=True)
