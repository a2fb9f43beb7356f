"""Judges an answer that is silent on some word: it gave no result, because a run or a search did not end.

An honest answer falls silent too, once words are long enough. But its cost has grown up to there, and it works on the
silent word with the same states and rules that accepted the shorter ones. A table of words beside a part that never
ends shows neither, and is not called correct.
"""

from collections.abc import Sequence
from itertools import groupby
from math import log

from grader.grading.compare.long_words import long_words
from grader.grading.compare.reference import Reference
from grader.grading.compare.trial import Trial, size_of, steps_for
from grader.models.info import DEFAULT_STEPS
from grader.models.semantics import UNSETTLED, Semantics
from grader.theory.budget import Budget
from grader.theory.regular.operations import finite_size
from grader.theory.run import Run
from grader.theory.words import Word

_SLACK = 30
_NEVER = 10**12
_EACH_LENGTH = 4


def steps_due(paces: dict[int, int], size: int) -> int:
    """An upper bound on the steps that a word of this size should take, given the most that each size has taken.

    It allows for exponential growth from the sizes below, and a wide margin.
    """
    known = max((other for other in paces if other <= size), default=0)
    most = max(known + 2, *(steps for other, steps in paces.items() if other <= size), 0)
    power = (size + 1) / (known + 1)
    return _NEVER if power * log(most) > log(_NEVER) else _SLACK * round(most**power)


def unexplained_silence(trial: Trial, reference: Reference) -> Word | None:
    """A word whose silence is not that of a slow but honest answer. What is settled on the way goes into the trial."""
    for member in (True, False) if reference.criteria.halts and not reference.criteria.function else (True,):
        word = _first_silent(trial, reference, member)
        if word is not None or trial.witnesses:
            return word
    return None


def _first_silent(trial: Trial, reference: Reference, member: bool) -> Word | None:
    """The first member, or non-member, on which the answer's silence is suspect.

    Words that were passed over for lack of budget get one of their own, the shortest first.
    """
    answer, allowance = trial.answer, trial.answer.effort.testing // 10
    total = Budget(allowance)
    for size, word, expected in _owed(trial, reference, member):
        paces = sorted((other, steps) for (kind, other), steps in trial.paces.items() if kind or not member)
        due = steps_due(dict(paces), size)
        most, budget = max(steps_for(word, trial.criteria, expected), DEFAULT_STEPS), Budget(allowance)
        got = answer.runs([word], budget, min(due, most))[0]
        overdue = got.outcome == "step-limit" and due < most
        if overdue:
            got = answer.runs([word], budget, most)[0]
        if got.outcome in UNSETTLED:
            if (fate := trial.proved(word, expected, got)) is not got:
                trial.note(word, expected, fate)
            return word if overdue or (member and not generalises(answer, trial.members, word)) else None
        trial.note(word, expected, got)
        total.left -= budget.spent
        if trial.witnesses or total.left <= 0:
            break
    return None


def _owed(trial: Trial, reference: Reference, member: bool) -> list[tuple[int, Word, Run]]:
    """For each size, a word that the answer left open, or that is larger than all that it settled."""
    owed = {size: found for (kind, size), found in trial.silent.items() if kind == member}
    largest = max((size for kind, size in trial.paces if kind == member), default=-1)
    for word, expected in zip(*long_words(reference), strict=True):
        size = size_of(word, expected) if trial.criteria.function else len(word)
        if size > largest and (expected.outcome == "accept") == member:
            owed.setdefault(size, (word, expected))
    return [(size, *owed[size]) for size in sorted(owed)]


def generalises(answer: Semantics, members: Sequence[Word], silent: Word | None = None) -> bool:
    """Whether what accepts the shorter members also accepts one of the longest, and does not give up on `silent`.

    A table needs new states or rules for each longer word, and without its endless part it rejects what it lacks.
    """
    lengths = [_spread(list(words), answer) for _, words in groupby(sorted(dict.fromkeys(members), key=len), key=len)]
    if len(lengths) < 2:
        return False
    allowance = answer.effort.testing
    core = answer.core([word for words in lengths[:-1] for word in words], Budget(allowance // 4))
    if core is answer:
        return True
    if silent is not None and core.runs([silent], Budget(allowance // 30))[0].outcome not in ("accept", *UNSETTLED):
        return False
    budget = Budget(allowance)
    return any(core.runs([word], budget, _NEVER)[0].outcome == "accept" for word in lengths[-1])


def outlasts_reference(trial: Trial, reference: Reference) -> bool:
    """Whether an answer is more than a list of the members that the reference showed before it fell silent."""
    answer = trial.answer
    dfa = reference.dfa_of(answer, Budget(answer.effort.convert))
    return generalises(answer, trial.members) if dfa is None else finite_size(dfa) is None


def _spread(words: list[Word], answer: Semantics) -> list[Word]:
    """A few of the words, evenly spaced. A larger alphabet gets more."""
    return words[:: 1 + len(words) // (_EACH_LENGTH + len(answer.alphabet))]
