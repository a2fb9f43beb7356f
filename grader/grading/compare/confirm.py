"""Confirms a counterexample before it is reported, by running it again on naive simulators of both sides."""

from dataclasses import replace

from grader.grading.compare.comparison import Witness, judge
from grader.grading.compare.reference import Reference
from grader.grading.compare.trial import steps_for
from grader.models.effort import CONFIRM
from grader.models.semantics import Semantics
from grader.theory.budget import Budget
from grader.theory.run import Run

_ENDLESS = ("loops", "never-accepts")


class Unconfirmed(Exception):
    """A search and a naive simulator disagree. That is our fault, never the student's."""


def confirm(witness: Witness, answer: Semantics, reference: Reference) -> Witness:
    word, criteria = witness.word, reference.criteria
    expected, sure_of_reference = _again(witness.expected, reference.semantics.confirm(word))
    # A plain run can only contradict a proof that there is no end, so a short one will do.
    allowance = CONFIRM // 20 + 20 * witness.got.steps if witness.got.outcome in _ENDLESS else CONFIRM
    plain = answer.confirm(word, steps_for(word, criteria, expected), Budget(min(allowance, CONFIRM)))
    got, sure_of_answer = _again(witness.got, plain, binding=criteria.binds(word))
    if judge(word, expected, got, criteria) != witness.fault or not reference.domain.confirms(word):
        raise Unconfirmed(f"{witness} became {expected} and {got}")
    return replace(witness, expected=expected, got=got, proved=sure_of_reference and sure_of_answer)


def _again(fast: Run, plain: Run, *, binding: bool = False) -> tuple[Run, bool]:
    """The run to report, and whether it is beyond doubt. A plain run that gives up contradicts nothing."""
    if plain.outcome == "unfinished" or (plain.outcome == "step-limit" and (fast.outcome in _ENDLESS or not binding)):
        return fast, False
    return plain, plain.outcome != "step-limit"
