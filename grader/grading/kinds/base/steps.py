"""The task of giving a sequence of steps, each of which is checked against the one before."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Generic, TypeVar

from grader.grading.kinds.base.cells import Cell
from grader.grading.kinds.base.given import refusal
from grader.grading.kinds.base.pieces import Piece, pieces_of, refuse_aside
from grader.grading.kinds.base.task import Marks, Mistake, Worksheet
from grader.messages import Message
from grader.notation.errors import NotationError
from grader.notation.lexicon import EMPTY_WORDS, any_of
from grader.theory.budget import Budget
from grader.theory.words import Symbol

T = TypeVar("T")

MAX_NEEDED = 60
"""The most steps that the computed solution may have."""
MAX_WRITTEN = 500

SIGN = r"(?:⊢|├|\|--?|⇒|⟹|==?>|\\vdash|\\Rightarrow)(?:_?\{?(?:lm|rm)\}?(?=\s)|_\{?[MG]\}?(?=\s))?"
_ARROW = re.compile(r"--?>|→")
_RULE = re.compile(r"-{3,}")
_EPSILON = re.compile(f"({any_of(EMPTY_WORDS)})")


def sign_or_arrow(symbols: Iterable[str]) -> str:
    """The pattern for what separates steps. Many write a plain arrow, so it counts unless it is in a symbol."""
    return SIGN if any(">" in symbol or "→" in symbol for symbol in symbols) else f"{SIGN}|{_ARROW.pattern}"


def chain(lines: Sequence[Piece], cell: Cell[T], parted_by: str) -> list[Piece]:
    """The steps on these lines. A line of several may start by repeating the step that it goes on from.

    One that starts anywhere else is asked about if it may be a rule, as in `aSb  S -> aSb`, or a summary.
    """
    steps: list[Piece] = []
    arrows, is_open = set[bool](), True
    stops = tuple(sign for sign in ".," if not any(sign in symbol for symbol in cell.symbols))
    lines = [line.part(0, -1) if line.text.endswith(stops) else line for line in lines]
    for line in lines:
        parts = line.split(parted_by, "")
        if len(steps) + len(parts) > 2 * MAX_WRITTEN:
            raise line.error(Message.of("bad-layout.many-steps", most=MAX_WRITTEN))
        signs = [line.text[a.column + len(a.text) - line.column : b.column - line.column] for a, b in pairwise(parts)]
        arrows |= {bool(_ARROW.search(sign)) for sign in signs}
        doubtful = len(arrows) > 1
        if steps and len(parts) > 1 and parts[0].text and parts[1].text:
            opening, last, first = (cell.key(cell.at(piece)) for piece in (parts[0], steps[-1], steps[0]))
            doubtful |= not is_open and opening != last and (True in arrows or opening == first)
            parts = parts[1:] if opening == last and not is_open else parts
        elif arrows and len(parts) == 1 and line is lines[-1] and steps and line.text == steps[-1].text:
            parts = [line.part(0, 0)]  # The result, stated once more.
        if doubtful:
            raise line.error(Message.of("ambiguous.step"))
        steps, is_open = [*steps, *(part for part in parts if part.text)], not parts[-1].text
    return [step for step, after in pairwise(steps) if not _only_drops_epsilon(step, after, cell.symbols)] + steps[-1:]


def _only_drops_epsilon(step: Piece, after: Piece, symbols: Collection[Symbol]) -> bool:
    """Whether the next step is this one again without its ε, as in `aεb ⇒ ab`."""
    kept = [word for word in _EPSILON.split(step.text) if word in symbols or not _EPSILON.fullmatch(word)]
    return "".join(kept) != step.text and "".join("".join(kept).split()) == "".join(after.text.split())


@dataclass(frozen=True)
class Steps(Worksheet, Generic[T]):
    """A task whose answer is a sequence of steps.

    Steps stand a line each, or between `⊢` or `⇒`. Those of a multiline cell are parted by blank lines or `---`.
    """

    shape = "steps"

    cell: Cell[T]
    worked: Sequence[T]
    """One right sequence. Without `opens`, every right one has the same first step."""
    follows: Callable[[T, T, Budget], Message | None]
    """Why the second cannot come after the first, if so."""
    unfinished: Callable[[Sequence[T], Budget], Message | None]
    """Why right steps cannot end as these do, if so."""
    progress: Callable[[T], float] | None = None
    """From 0 to 1, how far a rightly reached step has come. Without it, only the steps of `worked` earn credit."""
    first_shown: bool = False
    """Whether the first step is given: the form has it, and an answer may leave it out."""
    sign: str = "⊢"
    parted_by: str = SIGN
    """The pattern of what may stand between the steps of one line."""
    placed: Callable[[list[T]], list[T]] = list
    """Adds to the steps, as they were read, what only their order tells, such as a position."""
    opens: Callable[[T, Budget], Message | None] = lambda *_: Message.of("wrong-value.first-step")
    """Why a first step that is not that of `worked` is wrong, if it is. Several may be right."""

    def __post_init__(self) -> None:
        if len(self.worked) > MAX_NEEDED:
            raise refusal("", Message.of("problem-given.many-steps", most=MAX_NEEDED))

    @property
    def symbols(self) -> Collection[Symbol]:
        return self.cell.symbols

    def form(self, lang: str) -> dict[str, Any]:
        first = self.cell.show(self.worked[0]) if self.first_shown else None
        return {
            "step": self.cell.form(lang),
            "first": first,
            "sign": self.sign,
            "template": f"{first}\n" if first else "",
        }

    def solution(self, lang: str = "en") -> str:
        return self.write(self.worked)

    def write(self, steps: Sequence[T]) -> str:
        return ("\n\n" if self.cell.multiline else "\n").join(map(self.cell.show, steps))

    def mark(self, text: str, budget: Budget) -> Marks:
        pieces = self._pieces(text)
        steps = self.placed([self.cell.at(piece) for piece in pieces])
        begins = self.cell.key(steps[0]) == self.cell.key(self.worked[0])
        if self.first_shown and not begins:
            steps, pieces, begins = [self.worked[0], *steps], [pieces[0], *pieces], True
        why = None if begins else self.opens(steps[0], budget)
        good = 0 if why else 1
        while why is None and good < len(steps) and not (why := self.follows(steps[good - 1], steps[good], budget)):
            good += 1
        mistake = None
        if why:
            mistake = Mistake(
                pieces[good].place(Message.of("wrong-place.step", step=good + 1)), why, {"step": good + 1}
            )
        elif why := self.unfinished(steps, budget):
            mistake = Mistake(pieces[-1].place(Message.of("wrong-place.end", step=good)), why, {"step": good + 1})
        credit = max(map(self.progress or self._along_worked, steps[1:good]), default=0.0) if mistake else 1.0
        return Marks(self.write(steps), mistake, credit)

    def _along_worked(self, step: T) -> float:
        keys = [self.cell.key(worked) for worked in self.worked]
        return keys.index(key) / max(1, len(keys) - 1) if (key := self.cell.key(step)) in keys else 0.0

    def _pieces(self, text: str) -> list[Piece]:
        lines = pieces_of(text, self.cell.symbols)
        pieces = _blocks(lines) if self.cell.multiline else chain(lines, self.cell, self.parted_by)
        if not pieces:
            raise NotationError(Message.of("empty-answer"))
        if len(pieces) > MAX_WRITTEN:
            raise pieces[MAX_WRITTEN].error(Message.of("bad-layout.many-steps", most=MAX_WRITTEN))
        for piece in pieces if self.cell.runs_on else ():
            refuse_aside(piece, text)
        return pieces


def _blocks(lines: Sequence[Piece]) -> list[Piece]:
    blocks: list[Piece] = []
    last = -1
    for line in lines:
        if _RULE.fullmatch(line.text):
            continue
        blocks.append(blocks.pop().followed_by(line) if line.line == last + 1 else line)
        last = line.line
    return blocks
