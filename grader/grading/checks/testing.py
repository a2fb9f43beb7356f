"""Bounded testing, for when one side can only be run: all short words, then long ones."""

from dataclasses import replace

from grader.grading.checks.finding import Finding
from grader.grading.checks.probes import long_words
from grader.grading.checks.sampling import sample
from grader.grading.checks.trial import Trial
from grader.grading.reference import Reference
from grader.grading.sides.machines import STEPS_A_UNIT, RewritingSide
from grader.grading.sides.side import Side
from grader.theory.budget import Budget

USEFUL_LENGTH = 4
"""Agreement on shorter words alone says too little to call an answer correct..."""
USEFUL_WORDS = 1_000
"""...unless the alphabet is so large that they number this many."""
_USEFUL_MEMBERS = 3
_AFTER = 1_500
"""Words tried in search of the other direction, once a counterexample is known."""


def try_words(answer: Side, reference: Reference, *, first_only: bool) -> Finding:
    effort, terms = answer.effort, reference.terms
    reserve = 3 * terms.steps // STEPS_A_UNIT  # a machine can always be followed to the step limit
    budget, trial = Budget(effort.testing + reserve), Trial(answer, terms, Budget(effort.testing // 4))
    checked, tried, most = -1, 0, effort.words
    for length in range(effort.length + 1):
        batch = reference.short(length)
        if batch is None or tried + len(batch.words) > most or _too_dear(budget, tried, len(batch.words)):
            break
        trial.run(batch, budget)
        tried += len(batch.words)
        if budget.left > 0 and trial.first_open is None:
            checked = length
        if trial.witnesses:
            if first_only or terms.function or {"missing", "extra"} <= trial.witnesses.keys():
                break
            most = min(most, tried + _AFTER)
    finding = Finding(
        "testing", checked, tuple(trial.witnesses.values()), tested=trial.settled, most_steps=trial.most_steps
    )
    if finding.witnesses:
        return finding
    gap = trial.first_open is not None and any(len(word) > len(trial.first_open) for word in trial.members)
    abandoned = trial.abandoned
    finding = sample(finding, trial, reference, checked, effort.testing // 2 + reserve)
    useful = not (gap and isinstance(answer, RewritingSide)) and _enough(trial, reference, checked, finding.tested)
    return replace(finding, useful=useful, abandoned=abandoned)


def _too_dear(budget: Budget, tried: int, more: int) -> bool:
    """Whether the next length would, at the rate so far, be left half done. Its share is better spent on samples."""
    return budget.left <= 0 or (tried > 0 and budget.spent * more > budget.left * tried)


def _enough(trial: Trial, reference: Reference, checked: int, tested: int) -> bool:
    """Members count apart: to agree on non-members alone is what an answer that accepts nothing does."""
    if checked < USEFUL_LENGTH and tested < USEFUL_WORDS:
        return False
    known = sum(run.outcome == "accept" for run in long_words(reference).expected)
    return len(set(trial.members)) >= min(_USEFUL_MEMBERS, known)
