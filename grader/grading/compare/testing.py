"""Compares by testing, for when one side can only be run: all short words, then long ones."""

from dataclasses import replace

from grader.grading.compare.comparison import Comparison, judge
from grader.grading.compare.long_words import long_words
from grader.grading.compare.nontermination import outlasts_reference, unexplained_silence
from grader.grading.compare.reference import Reference
from grader.grading.compare.sampling import sample
from grader.grading.compare.trial import Trial, steps_for
from grader.models.semantics import STEPS_PER_UNIT, Semantics
from grader.theory.budget import Budget
from grader.theory.words import Alphabet

USEFUL_LENGTH = 4
"""The length up to which an answer must agree on every word to be called correct."""
USEFUL_WORDS = 1_000
"""The number of words that is enough instead, where the alphabet is too large to reach that length."""
USEFUL_MEMBERS = 3
_AFTER = 1_500
"""How many more words are tried in search of the opposite fault, once a counterexample is known."""


def is_useful_length(length: int, alphabet: Alphabet) -> bool:
    """Whether examining every word up to this length is enough to call an answer correct."""
    return length >= USEFUL_LENGTH or (length > 0 and len(alphabet) ** length >= USEFUL_WORDS)


def try_words(answer: Semantics, reference: Reference, *, first_only: bool) -> Comparison:
    effort, criteria = answer.effort, reference.criteria
    reserve = 3 * criteria.steps // STEPS_PER_UNIT  # a machine can always be followed to the step limit
    budget, trial = Budget(effort.testing + reserve), Trial(answer, criteria, Budget(effort.testing // 4))
    checked, covered, tried, most = -1, 0, 0, effort.words
    for length in range(effort.length + 1):
        batch = reference.short(length)
        if batch is None or tried + len(batch.words) > most or budget.left <= 0:
            break
        if length > USEFUL_LENGTH and _too_costly(budget, tried, len(batch.words)):
            break
        trial.run(batch, budget)
        tried += len(batch.words)
        if budget.left > 0 and trial.first_open is None:
            checked, covered = length, tried
        if trial.witnesses:
            if first_only or criteria.function or {"missing", "extra"} <= trial.witnesses.keys():
                break
            most = min(most, tried + _AFTER)
    comparison = Comparison(
        "testing", checked, tuple(trial.witnesses.values()), tested=trial.settled, most_steps=trial.most_steps
    )
    if comparison.witnesses:
        return comparison
    short = replace(trial, members=list(trial.members))
    comparison = sample(comparison, trial, reference, checked, effort.testing // 2 + reserve)
    if comparison.witnesses:
        return comparison
    silent = unexplained_silence(trial, reference) if effort.sampling else None
    if trial.witnesses:
        return replace(comparison, witnesses=tuple(trial.witnesses.values()))
    longest = max(map(len, trial.members), default=0)
    if silent is None and _has_gap(short, longest, reference):
        silent = short.first_open
    deep = checked >= USEFUL_LENGTH or covered >= USEFUL_WORDS
    useful = comparison.useful and deep and silent is None and _enough_members(trial, reference)
    if short.first_presumed is not None:
        # A reference that shows no member from some length on may only have run out there.
        checked = min(checked, max(longest, len(short.first_presumed) - 1))
        useful = useful and (short.longest_presumed <= longest or outlasts_reference(trial, reference))
    return replace(
        comparison,
        checked_length=checked,
        useful=useful,
        silent=silent,
        abandoned=short.abandoned,
        presumed=short.presumed,
    )


def _too_costly(budget: Budget, tried: int, more: int) -> bool:
    """Whether the next length would, at the rate so far, be left half done. Its share is better spent on samples."""
    return tried > 0 and budget.spent * more > budget.left * tried


def _enough_members(trial: Trial, reference: Reference) -> bool:
    """Whether the two sides agreed on enough members. An answer that accepts nothing agrees on non-members too."""
    if not trial.members:
        return reference.is_empty
    return len(set(trial.members)) >= min(USEFUL_MEMBERS, len(long_words(reference).members))


def _has_gap(short: Trial, longest: int, reference: Reference) -> bool:
    """Whether a short word stays open although longer members were easy. That is how a real fault looks to a search."""
    word, answer, criteria = short.first_open, short.answer, reference.criteria
    if word is None:
        return False
    if answer.generates and answer.runs([word], Budget(1))[0].outcome != "accept":
        return any(len(member) > len(word) for member in short.members)
    if longest <= len(word) * 3 // 2 + 1:
        return False
    expected = reference.semantics.runs([word], Budget(answer.effort.testing // 3))[0]
    got = answer.runs([word], Budget(answer.effort.testing // 3), steps_for(word, criteria, expected))[0]
    return got.outcome != "step-limit" and judge(word, expected, got, criteria) != "agrees"
