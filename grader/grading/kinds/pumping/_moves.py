"""How the moves of a pumping game are read and shown."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from math import factorial

from grader.grading.kinds.frame import cells
from grader.grading.kinds.frame.cells import Cell, Option
from grader.grading.kinds.frame.pieces import Piece
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.words import show_word
from grader.theory.pumping import MOST_PUMPED, Split
from grader.theory.words import Alphabet, Word

_PLAIN, _RAISED = cells.DIGITS + "p+-", cells.RAISED_DIGITS + "ᵖ⁺⁻"
_TERM = r"(?:[0-9]{0,3}\*?p(?:!|\^2|\*[0-9]{1,3})?|[0-9]{1,4})"
_SUM = rf"\s*{_TERM}(?:\s*[+-]\s*{_TERM}){{0,5}}\s*"
_POWER = re.compile(rf"\^(?:\(({_SUM})\)|\{{({_SUM})\}}|([0-9]{{0,3}}p!?))")

SIDE = cells.choice(
    [Option("attack", Message.of("term.pumping.attack")), Option("defend", Message.of("term.pumping.defend"))]
)


def word(alphabet: Alphabet, p: int) -> Cell[Word]:
    """Its powers may be raised, and may be sums with p in them, as a proof writes them: `a^p b^(2p+1)`."""
    plain = cells.word(alphabet)

    def worked_out(power: re.Match[str]) -> str:
        terms = re.findall(r"([+-]?)([^+-]+)", "".join((power[1] or power[2] or power[3]).split()))
        total = sum(_value(term, p) * (-1 if sign == "-" else 1) for sign, term in terms)
        return power[0] if total < 0 else f"^{{{min(total, cells.LONGEST_WORD + 1)}}}"

    def read(text: str) -> Word:
        if set("".join(alphabet)).isdisjoint(f"^{_RAISED}"):
            text = text if "$" in "".join(alphabet) else text.strip("$")
            text = re.sub(f"[{_RAISED}]+", lambda up: f"^{{{up[0].translate(str.maketrans(_RAISED, _PLAIN))}}}", text)
            text = _POWER.sub(worked_out, text)
        return plain.read(text.strip()) if text.strip() else ()

    return replace(plain, read=read)


def _value(term: str, p: int) -> int:
    times, has_p, rest = term.partition("p")
    if not has_p:
        return int(times)
    return int(times.rstrip("*") or 1) * ({"": p, "!": factorial(p), "^2": p * p}.get(rest) or p * int(rest[1:]))


def exponent() -> Cell[int]:
    number = cells.number()

    def read(text: str) -> int:
        if (found := number.read(text)) > MOST_PUMPED:
            raise NotationError(Message.of("bad-cell.pumping-exponent", most=MOST_PUMPED))
        return found

    return replace(number, read=read)


def split(part: Cell[Word], names: Sequence[str]) -> Cell[Split]:
    def read(text: str) -> Split:
        pieces = Piece(text, 1, 1).split("[|,]", "")
        if len(pieces) != len(names):
            raise NotationError(Message.of("bad-cell.pumping-parts", count=len(names), pattern=" | ".join(names)))
        return tuple(map(part.at, pieces))

    return Cell("split", read, lambda parts: " | ".join(map(part.show, parts)), symbols=part.symbols)


def briefly(found: Word, alphabet: Alphabet) -> str:
    """With long runs as powers, so that nobody has to count them."""
    if any(len(symbol) > 1 or symbol in _RAISED for symbol in alphabet):
        return show_word(found, alphabet) or "ε"
    runs = ((symbol, len(list(run))) for symbol, run in groupby(found))
    raised = str.maketrans(_PLAIN, _RAISED)
    return "".join(symbol * size if size < 4 else symbol + str(size).translate(raised) for symbol, size in runs) or "ε"
