"""The outcome of a comparison, and the rule for what counts as a fault on one word."""

from dataclasses import dataclass
from typing import Literal

from grader.grading.compare.reference import Criteria
from grader.models.semantics import UNSETTLED
from grader.theory.run import Run
from grader.theory.words import Word

Fault = Literal["missing", "extra", "output", "unhalting"]
Judgement = Fault | Literal["agrees", "open"]
Method = Literal["product", "same-grammar", "slices", "testing"]


def judge(word: Word, expected: Run, got: Run, criteria: Criteria) -> Judgement:
    """Whether the answer's run on a word agrees with the reference's, or which fault it has.

    `open` means that the answer may be wrong on the word, but was not shown to be.
    """
    overran = got.outcome == "step-limit" and criteria.binds(word)
    if criteria.function and expected.output is None:
        return "open" if expected.outcome in UNSETTLED else "agrees"
    if expected.outcome == "accept":
        if got.outcome in UNSETTLED and not overran:
            return "open"
        if criteria.function:
            return "agrees" if got.output == expected.output else "output"
        return "agrees" if got.outcome == "accept" else "missing"
    if got.outcome == "accept":
        return "open" if expected.outcome in UNSETTLED else "extra"
    return "unhalting" if criteria.halts and (overran or got.outcome in ("loops", "hangs")) else "agrees"


@dataclass(frozen=True)
class Witness:
    """A word on which the answer is wrong, with the run of each side."""

    fault: Fault
    word: Word
    expected: Run
    got: Run
    proved: bool = True
    """False where it rests on a step limit, or on a search that the naive simulator could not finish."""


@dataclass(frozen=True)
class Comparison:
    """What comparing an answer with a reference found, and how far it got."""

    method: Method
    checked_length: int | None
    """The length up to which every word was compared; None if words of every length were."""
    witnesses: tuple[Witness, ...] = ()
    useful: bool = True
    """Whether enough was compared to call an answer without witnesses correct."""
    tested: int = 0
    """How many short words were tried one by one."""
    sampled: int = 0
    longest: int = 0
    """The length of the longest sample."""
    abandoned: int = 0
    """On how many words outside the language the answer was given up before the step limit."""
    presumed: int = 0
    """How many words the answer did not accept while the reference did not finish."""
    silent: Word | None = None
    """A word on which the answer gave no result, where that is why too little is known."""
    most_steps: int = 0
    """The most steps that a Turing machine took to halt on a word within the limit's length."""
