"""No counterexample is reported until plain simulators of both sides have run it again."""

from dataclasses import replace

from grader.grading.checks.finding import Witness, judge
from grader.grading.checks.trial import steps_for
from grader.grading.reference import Reference
from grader.grading.sides.side import Side
from grader.theory.run import Run


class Unconfirmed(Exception):
    """A search and a plain simulator disagree. That is our fault, never the student's."""


def confirm(witness: Witness, answer: Side, reference: Reference) -> Witness:
    word, terms = witness.word, reference.terms
    expected, sure_of_reference = _again(witness.expected, reference.side.confirm(word))
    got, sure_of_answer = _again(witness.got, answer.confirm(word, steps_for(word, terms)))
    if judge(word, expected, got, terms) != witness.fault or not reference.domain.confirms(word):
        raise Unconfirmed(f"{witness} became {expected} and {got}")
    return replace(witness, expected=expected, got=got, proved=sure_of_reference and sure_of_answer)


def _again(fast: Run, plain: Run) -> tuple[Run, bool]:
    """The run to report, and whether it is beyond doubt. A plain run that gives up contradicts nothing."""
    if plain.outcome == "unfinished" or (plain.outcome == "step-limit" and fast.outcome == "loops"):
        return fast, False
    return plain, plain.outcome != "step-limit"
